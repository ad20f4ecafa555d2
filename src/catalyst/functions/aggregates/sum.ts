// Integers and decimals are summed without bounds and checked once, at the end, so the order of rows cannot matter.

import {
  BIGINT,
  type DataType,
  type DecimalType,
  DOUBLE,
  decimalType,
  isFloating,
  TOTAL,
} from "../../../runtime/types.js";
import { nonZero } from "../../../runtime/values/casts.js";
import { divideHalfUp } from "../../../runtime/values/exact.js";
import { call, coalesce, isNotNull, retype, when } from "../../expressions/build.js";
import type { Expression } from "../../expressions/expression.js";
import { cast } from "../../types/cast.js";
import { numericArgument } from "../../types/coercion.js";
import { boundedDecimal } from "../../types/decimal.js";
import { exactly, fitDecimal, fitInteger, rescale } from "../../types/exact-arithmetic.js";
import type { AggregateBody, AggregateDeclaration, Context, Slot } from "../declaration.js";
import { allPresent, COUNT_SLOT, IS_EMPTY, input, N, nullIf, slotName } from "./formula.js";
import { math } from "./math.js";

const SUM = slotName("sum");
const EXACT_SUM = slotName("sum", TOTAL);

/** The exact sum as a decimal. It has more digits than any sum can, so that `fitDecimal` never leaves out its check. */
const totalAs = (scale: number): Expression => retype(EXACT_SUM.own, decimalType(60, scale));

const sumSlot = (addend: Expression): Slot =>
  SUM.define({
    initial: 0,
    ignoresOrder: true,
    update: math`${SUM.own} + ${addend}`,
    merge: math`${SUM.own} + ${SUM.other}`,
  });

/** One object for the commonest case, which the optimizer then has to study only once. */
const DOUBLE_SUM = sumSlot(input(0));

const floatingSum = (context: Context, type: DataType): Slot =>
  type.kind === "double" ? DOUBLE_SUM : sumSlot(cast(context, input(0, type), DOUBLE));

const exactSum = (type: DataType): Slot =>
  EXACT_SUM.define({
    initial: 0,
    ignoresOrder: true,
    update: exactly("+", TOTAL, EXACT_SUM.own, input(0, type)),
    merge: exactly("+", TOTAL, EXACT_SUM.own, EXACT_SUM.other),
  });

type Summing = (context: Context, type: DataType) => readonly [sum: Slot, result: Expression];

const sumOf: Summing = (context, type) => {
  if (isFloating(type)) return [floatingSum(context, type), SUM.own];
  if (type.kind !== "decimal")
    return [exactSum(type), fitInteger(context, EXACT_SUM.own, BIGINT, "ARITHMETIC_OVERFLOW")];
  return [
    exactSum(type),
    fitDecimal(context, totalAs(type.scale), boundedDecimal(type.precision + 10, type.scale), "ARITHMETIC_OVERFLOW"),
  ];
};

function decimalMean(context: Context, { precision, scale }: DecimalType): Expression {
  const type = boundedDecimal(precision + 4, scale + 4);
  const count = call("nonzero", DOUBLE, [N.own], { run: nonZero, returnsNull: true });
  const mean = call(
    "/",
    decimalType(precision - scale + type.scale, type.scale),
    [rescale(totalAs(scale), type.scale), count],
    { run: divideHalfUp },
  );
  const fitted = fitDecimal(context, mean, type);
  if (!fitted.fallible) return fitted;
  // If the mean does not fit, and neither does the sum, Spark's error is the sum's.
  const [, sum] = sumOf(context, decimalType(precision, scale));
  return coalesce([fitDecimal({ ...context, mode: "try" }, mean, type), when(isNotNull(sum), fitted)]);
}

const meanOf: Summing = (context, type) =>
  type.kind === "decimal"
    ? [exactSum(type), decimalMean(context, type)]
    : [floatingSum(context, type), math`${SUM.own} / ${N.own}`];

const binder =
  (summing: Summing, isTry = false): AggregateDeclaration["bind"] =>
  (site) => {
    // Alone among the aggregates, these take a timestamp as its seconds.
    const value = site.args[0].type.kind === "timestamp" ? cast(site, site.args[0], DOUBLE) : numericArgument(site, 0);
    const [sum, result] = summing(isTry ? { ...site, mode: "try" } : site, value.type);
    const body: AggregateBody = {
      guard: allPresent([input(0, value.type)]),
      slots: [COUNT_SLOT, sum],
      result: nullIf(IS_EMPTY, result),
    };
    return { inputs: [value], body };
  };

const SUM_TYPES = "integer → bigint; decimal(p,s) → decimal(p+10,s); float or double → double";
const MEAN_TYPES = "decimal(p,s) → decimal(p+4,s+4); other numeric → double";

export const AVG: AggregateDeclaration = {
  kind: "aggregate",
  names: ["avg", "mean"],
  arity: [1, 1],
  doc: { syntax: "x", summary: "The arithmetic mean.", types: MEAN_TYPES, example: ["avg(x)", "3.0"] },
  bind: binder(meanOf),
};

export const SUMS: readonly AggregateDeclaration[] = [
  {
    kind: "aggregate",
    names: ["sum"],
    arity: [1, 1],
    doc: {
      syntax: "x",
      summary: "The sum. Exact for integers and decimals.",
      types: SUM_TYPES,
      example: ["sum(x)", "15"],
    },
    bind: binder(sumOf),
  },
  AVG,
  {
    kind: "aggregate",
    names: ["try_sum"],
    arity: [1, 1],
    doc: {
      syntax: "x",
      summary: "The sum, or NULL if it overflows.",
      types: SUM_TYPES,
      example: ["try_sum(9223372036854775807)", "NULL"],
    },
    bind: binder(sumOf, true),
  },
  {
    kind: "aggregate",
    names: ["try_avg"],
    arity: [1, 1],
    doc: {
      syntax: "x",
      summary: "The mean, or NULL if it overflows.",
      types: MEAN_TYPES,
      example: ["try_avg(x)", "3.0"],
    },
    bind: binder(meanOf, true),
  },
];
