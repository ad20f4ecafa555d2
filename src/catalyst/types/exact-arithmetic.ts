// Exact types compute without bounds first, and are then fitted to the result's type.
import type { ErrorCode } from "../../runtime/codes/catalogue.js";
import { type DataType, type DecimalType, decimalType, integerBits, isWide, typeName } from "../../runtime/types.js";
import {
  addExact,
  divideHalfUp,
  fitBits,
  fitDigits,
  multiplyExact,
  powerOfTen,
  subtractExact,
  wrapBits,
} from "../../runtime/values/exact.js";
import { call, literal, retype } from "../expressions/build.js";
import type { Expression } from "../expressions/expression.js";
import { checked } from "../functions/checked.js";
import type { Context } from "../functions/declaration.js";
import { asDecimalType } from "./decimal.js";

const EXACT_FUNCTIONS = { "+": addExact, "-": subtractExact, "*": multiplyExact };

export type ExactOperator = keyof typeof EXACT_FUNCTIONS;

/** Unchecked. `type` must be wide enough for the result, so it may have more than 38 digits. */
export const exactly = (operator: ExactOperator, type: DataType, a: Expression, b: Expression): Expression =>
  call(operator, type, [a, b], { run: EXACT_FUNCTIONS[operator], shortcut: operator });

export const tenTo = (exponent: number): Expression => literal(powerOfTen(exponent), decimalType(exponent + 1, 0));

/** An integer or decimal at another scale, rounded half up, with as many digits as that takes. */
export function rescale(value: Expression, scale: number): Expression {
  const from = asDecimalType(value.type);
  const shift = scale - from.scale;
  if (shift === 0) return value;
  const type = decimalType(from.precision + shift + (shift < 0 ? 1 : 0), scale);
  if (shift > 0) return call("rescale", type, [value, tenTo(shift)], { run: multiplyExact, shortcut: "*" });
  return call("rescale", type, [value, tenTo(-shift)], { run: divideHalfUp });
}

/** An integer or decimal rounded to the type's scale. With too many digits it fails in ANSI mode, and is else NULL. */
export function fitDecimal(
  context: Context,
  value: Expression,
  type: DecimalType,
  code: ErrorCode = "NUMERIC_VALUE_OUT_OF_RANGE",
): Expression {
  const scaled = rescale(value, type.scale);
  const { precision } = asDecimalType(scaled.type);
  if (precision === type.precision && scaled.type.kind === "decimal") return scaled;
  if (precision <= type.precision) return retype(scaled, type);
  return checked(context, "cast", type, [scaled], {
    run: fitDigits,
    constants: [type.precision],
    shortcut: isWide(type) ? "same" : undefined,
    code,
    message: `{0} does not fit in ${typeName(type)}. Use a wider type, or turn ANSI mode off to get NULL.`,
  });
}

/** Out of range, legacy mode wraps around as Java does. */
export function fitInteger(context: Context, value: Expression, type: DataType, code: ErrorCode): Expression {
  const bits = integerBits(type);
  const operation = { constants: [bits], shortcut: bits === 64 ? ("same" as const) : undefined };
  if (context.mode === "legacy") return call("cast", type, [value], { run: wrapBits, ...operation });
  return checked(context, "cast", type, [value], {
    run: fitBits,
    ...operation,
    code,
    message: `{0} overflows ${typeName(type)}. Cast to a wider type, or use a try_ function to get NULL.`,
  });
}
