import type { Expression } from "../catalyst/expressions/expression.js";
import { isReference } from "../runtime/types.js";
import { all, binary, branch, type Code, not, SKIP_ROW, unary } from "./estree.js";
import type { ExpressionCompiler } from "./expressions.js";

const MAX_JOINED = 8;

/** A test of columns and constants that takes a few instructions. */
const isCheap = (condition: Expression): boolean =>
  condition.kind === "call" &&
  !condition.fallible &&
  condition.size <= 4 &&
  condition.args.every(({ type }) => !isReference(type));

/** Moves on to the next row unless every condition is true. */
export function skipUnless(compiler: ExpressionCompiler, conditions: readonly Expression[]): void {
  for (let at = 0; at < conditions.length; ) {
    let end = at + 1;
    while (end < conditions.length && end - at < MAX_JOINED && isCheap(conditions[at]) && isCheap(conditions[end]))
      end++;
    const tests = conditions.slice(at, end).map((condition) => compiler.isTrue(condition));
    // Cheap tests are joined with &, since one branch is mispredicted less often than several.
    const test =
      tests.length === 1
        ? tests[0]
        : tests.map((part) => unary("+", part)).reduce((left, right) => binary(left, "&", right));
    compiler.writer.emit(branch(not(test), [SKIP_ROW]));
    for (; at < end; at++) compiler.assume(conditions[at]);
  }
}

/** Writes a block that runs only if every condition is true. Those that cannot fail share one `if`. */
export function onlyIf(compiler: ExpressionCompiler, conditions: readonly Expression[], write: () => void): void {
  if (conditions.length === 0) {
    write();
    return;
  }
  const next = conditions.findIndex(({ fallible }, at) => fallible && at > 0);
  const now = next < 0 ? conditions : conditions.slice(0, next);
  const test: Code = all(now.map((condition) => compiler.isTrue(condition)));
  const body = compiler.block([], () => {
    for (const condition of now) compiler.assume(condition);
    onlyIf(compiler, conditions.slice(now.length), write);
  });
  compiler.writer.emit(branch(test, body));
}
