// Whole numbers from 0 up, as decimal digits.
import type { ByteBuffer } from "../byte-buffer.js";

const ZERO = 0x30;
const POINT = 0x2e;
const BILLION = 1e9;

/** The two digits of each number below 100. They halve the divisions. */
const PAIRS = /* @__PURE__ */ new Uint16Array(100).map(
  (_, pair) => (ZERO + Math.floor(pair / 10)) | ((ZERO + (pair % 10)) << 8),
);

/** Writes the last `count` digits of a value below 2^31, with zeros in front if it has fewer. */
export function putDigits(view: DataView, start: number, value: number, count: number): void {
  let rest = value | 0;
  let at = start + count;
  for (; at - start >= 2; at -= 2) {
    const hundreds = (rest / 100) | 0;
    view.setUint16(at - 2, PAIRS[rest - 100 * hundreds], true);
    rest = hundreds;
  }
  if (at > start) view.setUint8(start, ZERO + rest);
}

/** As `putDigits`. */
export function appendDigits(value: number, count: number, out: ByteBuffer): void {
  out.reserve(count);
  putDigits(out.view, out.length, value, count);
  out.length += count;
}

/** For a value below a billion. */
function digitCount(value: number): number {
  if (value < 1e4) return value < 100 ? (value < 10 ? 1 : 2) : value < 1e3 ? 3 : 4;
  if (value < 1e6) return value < 1e5 ? 5 : 6;
  return value < 1e7 ? 7 : value < 1e8 ? 8 : 9;
}

/** A safe integer, with zeros in front up to `leastCount` digits. */
export function appendWhole(value: number, leastCount: number, out: ByteBuffer): void {
  if (value < BILLION) appendDigits(value | 0, Math.max(digitCount(value), leastCount), out);
  else {
    const billions = Math.floor(value / BILLION) | 0;
    appendDigits(billions, Math.max(digitCount(billions), leastCount - 9), out);
    appendDigits((value - billions * BILLION) | 0, 9, out);
  }
}

/** Puts a point before the last `count` digits. */
export function insertPoint(count: number, out: ByteBuffer): void {
  out.reserve(1);
  const { bytes } = out;
  const point = out.length - count;
  for (let at = out.length; at > point; at--) bytes[at] = bytes[at - 1];
  bytes[point] = POINT;
  out.length++;
}

/** Drops the zeros at the end of a fraction, but not its first digit. */
export function trimZeros(out: ByteBuffer): void {
  const { bytes } = out;
  while (bytes[out.length - 1] === ZERO && bytes[out.length - 2] !== POINT) out.length--;
}
