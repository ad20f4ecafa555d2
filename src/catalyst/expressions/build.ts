// Makers of nodes. They check no types: arguments are already of the types that the node needs.
import { BOOLEAN, type DataType, DOUBLE, INT, type Value } from "../../runtime/types.js";
import {
  type BinaryOperator,
  type Expression,
  type FunctionOperation,
  node,
  type UnaryOperator,
} from "./expression.js";

export const literal = (value: Value, type: DataType): Expression => node({ kind: "literal", value, type, args: [] });
export const nullOf = (type: DataType): Expression => literal(null, type);
export const double = (value: number): Expression => literal(value, DOUBLE);
export const int = (value: number): Expression => literal(value, INT);

export const TRUE: Expression = /* @__PURE__ */ literal(true, BOOLEAN);
export const FALSE: Expression = /* @__PURE__ */ literal(false, BOOLEAN);

export const isLiteral = (expression: Expression, value: Value): boolean =>
  expression.kind === "literal" && Object.is(expression.value, value);

/** A call of a runtime function, shown as `name(args)`. */
export const call = (
  name: string,
  type: DataType,
  args: readonly Expression[],
  operation: FunctionOperation,
): Expression => node({ kind: "call", name, type, args, operation });

/** One of JavaScript's own operators, with JavaScript's meaning. */
export const operate = (
  operator: BinaryOperator | UnaryOperator,
  type: DataType,
  args: readonly Expression[],
  name: string = operator,
): Expression => node({ kind: "call", name, type, args, operation: { operator } });

/** The same value under another type. */
export const retype = (value: Expression, type: DataType): Expression => operate("same", type, [value], "cast");

export const not = (value: Expression): Expression => operate("!", BOOLEAN, [value], "not");
export const isNull = (value: Expression): Expression => node({ kind: "isNull", type: BOOLEAN, args: [value] });
export const isNotNull = (value: Expression): Expression => node({ kind: "isNotNull", type: BOOLEAN, args: [value] });

function connective(kind: "and" | "or", operands: readonly Expression[]): Expression {
  const args = operands.flatMap((operand) => (operand.kind === kind ? operand.args : [operand]));
  if (args.length > 1) return node({ kind, type: BOOLEAN, args });
  return args[0] ?? (kind === "and" ? TRUE : FALSE);
}

export const and = (operands: readonly Expression[]): Expression => connective("and", operands);
export const or = (operands: readonly Expression[]): Expression => connective("or", operands);

/** The conditions that must all be true for this one to be. */
export const conjuncts = (condition: Expression): readonly Expression[] =>
  condition.kind === "and" ? condition.args : isLiteral(condition, true) ? [] : [condition];

/** Pairs of condition and value, then the value otherwise. */
export const caseWhen = (args: readonly Expression[]): Expression =>
  args.length === 1 ? args[0] : node({ kind: "case", type: args[1].type, args });

export const when = (condition: Expression, then: Expression, otherwise: Expression = nullOf(then.type)): Expression =>
  caseWhen([condition, then, otherwise]);

export const coalesce = (args: readonly Expression[]): Expression =>
  args.length === 1 ? args[0] : node({ kind: "coalesce", type: args[0].type, args });
