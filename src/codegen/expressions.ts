import type { Expression, ExpressionOf } from "../catalyst/expressions/expression.js";
import { sharedNodes } from "../catalyst/expressions/traverse.js";
import { isWide, type Value } from "../runtime/types.js";
import { compileCall } from "./calls.js";
import type { RowReader } from "./columns.js";
import { compileCase, compileCoalesce, compileConnective } from "./conditionals.js";
import { all, any, type Code, choose, constant, invoke, isSimple, not, property, type Statement } from "./estree.js";
import type { FunctionWriter } from "./program.js";
import { hintOf } from "./readable/hints.js";
import { placeholder, type SqlValue } from "./values.js";

/** Where the values that are not computed come from. */
export interface Leaves {
  readonly row?: RowReader;
  readonly slot?: (slot: ExpressionOf<"slot">) => SqlValue;
  readonly input?: (index: number) => SqlValue;
}

/** What holds in one block of generated code, beyond what holds in the blocks around it. */
interface Knowledge {
  readonly values: Map<Expression | string, SqlValue>;
  readonly truths: Set<Code>;
}

/** A node gets a name at every so many levels of a tree, so that no expression in the code is deeper. */
const MAX_INLINE_DEPTH = 8;
/** `prepare` leaves larger trees alone. */
const MAX_PREPARED_SIZE = 500;
const NEVER: Code = constant(false);

/**
 * Compiles expressions into a function's statements. Whatever can fail is emitted as a statement, in the block of its
 * guard and in the order in which the interpreter evaluates it. The rest stays in expressions, and a node that is used
 * more than once is named at its first use in a block.
 */
export class ExpressionCompiler {
  readonly #shared: ReadonlySet<Expression>;
  readonly #blocks: Knowledge[] = [{ values: new Map(), truths: new Set() }];

  constructor(
    readonly writer: FunctionWriter,
    roots: readonly Expression[],
    readonly leaves: Leaves,
  ) {
    this.#shared = sharedNodes(roots);
  }

