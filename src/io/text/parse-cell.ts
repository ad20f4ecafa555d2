import { type DataType, type Exact, integerBits, isDatetime, isTime, type Value } from "../../runtime/types.js";
import { microsOfDay, timestampToDate } from "../../runtime/values/calendar.js";
import { parseMoment } from "../../runtime/values/date-spelling.js";
import { fitBits } from "../../runtime/values/exact.js";
import { plainNumeral, withoutUnit } from "../../runtime/values/number-spelling.js";
import { numeralToDecimal, parseBoolean, parseNumeral } from "../../runtime/values/parse-number.js";
import { type Placer, parseTimestamp, placerOf } from "../../runtime/values/parse-time.js";

/** The unscaled value, or null if a digit would be lost. */
function exactDecimal(text: string, precision: number, scale: number): Exact | null {
  const numeral = parseNumeral(text);
  if (!numeral) return null;
  const dropped = numeral.scale > scale ? numeral.digits.slice(scale - numeral.scale) : "";
  return /[1-9]/.test(dropped) ? null : numeralToDecimal(numeral, precision, scale);
}

function parseNumber(numeral: string, type: DataType): Value {
  if (type.kind === "double") return Number(numeral);
  if (type.kind === "float") {
    const value = Math.fround(Number(numeral));
    return Number.isFinite(value) === Number.isFinite(Number(numeral)) ? value : null;
  }
  if (type.kind === "decimal") return exactDecimal(numeral, type.precision, type.scale);
  const value = integerBits(type) > 0 ? exactDecimal(numeral, 19, 0) : null;
  return value === null ? null : fitBits(value, integerBits(type));
}

/** Spreadsheets count days from the end of 1899. */
const SERIAL_OF_1970 = 25_569;

/** Spark would take 45292 for a year. Here it is a spreadsheet's day number, and 20240101 is a date without dashes. */
function parseDigitsOrTimestamp(text: string, place: Placer | undefined): Exact | null {
  if (/^\d{8}$/.test(text)) return parseTimestamp(text.replace(/(....)(..)/, "$1-$2-"), place);
  if (!/^[+-]?\d+([.,]\d+)?$/.test(text)) return parseTimestamp(text, place);
  if (!/^\d{5}\b/.test(text)) return null;
  // The fraction is a time of day, which spreadsheets keep to the millisecond.
  const local = Math.round((Number(text.replace(",", ".")) - SERIAL_OF_1970) * 86_400_000) * 1000;
  return place ? place(local, undefined) : local;
}

/** Trimmed text as a value of `type`, or null if it is not one. `convention` is a decimal mark or a date order. */
export function parseCell(text: string, type: DataType, convention: string): Value {
  if (type.kind === "string") return text;
  if (type.kind === "boolean") return parseBoolean(text);
  if (isDatetime(type)) {
    const place = isTime(type) ? placerOf(type) : undefined;
    const micros =
      parseMoment(text, convention === "mdy" ? "mdy" : "dmy", place)?.micros ?? parseDigitsOrTimestamp(text, place);
    if (micros === null || isTime(type)) return micros;
    return microsOfDay(micros) === 0 ? timestampToDate(micros) : null;
  }
  const numeral = plainNumeral(withoutUnit(text)[0], convention === "," ? "," : ".");
  return numeral === undefined ? null : parseNumber(numeral, type);
}
