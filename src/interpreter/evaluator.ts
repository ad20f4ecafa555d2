import type { Expression, ExpressionOf } from "../catalyst/expressions/expression.js";
import { sharedNodes } from "../catalyst/expressions/traverse.js";
import { type Column, isValid, valueAt } from "../runtime/columns/column.js";
import type { Value } from "../runtime/types.js";
import { callOf, connectiveOf, type Evaluate } from "./calls.js";

/** `valueAt`, with a short way for the commonest column. */
export const cellAt = (column: Column, row: number): Value =>
  column.values instanceof Float64Array && column.encoding === "plain" && isValid(column.validity, row)
    ? column.values[row]
    : valueAt(column, row);

/** Turns expressions into closures that read the row, slots and sums that were last set here. */
export class Evaluator {
  columns: readonly Column[] = [];
  row = 0;
  sums: readonly number[] = [];
  /** Counts the rows, so that a shared node knows whether its value is this row's. */
  #turn = 0;
  readonly #shared: ReadonlySet<Expression>;
  readonly #closures = new Map<Expression, Evaluate>();

  constructor(
    roots: readonly Expression[],
    private readonly slotReader?: (slot: ExpressionOf<"slot">) => Evaluate,
  ) {
    this.#shared = sharedNodes(roots);
  }

  moveTo(row: number): void {
    this.row = row;
    this.#turn++;
  }

  readonly closure = (expression: Expression): Evaluate => {
    let closure = this.#closures.get(expression);
    if (!closure) {
      closure = this.#build(expression);
      if (this.#shared.has(expression)) closure = this.#oncePerRow(closure);
      this.#closures.set(expression, closure);
    }
    return closure;
  };

  /** Whether every condition is true. Stops at the first that is not. */
  allTrue(conditions: readonly Expression[]): () => boolean {
    const tests = conditions.map(this.closure);
    return () => {
      for (let at = 0; at < tests.length; at++) if (tests[at]() !== true) return false;
      return true;
    };
  }

  #oncePerRow(evaluate: Evaluate): Evaluate {
    let turn = -1;
    let value: Value = null;
    return () => {
      if (turn !== this.#turn) {
        value = evaluate();
        turn = this.#turn;
      }
      return value;
    };
  }

  #build(expression: Expression): Evaluate {
    const args = expression.args.map(this.closure);
    switch (expression.kind) {
      case "literal": {
        const { value } = expression;
        return () => value;
      }
      case "column":
        return () => cellAt(this.columns[expression.index], this.row);
      case "call":
        return callOf(expression, args);
      case "and":
      case "or":
        return connectiveOf(args, expression.kind === "or");
      case "case":
        return () => {
          let at = 0;
          for (; at < args.length - 1; at += 2) if (args[at]() === true) return args[at + 1]();
          return args[at]();
        };
      case "coalesce":
        return args.reduceRight((rest, arg) => () => arg() ?? rest());
      case "isNull":
        return () => args[0]() === null;
      case "isNotNull": {
        const [operand] = expression.args;
        if (operand.kind === "column") return () => isValid(this.columns[operand.index].validity, this.row);
        return () => args[0]() !== null;
      }
      case "in":
        return () => {
          const value = args[0]();
          return value === null ? null : expression.values.has(value);
        };
      case "slot":
        return this.slotReader?.(expression) as Evaluate;
      case "input":
        return () => this.sums[expression.index];
      case "attribute":
      case "subquery":
      case "aggregate":
      case "window":
      case "blockSum":
        throw new Error(`The planner left a node of the kind ${expression.kind}.`);
    }
  }
}
