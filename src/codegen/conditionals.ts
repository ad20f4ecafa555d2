// The nodes that evaluate only some of their arguments.

import type { Expression, ExpressionOf } from "../catalyst/expressions/expression.js";
import { all, any, assign, branch, type Code, choose, constant, isConstant, not, type Statement } from "./estree.js";
import type { ExpressionCompiler } from "./expressions.js";
import { hintOf } from "./readable/hints.js";
import { placeholder, type SqlValue } from "./values.js";

/** More alternatives than this are tried one after another, not inside one another, to keep the code shallow. */
const MAX_NESTED = 4;

/** A value that one of several blocks assigns. */
export class Outcome {
  #isNarrow = true;
  readonly #settings: { readonly statements: Statement[]; readonly value: SqlValue }[] = [];

  constructor(
    private readonly compiler: ExpressionCompiler,
    private readonly expression: Expression,
  ) {}

  /** Must be the last thing in its block. The assignments are added once it is known whether a flag is needed. */
  set(value: SqlValue): void {
    this.#settings.push({ statements: this.compiler.writer.statements, value });
    this.#isNarrow &&= value.isNarrow;
  }

  /** `build` gives the statements with the blocks. With `mayBeUnset` the value is NULL if no block ran. */
  finish(build: () => readonly Statement[], mayBeUnset: boolean): SqlValue {
    const { writer } = this.compiler;
    const hint = hintOf(this.expression);
    const needsFlag = mayBeUnset || this.#settings.some(({ value }) => value.valid.length > 0);
    const code = writer.constant(hint, placeholder(this.expression.type), "let");
    const valid = needsFlag ? [writer.constant(`has ${code.name}`, constant(false), "let")] : [];
    for (const { statements, value } of this.#settings) {
      statements.push(
        ...branch(all(value.valid), [assign(code, value.code), ...valid.map((flag) => assign(flag, constant(true)))]),
      );
    }
    writer.emit(build());
    return { code, valid, isNarrow: this.#isNarrow };
  }
}

/** One branch of a CASE or a coalesce. Its test and value are compiled in the block where no earlier branch held. */
interface Alternative {
  readonly test: () => Code;
  readonly value: () => SqlValue;
}

/** The value of the first alternative whose test holds. The last one's test is true. */
function firstThatHolds(
  compiler: ExpressionCompiler,
  expression: Expression,
  alternatives: readonly Alternative[],
): SqlValue {
  compiler.prepare(expression);
  const outcome = new Outcome(compiler, expression);
  const { writer } = compiler;
  const values: SqlValue[] = [];
  const arm = ({ value }: Alternative): Statement[] =>
    compiler.block([], () => {
      const computed = value();
      values.push(computed);
      outcome.set(computed);
    });

  if (alternatives.length > MAX_NESTED) {
    const undecided = writer.constant("undecided", constant(true), "let");
    const steps = alternatives.map((alternative) => {
      let test: Code = constant(true);
      let body: Statement[] = [];
      const before = compiler.block([], () => {
        test = alternative.test();
        body = arm(alternative);
      });
      return () => branch(undecided, [...before, ...branch(test, [assign(undecided, constant(false)), ...body])]);
    });
    return outcome.finish(() => steps.flatMap((step) => step()), false);
  }

  const tests: Code[] = [];
  let isPlain = true;
  const from = (at: number): (() => Statement[]) => {
    const test = alternatives[at].test();
    if (isConstant(test, false)) return from(at + 1);
    tests.push(test);
    const body = arm(alternatives[at]);
    let rest = (): Statement[] => [];
    const compileRest = (): void => {
      rest = from(at + 1);
    };
    const before = isConstant(test, true) ? [] : compiler.block([], compileRest);
    isPlain &&= body.length === 0 && before.length === 0;
    return () => branch(test, body, [...before, ...rest()]);
  };
  const statements = from(0);
  if (!isPlain) return outcome.finish(statements, false);
  // No alternative needed a statement, so the whole is one conditional expression.
  const pick = (part: (value: SqlValue) => Code): Code =>
    values.map(part).reduceRight((otherwise, then, at) => choose(tests[at], then, otherwise));
  const isNarrow = values.every((value) => value.isNarrow);
  if (values.every(({ valid }) => valid.length === 0)) return { code: pick(({ code }) => code), valid: [], isNarrow };
  const isNullFirst = values.length === 2 && isConstant(all(values[0].valid), false);
  if (isNullFirst) return { ...values[1], valid: [not(tests[0]), ...values[1].valid] };
  return {
    code: pick(({ code }) => code),
    valid: [
      writer.constant(
        "isValid",
        pick(({ valid }) => all(valid)),
      ),
    ],
    isNarrow,
  };
}

const ALWAYS = (): Code => constant(true);

export function compileCase(compiler: ExpressionCompiler, expression: ExpressionOf<"case">): SqlValue {
  const { args } = expression;
  const alternatives: Alternative[] = [];
  for (let at = 0; at + 1 < args.length; at += 2)
    alternatives.push({ test: () => compiler.isTrue(args[at]), value: () => compiler.compile(args[at + 1]) });
  return firstThatHolds(compiler, expression, [
    ...alternatives,
    { test: ALWAYS, value: () => compiler.compile(args[args.length - 1]) },
  ]);
}

export function compileCoalesce(compiler: ExpressionCompiler, expression: ExpressionOf<"coalesce">): SqlValue {
  const alternatives = expression.args.map((arg, at): Alternative => {
    const value = (): SqlValue => compiler.compile(arg);
    return at === expression.args.length - 1
      ? { test: ALWAYS, value }
      : { test: () => all(value().valid), value: () => ({ ...value(), valid: [] }) };
  });
  return firstThatHolds(compiler, expression, alternatives);
}

export function compileConnective(compiler: ExpressionCompiler, expression: ExpressionOf<"and" | "or">): SqlValue {
  const { writer } = compiler;
  const { args } = expression;
  const isOr = expression.kind === "or";
  const decides = ({ code, valid }: SqlValue): Code => all([...valid, isOr ? code : not(code)]);
  const result = (isDecided: Code, allValid: Code): SqlValue => ({
    code: isOr ? isDecided : not(isDecided),
    valid: isConstant(allValid, true) ? [] : [any([isDecided, allValid])],
    isNarrow: true,
  });

  if (args.slice(1).every(({ fallible }) => !fallible) && args.length <= MAX_NESTED * MAX_NESTED) {
    const values = args.map((arg) => compiler.compile(arg));
    const allValid = all([...new Set(values.flatMap(({ valid }) => valid))]);
    if (isConstant(allValid, true))
      return { code: (isOr ? any : all)(values.map(({ code }) => code)), valid: [], isNarrow: true };
    return result(writer.constant(isOr ? "anyTrue" : "anyFalse", any(values.map(decides))), allValid);
  }
  const isDecided = writer.constant(isOr ? "anyTrue" : "anyFalse", constant(false), "let");
  const allValid = expression.nullable ? writer.constant("noneNull", constant(true), "let") : undefined;
  for (const arg of args) {
    const body = compiler.block([], () => {
      const value = compiler.compile(arg);
      writer.emit(assign(isDecided, decides(value)));
      if (allValid) writer.emit(branch(not(all(value.valid)), [assign(allValid, constant(false))]));
    });
    writer.emit(branch(not(isDecided), body));
  }
  return result(isDecided, allValid ?? constant(true));
}
