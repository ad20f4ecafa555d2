import { fail } from "../../runtime/failure.js";
import type { Value } from "../../runtime/types.js";
import type { BinaryOperator, Operation, UnaryOperator } from "./expression.js";

const OPERATORS: Record<BinaryOperator | UnaryOperator, (a: number, b: number) => Value> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
  "**": (a, b) => a ** b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
  "===": (a, b) => a === b,
  "!==": (a, b) => a !== b,
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
  "<<": (a, b) => a << b,
  ">>": (a, b) => a >> b,
  ">>>": (a, b) => a >>> b,
  negate: (a) => -a,
  "!": (a) => !a,
  "~": (a) => ~a,
  same: (a) => a,
};

export const acceptsNull = (operation: Operation): boolean => "run" in operation && operation.acceptsNull === true;

/** The operation as a function of its argument values, none of them NULL unless it accepts that. */
export function implementation(operation: Operation): (...values: Value[]) => Value {
  if ("operator" in operation) return OPERATORS[operation.operator] as (...values: Value[]) => Value;
  const { constants = [], failure } = operation;
  const run = operation.run as (...values: Value[]) => Value;
  const apply = constants.length === 0 ? run : (...values: Value[]) => run(...values, ...constants);
  return failure ? (...values) => apply(...values) ?? fail(failure, ...values) : apply;
}
