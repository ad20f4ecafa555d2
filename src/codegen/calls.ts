import type {
  BinaryOperator,
  Expression,
  ExpressionOf,
  FunctionOperation,
  UnaryOperator,
} from "../catalyst/expressions/expression.js";
import { acceptsNull } from "../catalyst/expressions/operation.js";
import { fail } from "../runtime/failure.js";
import { isExact, isWide } from "../runtime/types.js";
import { decimalToDouble, toNumber } from "../runtime/values/casts.js";
import { halvesRemainder, remainderExact } from "../runtime/values/exact.js";
import { Outcome } from "./conditionals.js";
import {
  all,
  binary,
  branch,
  type Code,
  choose,
  constant,
  hasType,
  isConstant,
  isSimple,
  logical,
  not,
  unary,
} from "./estree.js";
import type { ExpressionCompiler } from "./expressions.js";
import type { ProgramBuilder } from "./program.js";
import { hintOf } from "./readable/hints.js";
import { isSafeInteger, placeholder, type SqlValue } from "./values.js";

type Call = ExpressionOf<"call">;

const validityOf = (values: readonly SqlValue[]): Code[] => [...new Set(values.flatMap(({ valid }) => valid))];

/** `done` holds the call's first arguments, if those are already compiled. */
export function compileCall(compiler: ExpressionCompiler, call: Call, done: readonly SqlValue[] = []): SqlValue {
  const args = [...done];
  const isStrict = !acceptsNull(call.operation);
  for (const arg of call.args.slice(done.length)) {
    const valid = isStrict && arg.fallible ? validityOf(args) : [];
    if (valid.length > 0) {
      // After a NULL argument the later ones are not evaluated, so they cannot fail.
      const outcome = new Outcome(compiler, call);
      const present = args.map((value) => ({ ...value, valid: [] }));
      const body = compiler.block(valid, () => outcome.set(compileCall(compiler, call, present)));
      return outcome.finish(() => branch(all(valid), body), true);
    }
    args.push(compiler.compile(arg));
  }
  if ("run" in call.operation) return callFunction(compiler, call, call.operation, args);
  const { operator } = call.operation;
  const [a, b] = args;
  if (operator === "same") return { ...a, isNarrow: a.isNarrow || !isWide(call.type) };
  const compared = b && compareNearest(operator, a, b);
  if (compared) return { code: compared, valid: validityOf(args), isNarrow: true };
  const code =
    operator === "!"
      ? not(a.code)
      : operator === "negate"
        ? unary("-", a.code)
        : operator === "~"
          ? unary("~", a.code)
          : binary(a.code, operator, b.code);
  return { code, valid: validityOf(args), isNarrow: true };
}

/** Rounding keeps the order, so two integers need to be exact only where their nearest doubles are equal. */
function compareNearest(operator: BinaryOperator | UnaryOperator, a: SqlValue, b: SqlValue): Code | undefined {
  const [x, y] = [a, b].map(
    ({ code, isNarrow, nearest }) => nearest ?? (isNarrow && isSimple(code) ? code : undefined),
  );
  const comparison = (["<", "<=", ">", ">=", "===", "!=="] as const).find((other) => other === operator);
  if (!comparison || !x || !y || !(a.nearest || b.nearest)) return undefined;
  return choose(binary(x, "===", y), binary(a.code, comparison, b.code), binary(x, comparison, y));
}

/** The call's value without a bigint, if its arguments allow that. */
function withoutBigint(program: ProgramBuilder, { run, constants }: FunctionOperation, [a, b]: readonly SqlValue[]) {
  if (run === toNumber || (run === decimalToDouble && constants?.[0] === 0)) return a.nearest;
  const divisor = b?.code.type === "Literal" ? b.code.value : undefined;
  const isSmall = typeof divisor === "number" && divisor > 0 && divisor <= 2 ** 20;
  return run === remainderExact && a.halves && isSmall
    ? program.call(halvesRemainder, [...a.halves, b.code])
    : undefined;
}

/** Whether the operator's result on numbers needs no check: the type bounds it below 2^53. */
const isBounded = ({ type }: Expression): boolean => isExact(type) && !isWide(type);

/** The operator's result. Adding 0 turns the -0 of `0 * -1` into 0. */
function quickResult(operator: "+" | "-" | "*", [a, b]: readonly SqlValue[]): Code {
  const result = binary(a.code, operator, b.code);
  const isScaling = b.code.type === "Literal" && !isConstant(b.code, 0);
  return operator === "*" && !isScaling ? binary(result, "+", constant(0)) : result;
}

function callFunction(
  compiler: ExpressionCompiler,
  call: Call,
  operation: FunctionOperation,
  given: readonly SqlValue[],
): SqlValue {
  const { writer } = compiler;
  const { program } = writer;
  const { run, constants = [], failure, shortcut, returnsNull, throws } = operation;
  const isStrict = !operation.acceptsNull;
  const valid = isStrict ? validityOf(given) : [];
  const quickly = withoutBigint(program, operation, given);
  if (quickly) return { code: quickly, valid, isNarrow: true };
  if (shortcut && given.every(({ isNarrow }) => isNarrow)) {
    if (shortcut === "same") return given[0];
    if (isBounded(call)) return { code: quickResult(shortcut, given), valid, isNarrow: true };
  }

  const args = shortcut || failure ? given.map((value, at) => compiler.named(value, call.args[at])) : given;
  const codes = args.map((value, at) => {
    // A slot of an object is itself null when it is NULL, so it needs no test.
    const holdsNull = call.args[at].kind === "slot" && call.args[at].type.kind === "object";
    return isStrict || holdsNull ? value.code : choose(all(value.valid), value.code, constant(null));
  });
  let code = program.call(run, [...codes, ...constants.map((value) => program.value(value, "setting"))]);
  if (failure) code = logical(code, "??", program.call(fail, [program.value(failure, "failure"), ...codes]));
  const areNumbers = all(args.filter(({ isNarrow }) => !isNarrow).map((value) => hasType(value.code, "number")));
  if (shortcut === "same") code = choose(areNumbers, codes[0], code);
  else if (shortcut) {
    const quick = writer.constant(
      `quick ${hintOf(call)}`,
      choose(all([...valid, areNumbers]), quickResult(shortcut, args), constant(Number.NaN)),
    );
    code = choose(isSafeInteger(program, quick), quick, code);
  }

  const isNarrow = !isWide(call.type);
  if (returnsNull && !failure) {
    const result = writer.constant(hintOf(call), choose(all(valid), code, constant(null)));
    return { code: result, valid: [binary(result, "!==", constant(null))], isNarrow };
  }
  if (!failure && !throws) return { code, valid, isNarrow };
  return {
    code: writer.constant(
      call.type.kind === "object" ? "state" : hintOf(call),
      choose(all(valid), code, placeholder(call.type)),
    ),
    valid,
    isNarrow,
  };
}
