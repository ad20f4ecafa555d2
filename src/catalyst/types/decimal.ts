import { type DataType, type DecimalType, decimalType, MAX_PRECISION } from "../../runtime/types.js";
import type { Expression } from "../expressions/expression.js";

const INTEGER_DIGITS: Partial<Record<DataType["kind"], number>> = { tinyint: 3, smallint: 5, int: 10, bigint: 20 };

/** The decimal type that holds every value of an integer or decimal type. */
export const asDecimalType = (type: DataType): DecimalType =>
  type.kind === "decimal" ? type : decimalType(INTEGER_DIGITS[type.kind] ?? 10, 0);

/** Beside a decimal, an integer literal counts only the digits that it has. */
export function operandDecimalType(operand: Expression): DecimalType {
  const { type } = operand;
  if (operand.kind !== "literal" || operand.value === null || type.kind === "decimal" || type.kind === "tinyint") {
    return asDecimalType(type);
  }
  return decimalType(String(operand.value).replace("-", "").length, 0);
}

export const wholeDigits = ({ precision, scale }: DecimalType): number => precision - scale;

export const boundedDecimal = (precision: number, scale: number): DecimalType =>
  decimalType(Math.min(precision, MAX_PRECISION), Math.min(scale, MAX_PRECISION));

/** Beyond 38 digits, gives up fraction digits for whole ones, but keeps at least `leastScale`. */
export function adjustedDecimal(precision: number, scale: number, leastScale = 6): DecimalType {
  if (precision <= MAX_PRECISION) return decimalType(precision, scale);
  return decimalType(MAX_PRECISION, Math.max(MAX_PRECISION - (precision - scale), Math.min(scale, leastScale)));
}

export function widerDecimal(a: DecimalType, b: DecimalType): DecimalType {
  const scale = Math.max(a.scale, b.scale);
  return adjustedDecimal(Math.max(wholeDigits(a), wholeDigits(b)) + scale, scale, 0);
}
