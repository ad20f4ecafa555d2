import { and, conjuncts } from "../expressions/build.js";
import { type Expression, type ExpressionOf, KIND_BITS, node } from "../expressions/expression.js";
import { topDown } from "../expressions/traverse.js";
import { type LogicalPlan, rewritePlan } from "../plans/logical.js";
import type { Rule } from "./rule.js";

export const isReplaceable = (aggregate: ExpressionOf<"aggregate">): boolean => aggregate.function.slots.length === 0;

/** What an aggregate stands for, over its actual inputs. Its FILTER goes to each aggregate inside. */
export function replacementOf({ function: { result }, args }: ExpressionOf<"aggregate">): Expression {
  const substitute = topDown((expression) => (expression.kind === "input" ? args[expression.index] : undefined));
  return topDown((expression) => {
    if (expression.kind !== "aggregate") return undefined;
    const inner = expression.args.map(substitute);
    const filter = and([args[args.length - 1], inner[inner.length - 1]].flatMap(conjuncts));
    return node({ ...expression, args: [...inner.slice(0, -1), filter] });
  })(result);
}

/** Rewrites regr_count to count, and so on. With DISTINCT the planner does it, after duplicates of the inputs are gone. */
export const REPLACE_RUNTIME: Rule<LogicalPlan> = {
  name: "runtime replacement",
  apply: (plan) =>
    rewritePlan(
      plan,
      topDown(
        (expression) =>
          expression.kind === "aggregate" && isReplaceable(expression) && !expression.distinct
            ? replacementOf(expression)
            : undefined,
        KIND_BITS.aggregate,
      ),
    ),
};