  compile(expression: Expression): SqlValue {
    const key =
      expression.kind === "column"
        ? `${expression.index}`
        : expression.kind === "slot"
          ? `${expression.isOther} ${expression.name}`
          : expression;
    let value: SqlValue | undefined;
    for (let at = this.#blocks.length - 1; at >= 0 && !value; at--) value = this.#blocks[at].values.get(key);
    if (!value) {
      value = this.#compileNew(expression);
      const isLong = expression.depth % MAX_INLINE_DEPTH === 0 && expression.type.kind !== "object";
      if (isLong || this.#shared.has(expression)) value = this.named(value, expression);
      this.#blocks[this.#blocks.length - 1].values.set(key, value);
    }
    return value.valid.length === 0 ? value : { ...value, valid: this.#unknown(value.valid) };
  }

  /** Code that is true exactly when the condition is. */
  isTrue(condition: Expression): Code {
    const { kind, args } = condition;
    const isShort = (kind === "and" || kind === "or") && args.length <= MAX_INLINE_DEPTH;
    if (isShort && !condition.fallible && !this.#shared.has(condition)) {
      // Only truth matters here, not false against NULL. After `x IS NULL OR`, x is known to be present.
      const present = kind === "or" && args[0].kind === "isNull" ? this.validity(args[0].args[0]) : [];
      const tests = args.map((arg) => {
        if (arg.kind === "and" || arg.kind === "or") return this.isTrue(arg);
        const { code, valid } = this.compile(arg);
        return all([...valid.filter((test) => !present.includes(test)), code]);
      });
      return (kind === "or" ? any : all)(tests);
    }
    const { code, valid } = this.compile(condition);
    return all([...valid, code]);
  }

  /** The conditions for not being NULL. Does not read a column's value. */
  validity(expression: Expression): readonly Code[] {
    return expression.kind === "column" ? this.#unknown(this.#row().valid(expression)) : this.compile(expression).valid;
  }

  /** Notes that from here to the end of the block the condition is true. */
  assume(condition: Expression): void {
    const { truths } = this.#blocks[this.#blocks.length - 1];
    if (condition.kind === "and") for (const part of condition.args) this.assume(part);
    else
      for (const truth of this.#knownValidity(condition.kind === "isNotNull" ? condition.args[0] : condition))
        truths.add(truth);
  }

  /** Gives the statements of an inner block, in which `truths` hold. */
  block(truths: readonly Code[], write: () => void): Statement[] {
    this.#blocks.push({ values: new Map(), truths: new Set(truths) });
    const statements = this.writer.capture(write);
    this.#blocks.pop();
    return statements;
  }

  /**
   * Names the slots and the shared arithmetic under a conditional node ahead of it. Its branches then need no
   * statements, so it can be one `?:` expression.
   */
  prepare(root: Expression): void {
    const isArithmetic = new Map<Expression, boolean>();
    const visit = (expression: Expression): boolean => {
      if (!isArithmetic.has(expression)) {
        const { kind, args } = expression;
        const isPlain =
          args.map(visit).every(Boolean) &&
          (kind === "slot" || kind === "literal" || (kind === "call" && "operator" in expression.operation));
        if (isPlain && (kind === "slot" || this.#shared.has(expression))) this.compile(expression);
        isArithmetic.set(expression, isPlain);
      }
      return isArithmetic.get(expression) as boolean;
    };
    if (this.leaves.slot && root.size <= MAX_PREPARED_SIZE) visit(root);
  }

  /** The value in variables, so that it can be used twice. */
  named(value: SqlValue, expression: Expression): SqlValue {
    if ((isSimple(value.code) || value.nearest) && value.valid.length <= 4) return value;
    const hint = hintOf(expression);
    const valid = value.valid.length > 4 ? [this.writer.constant(`${hint} valid`, all(value.valid))] : value.valid;
    const code = choose(all(valid), value.code, placeholder(expression.type));
    return { ...value, valid, code: isSimple(code) ? code : this.writer.constant(hint, code) };
  }

  #knownValidity(expression: Expression): readonly Code[] {
    if (expression.kind === "column") return this.#row().valid(expression);
    return this.#blocks.findLast(({ values }) => values.has(expression))?.values.get(expression)?.valid ?? [];
  }

  /** The conditions that the enclosing blocks have not already shown to be true. */
  #unknown(conditions: readonly Code[]): readonly Code[] {
    return conditions.filter((condition) => !this.#blocks.some(({ truths }) => truths.has(condition)));
  }

  #row(): RowReader {
    return this.leaves.row as RowReader;
  }

  #compileNew(expression: Expression): SqlValue {
    const { program } = this.writer;
    switch (expression.kind) {
      case "literal": {
        const { value, type } = expression;
        if (value === null) return { code: placeholder(type), valid: [NEVER], isNarrow: true };
        const isNarrow = typeof value !== "bigint" || !isWide(type);
        const nearest = isNarrow ? undefined : constant(Number(value));
        return { code: program.value(value, "array"), valid: [], isNarrow, nearest };
      }
      case "column":
        return this.#row().read(expression);
      case "call":
        return compileCall(this, expression);
      case "and":
      case "or":
        return compileConnective(this, expression);
      case "case":
        return compileCase(this, expression);
      case "coalesce":
        return compileCoalesce(this, expression);
      case "isNull":
      case "isNotNull": {
        const isPresent = all(this.validity(expression.args[0]));
        return { code: expression.kind === "isNull" ? not(isPresent) : isPresent, valid: [], isNarrow: true };
      }
      case "in": {
        const { code, valid, nearest } = this.compile(expression.args[0]);
        const isIn = (values: ReadonlySet<Value>, value: Code): Code =>
          invoke(property(program.value(values, "set"), "has"), [value]);
        const isNear = nearest ? [isIn(new Set(Array.from(expression.values, Number)), nearest)] : [];
        return { code: all([...isNear, isIn(expression.values, code)]), valid, isNarrow: true };
      }
      case "slot":
        return this.leaves.slot?.(expression) as SqlValue;
      case "input":
        return this.leaves.input?.(expression.index) as SqlValue;
      case "attribute":
      case "subquery":
      case "aggregate":
      case "window":
      case "blockSum":
        throw new Error(`The planner left a node of the kind ${expression.kind}.`);
    }
  }
}
