import { and, FALSE, isNull, when } from "../expressions/build.js";
import type { Expression } from "../expressions/expression.js";

/**
 * A result that needs none of these arguments' values. The arguments stay in the tree, in a branch that is never taken,
 * until constants are folded: an aggregate among them still makes the query aggregate, and a column must be grouped.
 */
export function regardlessOf(args: readonly Expression[], result: Expression): Expression {
  const kept = args.filter((arg) => arg.kind !== "literal");
  return kept.length === 0 ? result : when(and([FALSE, ...kept.map(isNull)]), result, result);
}
