import type { DataType, Exact, Value } from "../types.js";
import { civilDate, MICROS_PER_SECOND, microsOfDay, timestampToDate } from "./calendar.js";

export const padded = (value: number, width: number): string => String(value).padStart(width, "0");

/** Java's layout of a number, given its digits in the form of `toExponential`. */
function javaLayout(value: number, exponential: string): string {
  if (!Number.isFinite(value)) return String(value);
  if (value === 0) return 1 / value < 0 ? "-0.0" : "0.0";
  const withPoint = (digits: string): string => (digits.includes(".") ? digits : `${digits}.0`);
  if (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e7) return withPoint(String(Number(exponential)));
  const [digits, exponent] = exponential.split("e");
  return `${withPoint(digits)}E${Number(exponent)}`;
}

/** Java prints at least two digits, which shows only at the smallest values (4.9E-324). */
export const formatDouble = (value: number): string =>
  javaLayout(value, Math.abs(value) < 1e-322 ? value.toExponential(1) : value.toExponential());

export function formatFloat(value: number): string {
  let fractionDigits = 1;
  while (fractionDigits < 8 && Math.fround(Number(value.toExponential(fractionDigits))) !== value) fractionDigits++;
  return javaLayout(value, value.toExponential(fractionDigits));
}

export function formatDecimal(unscaled: Exact, scale: number): string {
  if (scale === 0) return String(unscaled);
  const digits = String(unscaled < 0 ? -unscaled : unscaled).padStart(scale + 1, "0");
  return `${unscaled < 0 ? "-" : ""}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

export function formatDate(days: number): string {
  const { year, month, day } = civilDate(days);
  return `${year < 0 ? "-" : year > 9999 ? "+" : ""}${padded(Math.abs(year), 4)}-${padded(month, 2)}-${padded(day, 2)}`;
}

export function formatTimestamp(micros: Exact): string {
  const time = microsOfDay(micros);
  const seconds = Math.floor(time / MICROS_PER_SECOND);
  const clock = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60].map((n) => padded(n, 2));
  const fraction = `.${padded(time % MICROS_PER_SECOND, 6)}`.replace(/\.?0*$/, "");
  return `${formatDate(timestampToDate(micros))} ${clock.join(":")}${fraction}`;
}

/** The value as `CAST(value AS STRING)` gives it in ANSI mode. NULL, met inside an array, is "null". */
export function formatValue(value: Value, type: DataType): string {
  if (value === null) return "null";
  switch (type.kind) {
    case "double":
      return formatDouble(value as number);
    case "float":
      return formatFloat(value as number);
    case "decimal":
      return formatDecimal(value as Exact, type.scale);
    case "date":
      return formatDate(value as number);
    case "timestamp":
      return formatTimestamp(value as Exact);
    case "array":
      return `[${(value as Value[]).map((element) => formatValue(element, type.element)).join(", ")}]`;
    default:
      return String(value);
  }
}
