import { and, FALSE, isLiteral, nullOf } from "../expressions/build.js";
import type { Expression } from "../expressions/expression.js";
import { KIND_BITS } from "../expressions/expression.js";
import { foldNode } from "../expressions/fold.js";
import { sharing } from "../expressions/identity.js";
import { acceptsNull } from "../expressions/operation.js";
import { passesNull, presenceTests } from "../expressions/presence.js";
import { bottomUp } from "../expressions/traverse.js";
import type { LogicalPlan } from "../plans/logical.js";
import { rewriteExpressions, transformUp } from "../plans/traverse.js";
import type { Rule } from "./rule.js";

export const FOLD_CONSTANTS: Rule<LogicalPlan> = {
  name: "constant folding",
  apply: (plan) =>
    transformUp(rewriteExpressions(plan, bottomUp(foldNode, KIND_BITS.literal)), (node) =>
      node.kind === "filter" && isLiteral(node.condition, true) ? node.children[0] : node,
    ),
};

function propagateNull(expression: Expression): Expression {
  const { args } = expression;
  if (expression.kind === "isNotNull")
    return passesNull(args[0]) || !args[0].nullable ? and(presenceTests(args[0])) : expression;
  if (expression.kind === "isNull") return args[0].nullable || args[0].fallible ? expression : FALSE;
  if (expression.kind !== "call" || acceptsNull(expression.operation)) return foldNode(expression);
  return args.some((arg) => isLiteral(arg, null)) ? nullOf(expression.type) : foldNode(expression);
}

/** A call with a NULL argument is NULL, and a test for NULL looks only where one can come from. */
export const PROPAGATE_NULLS: Rule<LogicalPlan> = {
  name: "null propagation",
  apply: (plan) => rewriteExpressions(plan, bottomUp(propagateNull)),
};

export const SHARE_SUBEXPRESSIONS: Rule<LogicalPlan> = {
  name: "common subexpressions",
  apply: (plan) => rewriteExpressions(plan, sharing()),
};
