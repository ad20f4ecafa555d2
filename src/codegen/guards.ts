import type { Expression } from "../catalyst/expressions/expression.js";
import { isReference } from "../runtime/types.js";
import { all, binary, branch, type Code, isConstant, not, SKIP_ROW, unary } from "./estree.js";
import type { ExpressionCompiler } from "./expressions.js";

const MAX_JOINED = 8;

/** A test of columns and constants that takes a few instructions. */
const isCheap = (condition: Expression): boolean =>
  !condition.fallible && condition.size <= 5 && condition.kind !== "in" && hasOnlyNumbers(condition);

const hasOnlyNumbers = ({ kind, args }: Expression): boolean =>
  kind === "isNull" || kind === "isNotNull"
    ? args[0].kind === "column"
    : args.every((arg) => !isReference(arg.type) && arg.kind !== "in" && hasOnlyNumbers(arg));

/** Cheap tests are joined with &, since one branch is mispredicted less often than several. Gives 0 or 1. */
export const joinedTest = (compiler: ExpressionCompiler, conditions: readonly Expression[]): Code =>
  conditions
    .map((condition) => unary("+", compiler.isTrue(condition)))
    .reduce((left, right) => binary(left, "&", right));

/** How many of the first conditions are cheap enough to be evaluated for every row. */
export function cheapCount(conditions: readonly Expression[]): number {
  const count = conditions.slice(0, MAX_JOINED).findIndex((condition) => !isCheap(condition));
  return count < 0 ? Math.min(conditions.length, MAX_JOINED) : count;
}

/** Moves on to the next row unless every condition is true. */
export function skipUnless(compiler: ExpressionCompiler, conditions: readonly Expression[]): void {
  for (let at = 0; at < conditions.length; ) {
    const now = conditions.slice(at, at + Math.max(cheapCount(conditions.slice(at, at + MAX_JOINED)), 1));
    compiler.writer.emit(
      branch(not(now.length === 1 ? compiler.isTrue(now[0]) : joinedTest(compiler, now)), [SKIP_ROW]),
    );
    for (const condition of now) compiler.assume(condition);
    at += now.length;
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
  const writeRest = (): void => {
    for (const condition of now) compiler.assume(condition);
    onlyIf(compiler, conditions.slice(now.length), write);
  };
  // With no block around it, what this section computes serves the next too.
  if (isConstant(test, true)) writeRest();
  else
    compiler.writer.emit(
      branch(
        test,
        compiler.writer.names.inBlock(() => compiler.block([], writeRest)),
      ),
    );
}
