// Dates and timestamps in their usual spelling, which is ISO 8601's. Anything else gives NaN. assembly/text/times.ts
// may accept less than these functions do, but never more.
import { MICROS_PER_DAY } from "../../runtime/values/calendar.js";
import { checkedDate } from "../../runtime/values/parse-time.js";
import { hasMark } from "../bytes/source.js";
import { COLON, digitsEnd, isDigit, MINUS, PLUS, POINT, SPACE, ZERO } from "./ascii.js";

const LETTER_T = 84;
const LETTER_Z = 90;

/** The number that two digits spell, if it is below `bound`. */
function pairAt(bytes: Uint8Array, at: number, bound = 100): number {
  const value = 10 * (bytes[at] - ZERO) + (bytes[at + 1] - ZERO);
  return isDigit(bytes[at]) && isDigit(bytes[at + 1]) && value < bound ? value : Number.NaN;
}

/** `2024-01-31`, in days. */
export function usualDate(bytes: Uint8Array, start: number, end: number): number {
  if (end - start !== 10 || bytes[start + 4] !== MINUS || bytes[start + 7] !== MINUS) return Number.NaN;
  const year = 100 * pairAt(bytes, start) + pairAt(bytes, start + 2);
  const month = pairAt(bytes, start + 5);
  const day = pairAt(bytes, start + 8);
  return Number.isNaN(year + month + day) ? Number.NaN : (checkedDate(year, month, day) ?? Number.NaN);
}

/** `Z`, `UTC`, `+01`, `+0100` or `+01:00`, perhaps after a space, in minutes. */
function zoneMinutes(bytes: Uint8Array, from: number, end: number): number {
  const start = bytes[from] === SPACE ? from + 1 : from;
  const length = end - start;
  const sign = bytes[start];
  if (length === 1 ? sign === LETTER_Z : length === 3 && sign > MINUS && hasMark(bytes, "UTC", start)) return 0;
  if (sign !== PLUS && sign !== MINUS) return Number.NaN;
  if (length !== 3 && length !== 5 && !(length === 6 && bytes[start + 3] === COLON)) return Number.NaN;
  const minutes = 60 * pairAt(bytes, start + 1) + (length === 3 ? 0 : pairAt(bytes, end - 2, 60));
  return minutes > 18 * 60 ? Number.NaN : sign === MINUS ? -minutes : minutes;
}

/** `12:00`, then optionally seconds, their fraction and a zone, in microseconds since midnight in UTC. */
function timeOfDay(bytes: Uint8Array, start: number, end: number): number {
  if (end - start < 5 || bytes[start + 2] !== COLON) return Number.NaN;
  let micros = (60 * pairAt(bytes, start, 24) + pairAt(bytes, start + 3, 60)) * 60e6;
  let at = start + 5;
  if (end - at >= 3 && bytes[at] === COLON) {
    micros += pairAt(bytes, at + 1, 60) * 1e6;
    at += 3;
    if (end - at >= 2 && bytes[at] === POINT && isDigit(bytes[at + 1])) {
      const stop = digitsEnd(bytes, ++at, end);
      for (let unit = 100_000; unit >= 1 && at < stop; unit /= 10) micros += (bytes[at++] - ZERO) * unit;
      at = stop;
    }
  }
  return at === end ? micros : micros - zoneMinutes(bytes, at, end) * 60e6;
}

/** A date, then optionally a space or T and a time, in microseconds. Only the centuries that a double holds exactly. */
export function usualTimestamp(bytes: Uint8Array, start: number, end: number): number {
  if (end - start < 10) return Number.NaN;
  let micros = usualDate(bytes, start, start + 10) * MICROS_PER_DAY;
  if (end - start > 10 && !Number.isNaN(micros)) {
    const separator = bytes[start + 10];
    micros += separator === SPACE || separator === LETTER_T ? timeOfDay(bytes, start + 11, end) : Number.NaN;
  }
  return Math.abs(micros) < 9e15 ? micros : Number.NaN;
}

/** The offset that a timestamp in its usual spelling ends with, in microseconds. NaN if it has none. */
export function writtenOffset(bytes: Uint8Array, start: number, end: number): number {
  let at = start + "2024-01-31 12:00".length;
  while (at < end && (isDigit(bytes[at]) || bytes[at] === COLON || bytes[at] === POINT)) at++;
  return at < end ? zoneMinutes(bytes, at, end) * 60e6 : Number.NaN;
}
