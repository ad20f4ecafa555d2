// Lifts work out of a kernel's loop. What depends on one dictionary column is computed once for each entry. A test of
// text is made on its bytes, for a batch at a time. The loop reads either result as one more column.

import { type ColumnRef, type Expression, KIND_BITS, node } from "../../catalyst/expressions/expression.js";
import { acceptsNull } from "../../catalyst/expressions/operation.js";
import { collect, topDown } from "../../catalyst/expressions/traverse.js";
import { type KernelPlan, rewriteRows } from "../../catalyst/plans/kernels.js";
import { INT } from "../../runtime/types.js";
import { hintOf } from "../readable/hints.js";
import { type ByteForm, byteFormOf } from "./byte-forms.js";

/** How a batch holds a column that work can be lifted from. */
export type Holding = "bytes" | "entries" | "entries with NULLs";

/**
 * A new column, made from the one at `input`. It is an expression of that column's entries, which it reads as column 0,
 * or a measure of its bytes.
 */
export type Derivation = { readonly input: number } & ({ readonly expression: Expression } | ByteForm);

export interface Lifted {
  readonly plan: KernelPlan;
  /** Their columns follow one another from the position that `lift` was given. */
  readonly derivations: readonly Derivation[];
}

const NOT_OF_A_ROW = KIND_BITS.slot | KIND_BITS.input;

const readsRow = ({ kinds }: Expression): boolean => (kinds & KIND_BITS.column) !== 0;

/** Whether it is NULL, and cannot fail, where its one column is NULL. */
function isNullWithColumn(expression: Expression): boolean {
  const { kind, args } = expression;
  if (kind === "and" || kind === "or") return args.every(isNullWithColumn);
  const isStrict = kind === "in" || (kind === "call" && !acceptsNull(expression.operation));
  return (
    kind === "column" ||
    (isStrict && args.some(isNullWithColumn) && args.every((arg) => isNullWithColumn(arg) || !arg.fallible))
  );
}

const testsOnlyNull = ({ kind, args }: Expression): boolean =>
  kind === "isNull" || kind === "isNotNull"
    ? args[0].kind === "column" || testsOnlyNull(args[0])
    : kind !== "column" && args.every(testsOnlyNull);

/** The one column that the expression is computed from, if there is just one, and its value matters. */
function onlyColumn(expression: Expression): ColumnRef | undefined {
  const { kinds, args, size } = expression;
  if (args.length === 0 || kinds & NOT_OF_A_ROW || !readsRow(expression) || size > MAX_LIFTED_SIZE) return undefined;
  const [first, ...others] = collect([expression], "column");
  return others.every(({ index }) => index === first.index) && !testsOnlyNull(expression) ? first : undefined;
}

/** Larger expressions are lifted in parts, which bounds the work of looking at them. */
const MAX_LIFTED_SIZE = 500;

export function lift(plan: KernelPlan, holdings: ReadonlyMap<number, Holding>, firstIndex: number): Lifted {
  const derivations: Derivation[] = [];
  const derived = (name: string, { type, nullable }: Pick<Expression, "type" | "nullable">, at: number): Expression =>
    node({ kind: "column", index: firstIndex + at, name, type, nullable, args: [] });
  const asFirst = topDown((part) => (part.kind === "column" ? node({ ...part, index: 0 }) : undefined));

  const rewrite = topDown((expression) => {
    const column = onlyColumn(expression);
    const holding = column && holdings.get(column.index);
    if (!holding) return undefined;
    const input = column.index;
    if (holding === "bytes") {
      const form = byteFormOf(expression);
      if (!form) return undefined;
      const name = `${column.name} ${form.measure.kind}`;
      derivations.push({ input, ...form });
      return form.value(derived(name, { type: INT, nullable: true }, derivations.length - 1));
    }
    if (holding !== "entries" && !isNullWithColumn(expression)) return undefined;
    derivations.push({ input, expression: asFirst(expression) });
    return derived(hintOf(expression), expression, derivations.length - 1);
  }, KIND_BITS.column);
  return { plan: rewriteRows(plan, rewrite), derivations };
}

/** The columns that the plan computes something from, beyond what can be told from their bytes. */
export function computedFrom(plan: KernelPlan, columns: readonly ColumnRef[]): Set<number> {
  const beyond = columns.reduce((most, { index }) => Math.max(most, index + 1), 0);
  const all = (holding: Holding): Map<number, Holding> => new Map(columns.map(({ index }) => [index, holding]));
  const { derivations } = lift(lift(plan, all("bytes"), beyond).plan, all("entries"), beyond);
  return new Set(derivations.map(({ input }) => input));
}
