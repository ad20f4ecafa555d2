// Closures for calls and connectives.
import type { ExpressionOf } from "../catalyst/expressions/expression.js";
import { acceptsNull, implementation } from "../catalyst/expressions/operation.js";
import type { Value } from "../runtime/types.js";

export type Evaluate = () => Value;

export function callOf({ operation }: ExpressionOf<"call">, args: readonly Evaluate[]): Evaluate {
  const [left, right] = args;
  const apply = implementation(operation);
  if (acceptsNull(operation)) return () => apply(...args.map((arg) => arg()));
  if (args.length === 1) {
    return () => {
      const a = left();
      return a === null ? null : apply(a);
    };
  }
  if (args.length === 2) {
    return () => {
      const a = left();
      const b = a === null ? null : right();
      return b === null ? null : apply(a, b);
    };
  }
  return () => {
    const values: Value[] = [];
    for (const arg of args) {
      const value = arg();
      if (value === null) return null;
      values.push(value);
    }
    return apply(...values);
  };
}

export function connectiveOf(args: readonly Evaluate[], decisive: boolean): Evaluate {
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
