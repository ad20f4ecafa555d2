// Dates and times as `formatValue` spells them. Each function appends one, or returns false to leave it to `formatValue`.
import { civilDate, MICROS_PER_DAY, MICROS_PER_SECOND } from "../../../runtime/values/calendar.js";
import type { ByteBuffer } from "../byte-buffer.js";
import { appendDigits, putDigits, trimZeros } from "./digits.js";

const SPACE = 0x20;
const HYPHEN = 0x2d;
const POINT = 0x2e;
const COLON = 0x3a;

/** A mark, and two digits. */
function appendPart(mark: number, value: number, out: ByteBuffer): void {
  out.reserve(3);
  out.bytes[out.length] = mark;
  putDigits(out.view, out.length + 1, value, 2);
  out.length += 3;
}

export function appendDate(days: number, out: ByteBuffer): boolean {
  const { year, month, day } = civilDate(days);
  if (year < 0 || year > 9999) return false;
  appendDigits(year, 4, out);
  appendPart(HYPHEN, month, out);
  appendPart(HYPHEN, day, out);
  return true;
}

export function appendTimestamp(micros: number, out: ByteBuffer): boolean {
  if (!Number.isSafeInteger(micros)) return false;
  const days = Math.floor(micros / MICROS_PER_DAY);
  const time = micros - days * MICROS_PER_DAY;
  const seconds = (time / MICROS_PER_SECOND) | 0;
  const fraction = (time - seconds * MICROS_PER_SECOND) | 0;
  // Every safe timestamp has a year of four digits.
  appendDate(days | 0, out);
  appendPart(SPACE, (seconds / 3600) | 0, out);
  appendPart(COLON, ((seconds / 60) | 0) % 60, out);
  appendPart(COLON, seconds % 60, out);
  if (fraction === 0) return true;
  out.appendByte(POINT);
  appendDigits(fraction, 6, out);
  trimZeros(out);
  return true;
}
