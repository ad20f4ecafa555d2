// The values that callers hand in and get back, as against those that `DataType` describes.

import { SinterError } from "../errors.js";
import type { DataType, Exact, Value } from "../types.js";
import { integerBits, type TimeType } from "../types.js";
import { addExact, exact, fitBits, floorDivide, multiplyExact, subtractExact } from "./exact.js";
import { formatDecimal, formatValue } from "./format.js";
import { numeralToDecimal, parseNumeral } from "./parse-number.js";
import { parseDate, parseTimestamp, placerOf } from "./parse-time.js";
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

function toSafeNumber(value: Exact): number {
  if (typeof value === "number") return value;
  throw new SinterError("UNSAFE_INTEGER", `A number cannot hold ${value}. Pass the option bigint: true.`);
}

/** A value as a result gives it. */
export function toJavaScript(value: Value, type: DataType, useBigint: boolean): unknown {
  if (value === null) return null;
  switch (type.kind) {
    case "bigint":
      return useBigint ? BigInt(value as Exact) : toSafeNumber(value as Exact);
    case "decimal":
      return formatDecimal(value as Exact, type.scale);
    case "date":
      return toDate((value as number) * MILLIS_PER_DAY, 0);
    case "timestamp": {
      const millis = floorDivide(value as Exact, 1000);
      return toDate(millis, Number(subtractExact(value as Exact, multiplyExact(millis, 1000))));
    }
    case "timestamp_ntz":
      return formatValue(value, type).replace(" ", "T");
    case "array":
      return (value as Value[]).map((element) => toJavaScript(element, type.element, useBigint));
    default:
      return value;
  }
}

function toInteger(value: unknown, bits: number): Exact | null {
  if (typeof value === "bigint") return fitBits(exact(value), bits);
  return Number.isSafeInteger(value) ? fitBits((value as number) + 0, bits) : null;
}

function toFloating(value: unknown, kind: "float" | "double"): number | null {
  // A bigint compares exactly with a number, so this holds only if the number is not rounded.
  const isExact = typeof value === "bigint" && value <= Number(value) && value >= Number(value);
  if (typeof value !== "number" && !isExact) return null;
  return kind === "float" ? Math.fround(Number(value)) : Number(value);
}

function toDecimal(value: unknown, precision: number, scale: number): Exact | null {
  const numeral = typeof value === "object" || typeof value === "symbol" ? null : parseNumeral(String(value));
  const excess = numeral ? numeral.scale - scale : 0;
  if (!numeral || (excess > 0 && /[^0]/.test(numeral.digits.slice(-excess)))) return null;
  return numeralToDecimal(numeral, precision, scale);
}

function toDays(value: unknown): Value {
  if (typeof value === "string") return parseDate(value);
  return toInteger(value instanceof Date ? value.getTime() / MILLIS_PER_DAY : value, 32);
}

/** A `Date` becomes a local time as CAST would make it one. */
function toMicros(value: unknown, type: TimeType): Value {
  if (typeof value === "string") return parseTimestamp(value, placerOf(type));
  if (typeof value === "bigint") return toInteger(value, 64);
  if (!(value instanceof Date) || Number.isNaN(value.getTime())) return null;
  const micros = addExact(multiplyExact(value.getTime(), 1000), value instanceof PreciseDate ? value.microseconds : 0);
  return type.kind === "timestamp_ntz" && type.zone ? toLocal(micros, type.zone) : micros;
}

function toArray(value: unknown, elementType: DataType): Value {
  if (!Array.isArray(value)) return null;
  const elements = value.map((element) => (element == null ? null : fromJavaScript(element, elementType)));
  return elements.every((element, at) => element !== null || value[at] == null) ? elements : null;
}

/** A caller's non-null value as `type` holds it, or null if the type has no such value. */
export function fromJavaScript(value: unknown, type: DataType): Value {
  switch (type.kind) {
    case "float":
    case "double":
      return toFloating(value, type.kind);
    case "decimal":
      return toDecimal(value, type.precision, type.scale);
    case "date":
      return toDays(value);
    case "timestamp":
    case "timestamp_ntz":
      return toMicros(value, type);
    case "array":
      return toArray(value, type.element);
    default:
      if (integerBits(type) > 0) return toInteger(value, integerBits(type));
      return typeof value === type.kind ? (value as Value) : null;
  }
}

/** The type of a non-null value that has no declared one. */
export function typeOfJavaScript(value: unknown): DataType {
  const kind = typeof value;
  if (kind === "string" || kind === "boolean" || kind === "bigint") return { kind };
  if (kind === "number") return { kind: "double" };
  return value instanceof Date
    ? { kind: "timestamp" }
    : { kind: "unsupported", name: Array.isArray(value) ? "array" : kind };
}
