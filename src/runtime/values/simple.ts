// Booleans, numbers and strings as text, and as the values that callers hand in and get back.
import { SinterError } from "../errors.js";
import { type DataType, type Exact, integerBits, isFloating, type Value } from "../types.js";
import { exact, fitBits } from "./exact.js";
import { formatDouble, formatFloat } from "./format-number.js";

/** Whether this file's functions are all that the type needs. */
export const isSimple = ({ kind }: DataType): boolean => !/decimal|date|timestamp|array/.test(kind);

export const formatSimple = (value: Value, { kind }: DataType): string =>
  (kind === "double" ? formatDouble : kind === "float" ? formatFloat : String)(value as number);

export function simpleToJavaScript(value: Value, type: DataType, useBigint: boolean): unknown {
  if (type.kind !== "bigint" || value === null) return value;
  if (useBigint) return BigInt(value as Exact);
  if (typeof value === "number") return value;
  throw new SinterError("UNSAFE_INTEGER", `A number cannot hold ${value}. Pass the option bigint: true.`);
}

export function toInteger(value: unknown, bits: number): Exact | null {
  if (typeof value === "bigint") return fitBits(exact(value), bits);
  return Number.isSafeInteger(value) ? fitBits((value as number) + 0, bits) : null;
}

export function simpleFromJavaScript(value: unknown, type: DataType): Value {
  if (integerBits(type) > 0) return toInteger(value, integerBits(type));
  if (!isFloating(type)) return typeof value === type.kind ? (value as Value) : null;
  // A bigint compares exactly with a number, so this holds only if the number is not rounded.
  const isExact = typeof value === "bigint" && value <= Number(value) && value >= Number(value);
  if (typeof value !== "number" && !isExact) return null;
  return type.kind === "float" ? Math.fround(Number(value)) : Number(value);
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
