// Conversions between types. Each returns null where the value has no counterpart.
import type { DataType, Exact, Value } from "../types.js";
import { exact, powerOfTen } from "./exact.js";
import { formatDecimal, formatValue } from "./format.js";
import { parseDecimal, parseFloat32, parseNumeral } from "./parse-number.js";

export const toNumber = (value: Exact | boolean): number => Number(value);
export const toFloat = (value: number): number => Math.fround(value);

/** Correctly rounded: one division of two exact doubles, or else the engine's own parser. */
export function decimalToDouble(unscaled: Exact, scale: number): number {
  if (typeof unscaled === "number" && scale <= 15) return unscaled / (powerOfTen(scale) as number);
  return Number(`${unscaled}e-${scale}`);
}

export const decimalToFloat = (unscaled: Exact, scale: number): number =>
  scale === 0 && typeof unscaled === "number"
    ? Math.fround(unscaled)
    : (parseFloat32(`${unscaled}e-${scale}`) as number);

/** By way of the digits that the double prints as, so 0.1 is 0.1. */
export const doubleToDecimal = (value: number, precision: number, scale: number): Exact | null =>
  parseDecimal(String(value), precision, scale);

/** Java's cast: towards zero, NaN as 0, and held at the type's limits. */
export function saturate(value: number, bits: number): Exact {
  const limit = 2 ** (bits - 1);
  if (Number.isNaN(value)) return 0;
  if (Math.abs(value) < Math.min(limit, 2 ** 53)) return Math.trunc(value) + 0;
  return exact(value >= limit ? BigInt(limit) - 1n : BigInt(Math.max(value, -limit)));
}

/** Towards zero. Spark compares with the limits as doubles, so 2^63 passes as the largest bigint. */
export function truncateToInteger(value: number, bits: number): Exact | null {
  const limit = 2 ** (bits - 1);
  return Math.floor(value) <= limit - 1 && Math.ceil(value) >= -limit ? saturate(value, bits) : null;
}

export const clampToLong = (value: Exact): Exact =>
  value >= 2n ** 63n ? 2n ** 63n - 1n : value < -(2n ** 63n) ? -(2n ** 63n) : value;

export const finite = (value: number): number | null => (Number.isFinite(value) ? value : null);
export const nonZero = (value: Exact): Exact | null => (value === 0 ? null : value);

export const numeralText = (text: string): string | null => (parseNumeral(text) ? text : null);

/** The numeral if it has at most 38 digits before the point. */
export function supportedNumeral(text: string): string | null {
  const numeral = parseNumeral(text);
  return numeral && (numeral.digits === "" || numeral.digits.length - numeral.scale <= 38) ? text : null;
}

/** As Java's BigDecimal prints it: 0.0000001 is 1E-7. */
function formatDecimalScientific(unscaled: Exact, scale: number): string {
  const digits = String(unscaled < 0 ? -unscaled : unscaled).length;
  const exponent = digits - 1 - scale;
  return exponent >= -6 ? formatDecimal(unscaled, scale) : `${formatDecimal(unscaled, digits - 1)}E${exponent}`;
}

/** The value as `CAST(value AS STRING)` gives it outside ANSI mode. */
export function formatLegacyValue(value: Value, type: DataType): string {
  if (Array.isArray(value) && type.kind === "array") {
    return `[${value.map((element) => formatLegacyValue(element, type.element)).join(", ")}]`;
  }
  const isDecimal = value !== null && type.kind === "decimal";
  return isDecimal ? formatDecimalScientific(value as Exact, type.scale) : formatValue(value, type);
}

export const formatElements = (array: Value[], element: DataType, isLegacy: boolean): Value[] =>
  array.map((value) => (value === null ? null : (isLegacy ? formatLegacyValue : formatValue)(value, element)));
