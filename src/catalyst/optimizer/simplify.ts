// The rules that rewrite expressions wherever they stand.
//
// Constant folding computes what literals decide, and drops a filter that is always true.
//
//   Filter a > 1 + 2    →    Filter a > 3
//
// It would be wrong to raise the error of `1 / 0`, which no row may reach. A call that fails stays as it is.
//
// Null propagation makes a call of NULL a NULL, and lets a test for NULL look only where one can come from.
//
//   Filter x + y IS NOT NULL    →    Filter x IS NOT NULL AND y IS NOT NULL
//
// It would be wrong for `ln(x) IS NOT NULL`, since that call makes NULLs of its own.
//
// Common subexpressions makes equal trees one node, which both engines evaluate once for a row.
//
//   Project [x * y + 1, x * y + 2]    →    Project [s + 1, s + 2], where s is one node for x * y
//
// It would be wrong for `x * 0.0` and `x * -0.0`, whose literals are equal to `===` and give different results.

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

export const PROPAGATE_NULLS: Rule<LogicalPlan> = {
  name: "null propagation",
  apply: (plan) => rewriteExpressions(plan, bottomUp(propagateNull)),
};

export const SHARE_SUBEXPRESSIONS: Rule<LogicalPlan> = {
  name: "common subexpressions",
  apply: (plan) => rewriteExpressions(plan, sharing()),
};
