import type { Expression } from "../catalyst/expressions/expression.js";
import { all, branch, type Code, not, SKIP_ROW } from "./estree.js";
import type { ExpressionCompiler } from "./expressions.js";

/** Moves on to the next row unless every condition is true. */
export function skipUnless(compiler: ExpressionCompiler, conditions: readonly Expression[]): void {
  for (const condition of conditions) {
    compiler.writer.emit(branch(not(compiler.isTrue(condition)), [SKIP_ROW]));
    compiler.assume(condition);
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
