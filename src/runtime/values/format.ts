import type { DataType, Exact, Value } from "../types.js";
import { civilDate, MICROS_PER_SECOND, microsOfDay, timestampToDate } from "./calendar.js";
import { formatDouble, formatFloat } from "./format-number.js";
import { toLocal } from "./zone.js";

export const padded = (value: number, width: number): string => String(value).padStart(width, "0");

export function formatDecimal(unscaled: Exact, scale: number): string {
  if (scale === 0) return String(unscaled);
  const digits = String(unscaled < 0 ? -unscaled : unscaled).padStart(scale + 1, "0");
  return `${unscaled < 0 ? "-" : ""}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

function formatDate(days: number): string {
  const { year, month, day } = civilDate(days);
  return `${year < 0 ? "-" : year > 9999 ? "+" : ""}${padded(Math.abs(year), 4)}-${padded(month, 2)}-${padded(day, 2)}`;
}

function formatTimestamp(micros: Exact): string {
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
      return formatTimestamp(type.zone ? toLocal(value as Exact, type.zone) : (value as Exact));
    case "timestamp_ntz":
      return formatTimestamp(value as Exact);
    case "array":
      return `[${(value as Value[]).map((item) => formatValue(item, type.element)).join(", ")}]`;
    default:
      return String(value);
  }
}
