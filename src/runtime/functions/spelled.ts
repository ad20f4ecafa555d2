// Reads a file's strings by the spelling that its reader noted.

import type { DataType, Spelling, Value } from "../types.js";
import { isDatetime, isTime } from "../types.js";
import { timestampToDate } from "../values/calendar.js";
import { isZeroDate, parseMoment } from "../values/date-spelling.js";
import { plainNumeral, withoutUnit } from "../values/number-spelling.js";
import { parseBoolean, parseDecimal, parseInteger } from "../values/parse-number.js";
import { placerOf } from "../values/parse-time.js";

/** What may mean NULL in a column that is not text. */
export const isUsualNull = (text: string): boolean =>
  /^(na|n\/a|#n\/a|<na>|null|\(null\)|none|nil|nat|\\n)$/i.test(text);

/** Null if the text stands for no value. */
export function presentText(text: string): string | null {
  const trimmed = text.trim();
  return trimmed === "" || isUsualNull(trimmed) || isZeroDate(trimmed) ? null : text;
}

/** The text of each element of a JSON array whose brackets match. */
export function listElements(text: string): string[] {
  const elements: string[] = [];
  for (let at = 0, start = 1, depth = 0, isInString = false; at < text.length; at++) {
    const character = text[at];
    if (character === "\\") at++;
    else if (character === '"') isInString = !isInString;
    else if (isInString) continue;
    else if (character === "[" || character === "{") depth++;
    else if (character === "," ? depth === 1 : (character === "]" || character === "}") && --depth === 0) {
      const element = text.slice(start, at).trim();
      if (element) elements.push(element);
      start = at + 1;
    }
  }
  return elements;
}

function readList(text: string, element: DataType): Value {
  const values: Value[] = [];
  for (const token of listElements(text)) {
    let inner = token;
    try {
      if (token[0] === '"') inner = JSON.parse(token);
    } catch {
      return null;
    }
    const isNull = token === "null" || (element.kind !== "string" && presentText(inner) === null);
    const value = isNull ? null : element.kind === "string" ? inner : readSpelled(inner, element, ".");
    if (value === null && !isNull) return null;
    values.push(value);
  }
  return values;
}

/** Null if the text is not a value of the type. */
export function readSpelled(given: string, type: DataType, convention: Spelling["convention"]): Value {
  const text = given.trim();
  if (type.kind === "array") return text[0] === "[" ? readList(text, type.element) : null;
  if (type.kind === "boolean") return parseBoolean(text);
  if (isDatetime(type)) {
    const micros =
      parseMoment(text, convention === "mdy" ? "mdy" : "dmy", isTime(type) ? placerOf(type) : undefined)?.micros ??
      null;
    return micros === null || isTime(type) ? micros : timestampToDate(micros);
  }
  const numeral = plainNumeral(withoutUnit(text)[0], convention === "," ? "," : ".");
  if (numeral === undefined) return null;
  if (type.kind === "decimal") return parseDecimal(numeral, type.precision, type.scale);
  return type.kind === "bigint" ? parseInteger(numeral, 64, false) : Number(numeral);
}
