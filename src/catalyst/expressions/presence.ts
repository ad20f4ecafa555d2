import { isNotNull } from "./build.js";
import type { Expression } from "./expression.js";
import { foldNode } from "./fold.js";

/** Whether it is a call that cannot fail, and is NULL exactly when an argument is. */
export const passesNull = (expression: Expression): boolean =>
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
