import { and, FALSE, isLiteral, isNotNull, nullOf } from "../expressions/build.js";
import type { Expression } from "../expressions/expression.js";
import { KIND_BITS } from "../expressions/expression.js";
import { foldNode } from "../expressions/fold.js";
import { sharing } from "../expressions/identity.js";
import { acceptsNull } from "../expressions/operation.js";
import { bottomUp } from "../expressions/traverse.js";
import { type LogicalPlan, rewritePlan } from "../plans/logical.js";
import type { Rule } from "./rule.js";

export const FOLD_CONSTANTS: Rule<LogicalPlan> = {
  name: "constant folding",
  apply(plan) {
    const folded = rewritePlan(plan, bottomUp(foldNode, KIND_BITS.literal));
    return {
      ...folded,
      operators: folded.operators.filter(
        (operator) => operator.kind !== "filter" || !isLiteral(operator.condition, true),
      ),
    };
  },
};

/** Whether the call is NULL exactly when an argument is. */
const passesNull = (expression: Expression): boolean =>
  expression.kind === "call" &&
  !expression.fallible &&
  ("operator" in expression.operation || !(expression.operation.returnsNull || expression.operation.acceptsNull));

/** Conditions that are all true exactly when the value is not NULL, pushed down to the columns where possible. */
export function presenceTests(value: Expression): Expression[] {
  const tests = new Set<Expression>([value]);
  for (const part of tests) if (passesNull(part)) for (const arg of part.args) tests.add(arg);
  return [...tests]
    .filter((part) => !passesNull(part) && (part.nullable || part.fallible))
    .map((part) => foldNode(isNotNull(part)));
}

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
  apply: (plan) => rewritePlan(plan, bottomUp(propagateNull)),
};

export const SHARE_SUBEXPRESSIONS: Rule<LogicalPlan> = {
  name: "common subexpressions",
  apply: (plan) => rewritePlan(plan, sharing()),
};
