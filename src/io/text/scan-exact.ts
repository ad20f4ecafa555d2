import { MICROS_PER_DAY } from "../../runtime/values/calendar.js";
import { checkedDate } from "../../runtime/values/parse-time.js";
import { COLON, MINUS, POINT, SPACE, ZERO } from "./ascii.js";
import { POWERS } from "./scan-double.js";

// Like scanDouble, each of these reads the usual spelling at `start` and returns where it ends, or -1.

/** An integer, or a decimal's unscaled value, whose size is below `bound`. `bound` is at most 2^53. */
export function scanScaled(
  bytes: Uint8Array,
  start: number,
  mark: number,
  scale: number,
  bound: number,
  values: Float64Array,
  row: number,
): number {
  const first = bytes[start] === MINUS ? start + 1 : start;
  let at = first;
  let value = 0;
  let digit = bytes[at] - ZERO;
  for (; digit >>> 0 < 10; digit = bytes[++at] - ZERO) value = value * 10 + digit;
  if (at === first || (at - first > 1 && bytes[first] === ZERO)) return -1;
  if (scale > 0) {
    let missing = scale;
    if (digit + ZERO === mark) {
      for (digit = bytes[++at] - ZERO; digit >>> 0 < 10; digit = bytes[++at] - ZERO, missing--) {
        value = value * 10 + digit;
      }
    }
    if (missing < 0 || missing > 22) return -1;
    value *= POWERS[missing];
  }
  if (value >= bound) return -1;
  values[row] = first === start ? value : 0 - value;
  return at;
}

/** The number that `count` digits spell, or NaN. */
function digitsAt(bytes: Uint8Array, start: number, count: number): number {
  let value = 0;
  for (let at = start; at < start + count; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >>> 0 > 9) return Number.NaN;
    value = value * 10 + digit;
  }
  return value;
}

/** A 64-bit integer of 16 to 19 digits, such as an id, as two words and without a BigInt. */
export function scanLong(bytes: Uint8Array, start: number, words: Int32Array, row: number): number {
  const first = bytes[start] === MINUS ? start + 1 : start;
  let end = first;
  while ((bytes[end] - ZERO) >>> 0 < 10) end++;
  if (end - first < 16 || end - first > 19 || bytes[first] === ZERO) return -1;
  // Multiplying the billions 16 bits at a time keeps every product exact.
  const billions = digitsAt(bytes, first, end - first - 9);
  const upper = Math.floor(billions / 65536) * 1e9;
  const lower = (billions & 65535) * 1e9 + (upper & 65535) * 65536 + digitsAt(bytes, end - 9, 9);
  const high = Math.floor(upper / 65536) + Math.floor(lower / 4294967296);
  if (high > 0x7fffffff) return -1;
  const low = lower | 0;
  words[2 * row] = first === start ? low : -low;
  words[2 * row + 1] = first === start ? high : low === 0 ? -high : ~high;
  return end;
}

/** Reads `2024-01-31 12:00:00`, with an optional T, up to six decimals and Z. */
export class TimestampScanner {
  /** Working out a day is the dear part, and a file holds few. */
  private readonly days = new Map<number, number>();

  scan(bytes: Uint8Array, start: number, values: Float64Array, row: number): number {
    if (bytes[start + 4] !== MINUS || bytes[start + 7] !== MINUS) return -1;
    if (bytes[start + 10] !== SPACE && bytes[start + 10] !== 84) return -1;
    if (bytes[start + 13] !== COLON || bytes[start + 16] !== COLON) return -1;
    const hour = digitsAt(bytes, start + 11, 2);
    const minute = digitsAt(bytes, start + 14, 2);
    const second = digitsAt(bytes, start + 17, 2);
    if (!(hour < 24 && minute < 60 && second < 60)) return -1;
    let at = start + 19;
    let micros = 0;
    if (bytes[at] === POINT) {
      at++;
      for (let unit = 100_000; unit >= 1 && (bytes[at] - ZERO) >>> 0 < 10; unit /= 10) {
        micros += (bytes[at++] - ZERO) * unit;
      }
    }
    const days = this.dayOf(digitsAt(bytes, start, 4), digitsAt(bytes, start + 5, 2), digitsAt(bytes, start + 8, 2));
    const value = days * MICROS_PER_DAY + ((hour * 3600 + minute * 60 + second) * 1e6 + micros);
    if (!(Math.abs(value) < 9e15)) return -1;
    values[row] = value;
    return bytes[at] === 90 ? at + 1 : at;
  }

  private dayOf(year: number, month: number, day: number): number {
    const key = year * 10000 + month * 100 + day;
    if (Number.isNaN(key)) return key;
    let days = this.days.get(key);
    if (days === undefined) {
      days = checkedDate(year, month, day) ?? Number.NaN;
      this.days.set(key, days);
    }
    return days;
  }
}
