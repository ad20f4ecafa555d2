// The buffer of a least-squares fit, kept by Givens rotations without square roots (Gentleman 1973). Sums of products
// would square the condition number, and lose every digit on a polynomial of high degree.
import { double, FALSE, when } from "../../expressions/build.js";
import type { Expression } from "../../expressions/expression.js";
import type { Slot } from "../declaration.js";
import { COUNT_SLOT, IS_EMPTY, input, N, slotName } from "./formula.js";
import { math } from "./math.js";

/**
 * An upper triangle, by rows: row i starts at column i, and the last column is that of y. A row's first entry is its
 * weight, d. The last row has only that, which is the residual sum of squares.
 */
type Triangle = readonly (readonly Expression[])[];

const [ZERO, ONE] = [double(0), double(1)];

const FROM_ZERO = { initial: 0, ignoresOrder: true };

const product = (a: Expression, b: Expression): Expression => (a === ONE ? b : b === ONE ? a : math`${a} * ${b}`);

/**
 * The triangle once it has taken in one more row of this weight. The row's `values` are its last columns, and those
 * before are 0. Each rotation clears the first value, and leaves the rest, with less weight, to the triangle's next
 * row.
 */
function rotate(triangle: Triangle, values: readonly Expression[], weight: Expression): Triangle {
  return triangle.map((row) => {
    if (row.length > values.length) return row;
    const [d, ...entries] = row;
    const [x, ...rest] = values;
    const weighted = product(weight, x);
    const nextD = math`${d} + ${product(weighted, x)}`;
    // If the triangle's row stays empty, the rotation does nothing.
    const isEmpty = x === ONE && weight === ONE ? FALSE : math`${nextD} = 0`;
    const cosine = when(isEmpty, ONE, math`${d} / ${nextD}`);
    const sine = when(isEmpty, ZERO, math`${weighted} / ${nextD}`);
    weight = product(weight, cosine);
    values = entries.map((entry, at) => math`${rest[at]} - ${product(x, entry)}`);
    const rotated = entries.map((entry, at) =>
      // Where x is 1 this is Welford's update of a mean, which keeps a constant exact.
      x === ONE ? math`${entry} + ${sine} * ${values[at]}` : math`${cosine} * ${entry} + ${sine} * ${rest[at]}`,
    );
    return [nextD, ...rotated];
  });
}

export interface FitBuffer {
  readonly slots: readonly Slot[];
  /** Over the slots: the count of rows, and then the triangle by rows. */
  readonly numbers: readonly Expression[];
}

/** The inputs are y, the predictors, and then the weight if there is one. */
export function fitBuffer(predictors: number, hasIntercept: boolean, isWeighted: boolean): FitBuffer {
  const columns = [...Array.from({ length: predictors }, (_, at) => input(at + 1)), input(0)];
  // With an intercept the triangle's first row holds the means. Each column is measured from its first value, since a
  // running mean of epoch milliseconds would soon move by less than its last digit.
  const origins = hasIntercept ? columns.map((_, at) => slotName(`origin${at + 1}`)) : [];
  const originSlots = origins.map(({ own, other, define }, at) =>
    define({ ...FROM_ZERO, update: when(IS_EMPTY, columns[at], own), merge: when(IS_EMPTY, other, own) }),
  );
  const values = hasIntercept
    ? [ONE, ...originSlots.map(({ update }, at) => math`${columns[at]} - ${update}`)]
    : columns;

  const names = values.map((_, row) =>
    values.slice(row).map((_, at) => slotName(at ? `r${row}_${row + at}` : `d${row}`)),
  );
  const own: Triangle = names.map((row) => row.map((name) => name.own));
  const updates = rotate(own, values, isWeighted ? input(predictors + 1) : ONE).flat();

  // A merge takes in the other triangle's rows as weighted rows of data. Its means are first moved to the merged
  // origins.
  const others = names.map((row) => row.map((name) => name.other));
  for (const [at, { other }] of origins.entries())
    others[0][at + 1] = math`${others[0][at + 1]} + (${other} - ${originSlots[at].merge})`;
  const merges = others.reduce((merged, [d, ...entries]) => rotate(merged, [ONE, ...entries], d), own).flat();

  const slots = names.flat().map(({ define }, at) => define({ ...FROM_ZERO, update: updates[at], merge: merges[at] }));
  // The solver gets true means, so the origins are added back to the first row.
  const triangle = own.flat().map((entry, at) => (origins[at - 1] ? math`${entry} + ${origins[at - 1].own}` : entry));
  return { slots: [COUNT_SLOT, ...originSlots, ...slots], numbers: [N.own, ...triangle] };
}
