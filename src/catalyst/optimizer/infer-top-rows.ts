import { isIntegral, isReference } from "../../runtime/types.js";
import { conjuncts } from "../expressions/build.js";
import type { Expression } from "../expressions/expression.js";
import { windowArguments } from "../expressions/window-call.js";
import type { LogicalPlan, Operator } from "../plans/logical.js";
import type { Rule } from "./rule.js";

/** The step keeps the best `limit` keys of each partition in memory, so a larger limit is left to the sort. */
const MAX_PARTITION_LIMIT = 100;
const MAX_LIMIT = 100_000;

/** The greatest value of one of the columns that the condition lets through, as in `n <= 3`. */
function upperBound(condition: Expression, ids: ReadonlySet<number>): number {
  if (condition.kind !== "call" || !("operator" in condition.operation) || condition.args.length !== 2) return Infinity;
  const { operator } = condition.operation;
  const [column, bound] = condition.args;
  if (column.kind !== "attribute" || !ids.has(column.id) || bound.kind !== "literal" || !isIntegral(bound.type))
    return Infinity;
  return operator === "<" || operator === "<=" || operator === "===" ? Number(bound.value) : Infinity;
}

/** The least bound that the filters straight after a window put on its ranks, under whatever names. */
function rankLimit(ranks: readonly number[], later: readonly Operator[]): number {
  const ids = new Set(ranks);
  let limit = Infinity;
  for (const operator of later) {
    if (operator.kind === "filter")
      for (const part of conjuncts(operator.condition)) limit = Math.min(limit, upperBound(part, ids));
    else if (operator.kind !== "project") break;
    else
      for (const { attribute, expression } of operator.columns)
        if (expression.kind === "attribute" && ids.has(expression.id)) ids.add(attribute.id);
  }
  return limit;
}

function topRowsBefore(operator: Operator, later: readonly Operator[]): (Operator & { kind: "topRows" }) | undefined {
  const [next] = later;
  if (operator.kind === "sort" && next?.kind === "limit" && next.offset + next.limit <= MAX_LIMIT) {
    return { kind: "topRows", partitionBy: [], key: operator.keys[0], limit: next.offset + next.limit };
  }
  if (operator.kind !== "window") return undefined;
  const [{ expression: first }] = operator.columns;
  const allRank = operator.columns.every(
    ({ expression }) =>
      expression.kind === "window" && "isRank" in expression.call.function && expression.call.function.isRank,
  );
  const limit = allRank
    ? rankLimit(
        operator.columns.map(({ attribute }) => attribute.id),
        later,
      )
    : Infinity;
  if (first.kind !== "window" || limit > MAX_PARTITION_LIMIT) return undefined;
  const { partitionBy, orderBy } = windowArguments(first);
  return { kind: "topRows", partitionBy, key: { ...first.call.orderings[0], expression: orderBy[0] }, limit };
}

/** Where only the first rows of an order are kept, by LIMIT or by a filter on a rank, drops the rest before sorting. */
export const INFER_TOP_ROWS: Rule<LogicalPlan> = {
  name: "top rows",
  apply: (plan) => ({
    ...plan,
    operators: plan.operators.flatMap((operator, at) => {
      const top = topRowsBefore(operator, plan.operators.slice(at + 1));
      return top && top.limit > 0 && !isReference(top.key.expression.type) ? [top, operator] : [operator];
    }),
  }),
};
