import type { Expression, ExpressionOf } from "../catalyst/expressions/expression.js";
import { acceptsNull, implementation } from "../catalyst/expressions/operation.js";
import { sharedNodes } from "../catalyst/expressions/traverse.js";
import { type Column, valueAt } from "../runtime/columns/column.js";
import type { Value } from "../runtime/types.js";

export type Evaluate = () => Value;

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
    return () => tests.every((test) => test() === true);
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
      case "literal":
        return () => expression.value;
      case "attribute":
        return () => valueAt(this.columns[expression.id], this.row);
      case "call":
        return callOf(expression, args);
      case "and":
      case "or":
        return connectiveOf(args, expression.kind === "or");
      case "case":
        return () => {
          let at = 0;
          while (at < args.length - 1 && args[at]() !== true) at += 2;
          return args[Math.min(at + 1, args.length - 1)]();
        };
      case "coalesce":
        return () => args.reduce<Value>((found, arg) => found ?? arg(), null);
      case "isNull":
        return () => args[0]() === null;
      case "isNotNull":
        return () => args[0]() !== null;
      case "in":
        return () => {
          const value = args[0]();
          return value === null ? null : expression.values.has(value);
        };
      case "slot":
        return this.slotReader?.(expression) as Evaluate;
      case "input":
        return () => this.sums[expression.index];
      case "aggregate":
      case "window":
      case "blockSum":
        throw new Error(`The planner left a node of the kind ${expression.kind}.`);
    }
  }
}

function callOf({ operation }: ExpressionOf<"call">, args: readonly Evaluate[]): Evaluate {
  const apply = implementation(operation);
  if (acceptsNull(operation)) return () => apply(...args.map((arg) => arg()));
  if (args.length === 2) {
    const [left, right] = args;
    return () => {
      const a = left();
      const b = a === null ? null : right();
      return b === null ? null : apply(a, b);
    };
  }
  return () => {
    const values: Value[] = [];
    for (const arg of args) if (values[values.push(arg()) - 1] === null) return null;
    return apply(...values);
  };
}

function connectiveOf(args: readonly Evaluate[], decisive: boolean): Evaluate {
  return () => {
    let result: boolean | null = !decisive;
    for (const arg of args) {
      const value = arg();
      if (value === decisive) return decisive;
      if (value === null) result = null;
    }
    return result;
  };
}
