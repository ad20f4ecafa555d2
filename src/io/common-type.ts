import {
  type DataType,
  type DecimalType,
  DOUBLE,
  decimalType,
  integerBits,
  isDatetime,
  isFloating,
  isIntegral,
  isNumeric,
  MAX_PRECISION,
  STRING,
  sameType,
  TIMESTAMP,
} from "../runtime/types.js";

/** An integer type as the decimal with enough digits for all its values. */
const asDecimal = (type: DataType): DecimalType =>
  type.kind === "decimal" ? type : decimalType(String(2n ** BigInt(integerBits(type) - 1)).length, 0);

/** The type for a column that is `a` in one file and `b` in another. */
export function commonType(a: DataType, b: DataType): DataType {
  if (sameType(a, b) || b.kind === "void" || a.kind === "unsupported") return a;
  if (a.kind === "void" || b.kind === "unsupported") return b;
  if (isDatetime(a) && isDatetime(b)) return TIMESTAMP;
  if (!isNumeric(a) || !isNumeric(b)) return STRING;
  if (isFloating(a) || isFloating(b)) return DOUBLE;
  if (isIntegral(a) && isIntegral(b)) return integerBits(a) > integerBits(b) ? a : b;
  const [x, y] = [asDecimal(a), asDecimal(b)];
  const scale = Math.max(x.scale, y.scale);
  return decimalType(Math.min(MAX_PRECISION, Math.max(x.precision - x.scale, y.precision - y.scale) + scale), scale);
}
