// Numbers as `formatValue` spells them. Each function appends one, or returns false to leave it to `formatValue`.
import { formatDouble } from "../../../runtime/values/format-number.js";
import type { ByteBuffer } from "../byte-buffer.js";
import { appendDigits, appendWhole, insertPoint, trimZeros } from "./digits.js";

const MINUS = 0x2d;
const HALF = 2 ** 32;
const MILLION = 1e6;
const POWERS_OF_TEN = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11];

/** With the seven digits before the point, these make the fifteen that a double always tells apart. */
const SHORT_FRACTION_DIGITS = 8;
/** Nine digits tell all floats apart, and two zeros may precede them. */
const MOST_FLOAT_FRACTION_DIGITS = 11;

export function appendAscii(text: string, out: ByteBuffer): boolean {
  out.reserve(text.length);
  const { bytes, length } = out;
  for (let at = 0; at < text.length; at++) bytes[length + at] = text.charCodeAt(at);
  out.length += text.length;
  return true;
}

export const appendInteger = (value: number, out: ByteBuffer): boolean => appendDecimal(value, 0, out);

export function appendDecimal(unscaled: number, scale: number, out: ByteBuffer): boolean {
  if (Number.isNaN(unscaled)) return false;
  if (unscaled < 0) out.appendByte(MINUS);
  appendWhole(Math.abs(unscaled), scale + 1, out);
  if (scale > 0) insertPoint(scale, out);
  return true;
}

/** A 64-bit integer, by long division of its halves, which needs no bigint. */
export function appendHalves(low: number, high: number, out: ByteBuffer): boolean {
  if (high === low >> 31) return appendInteger(low, out);
  if (high < 0) out.appendByte(MINUS);
  const lower = (high < 0 ? -low : low) >>> 0;
  const upper = high < 0 ? -high - Number(low !== 0) : high;
  const upperMillions = Math.floor(upper / MILLION);
  const rest = (upper - upperMillions * MILLION) * HALF + lower;
  const restMillions = Math.floor(rest / MILLION);
  appendWhole(upperMillions * HALF + restMillions, 1, out);
  appendDigits((rest - restMillions * MILLION) | 0, 6, out);
  return true;
}

/** Whether Java spells a number of this size with no exponent. */
const isOrdinary = (size: number): boolean => size >= 1e-3 && size < 1e7;

export function appendDouble(value: number, out: ByteBuffer): boolean {
  if (value === 0) return appendAscii(1 / value < 0 ? "-0.0" : "0.0", out);
  if (!Number.isFinite(value)) return false;
  if (!isOrdinary(Math.abs(value))) return appendAscii(formatDouble(value), out);
  const power = POWERS_OF_TEN[SHORT_FRACTION_DIGITS];
  const scaled = Math.round(value * power);
  if (scaled / power !== value) return appendAscii(String(value), out);
  appendDecimal(scaled, SHORT_FRACTION_DIGITS, out);
  trimZeros(out);
  return true;
}

/** Takes the fewest digits that give the float back. A float times these powers of ten is exact in a double. */
export function appendFloat(value: number, out: ByteBuffer): boolean {
  if (value === 0) return appendDouble(value, out);
  if (!isOrdinary(Math.abs(value))) return false;
  for (let digits = 1; digits <= MOST_FLOAT_FRACTION_DIGITS; digits++) {
    const scaled = Math.sign(value) * Math.round(Math.abs(value) * POWERS_OF_TEN[digits]);
    if (Math.fround(scaled / POWERS_OF_TEN[digits]) === value) return appendDecimal(scaled, digits, out);
  }
  return false;
}
