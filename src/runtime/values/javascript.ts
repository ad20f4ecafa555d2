// The values that callers hand in and get back, as against those that `DataType` describes.

import { SinterError } from "../errors.js";
import type { DataType, Exact, Value } from "../types.js";
import { isTime, TIMESTAMP, type TimeType } from "../types.js";
import { addExact, floorDivide, multiplyExact, subtractExact } from "./exact.js";
import { formatDecimal, formatValue } from "./format.js";
import { numeralToDecimal, parseNumeral } from "./parse-number.js";
import { parseDate, parseTimestamp, placerOf } from "./parse-time.js";
import { simpleFromJavaScript, simpleToJavaScript, toInteger } from "./simple.js";
import { toLocal } from "./zone.js";

const MILLIS_PER_DAY = 86_400_000;

/** A timestamp that lies between two milliseconds. It prints, and goes back into a query, with all its digits. */
class PreciseDate extends Date {
  constructor(
    millis: number,
    /** 1 to 999, beyond `getTime()`. */
    readonly microseconds: number,
  ) {
    super(millis);
  }

  override toISOString(): string {
    return super.toISOString().replace("Z", `${String(this.microseconds).padStart(3, "0")}Z`);
  }
}

function toDate(millis: Exact, microseconds: number): Date {
  const date = microseconds === 0 ? new Date(Number(millis)) : new PreciseDate(Number(millis), microseconds);
  if (!Number.isNaN(date.getTime())) return date;
  throw new SinterError(
    "DATETIME_OVERFLOW",
    "A result lies beyond the range of Date. Cast it to string, or use toText.",
  );
}

// The functions for times and for decimals also take the simple types, so that a module may carry one kind alone.

export function timeToJavaScript(value: Value, type: DataType, useBigint: boolean): unknown {
  if (value !== null && type.kind === "date") return toDate((value as number) * MILLIS_PER_DAY, 0);
  if (value === null || type.kind !== "timestamp") return simpleToJavaScript(value, type, useBigint);
  const millis = floorDivide(value as Exact, 1000);
  return toDate(millis, Number(subtractExact(value as Exact, multiplyExact(millis, 1000))));
}

export const decimalToJavaScript = (value: Value, type: DataType, useBigint: boolean): unknown =>
  value !== null && type.kind === "decimal"
    ? formatDecimal(value as Exact, type.scale)
    : simpleToJavaScript(value, type, useBigint);

export function toJavaScript(value: Value, type: DataType, useBigint: boolean): unknown {
  if (value !== null && type.kind === "array")
    return (value as Value[]).map((element) => toJavaScript(element, type.element, useBigint));
  if (value !== null && type.kind === "timestamp_ntz") return formatValue(value, type).replace(" ", "T");
  return (type.kind === "decimal" ? decimalToJavaScript : timeToJavaScript)(value, type, useBigint);
}

function toDecimal(value: unknown, precision: number, scale: number): Exact | null {
  const numeral = typeof value === "object" || typeof value === "symbol" ? null : parseNumeral(String(value));
  const excess = numeral ? numeral.scale - scale : 0;
  if (!numeral || (excess > 0 && /[^0]/.test(numeral.digits.slice(-excess)))) return null;
  return numeralToDecimal(numeral, precision, scale);
}

export const decimalFromJavaScript = (value: unknown, type: DataType): Value =>
  type.kind === "decimal" ? toDecimal(value, type.precision, type.scale) : simpleFromJavaScript(value, type);

export function timeFromJavaScript(value: unknown, type: DataType): Value {
  if (type.kind === "date") {
    if (typeof value === "string") return parseDate(value);
    return toInteger(value instanceof Date ? value.getTime() / MILLIS_PER_DAY : value, 32);
  }
  if (type.kind !== "timestamp") return simpleFromJavaScript(value, type);
  if (typeof value === "string") return parseTimestamp(value);
  if (typeof value === "bigint") return toInteger(value, 64);
  if (!(value instanceof Date) || Number.isNaN(value.getTime())) return null;
  return addExact(multiplyExact(value.getTime(), 1000), value instanceof PreciseDate ? value.microseconds : 0);
}

/** A `Date` becomes a local time as CAST would make it one. */
function zonedFromJavaScript(value: unknown, type: TimeType): Value {
  if (typeof value === "string") return parseTimestamp(value, placerOf(type));
  const micros = timeFromJavaScript(value, TIMESTAMP) as Exact | null;
  const isShifted = micros !== null && type.kind === "timestamp_ntz" && value instanceof Date;
  return isShifted && type.zone ? toLocal(micros, type.zone) : micros;
}

/** A caller's non-null value as `type` holds it, or null if the type has no such value. */
export function fromJavaScript(value: unknown, type: DataType): Value {
  if (isTime(type)) return zonedFromJavaScript(value, type);
  if (type.kind !== "array") return (type.kind === "decimal" ? decimalFromJavaScript : timeFromJavaScript)(value, type);
  if (!Array.isArray(value)) return null;
  const elements = value.map((element) => (element == null ? null : fromJavaScript(element, type.element)));
  return elements.every((element, at) => element !== null || value[at] == null) ? elements : null;
}
