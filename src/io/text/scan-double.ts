import { MINUS, PLUS, ZERO } from "./ascii.js";
import { decodeUtf8 } from "./byte-dictionary.js";

/** The powers of ten that a double holds exactly. */
export const POWERS = [
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
  1e21, 1e22,
];

/** Below these, one more digit, or four, leave an integer under 2^53. */
const ROOM_FOR_ONE = 9e14;
const ROOM_FOR_FOUR = 9e11;

/** `a * b - product` exactly, where `product` is the rounded `a * b` (Dekker, 1971). */
function productError(a: number, b: number, product: number): number {
  const aSplit = 134217729 * a;
  const aHigh = aSplit - (aSplit - a);
  const bSplit = 134217729 * b;
  const bHigh = bSplit - (bSplit - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/** The whole numeral through the engine's parser, for the few that arithmetic cannot settle. */
const parseSlowly = (bytes: Uint8Array, start: number, end: number): number =>
  Number(decodeUtf8(bytes, start, end).replace(",", "."));

/**
 * Reads a plain numeral at `start` into `values[row]`, correctly rounded, and returns where it ends. Returns -1 for
 * anything else, and for what may be an identifier: a leading zero, or an integer of 16 digits or more.
 * The buffer must go on for four bytes after the numeral.
 */
export function scanDouble(
  bytes: Uint8Array,
  view: DataView,
  start: number,
  mark: number,
  values: Float64Array,
  row: number,
): number {
  const first = bytes[start] === MINUS ? start + 1 : start;
  let at = first;
  let head = 0;
  let digit = bytes[at] - ZERO;
  while (digit >>> 0 < 10) {
    head = head * 10 + digit;
    digit = bytes[++at] - ZERO;
  }
  if (at === first || head >= ROOM_FOR_ONE || (at - first > 1 && bytes[first] === ZERO)) return -1;

  // The digits are head × 10^tailDigits + tail.
  let tail = 0;
  let tailDigits = 0;
  let scale = 0;
  if (digit + ZERO === mark) {
    const fraction = ++at;
    while (head < ROOM_FOR_FOUR) {
      // Four digits a step: a byte is a digit if neither subtracting 48 nor then adding 118 sets its top bit.
      const four = (view.getInt32(at, true) - 0x30303030) | 0;
      if (((four | (four + 0x76767676)) & 0x80808080) !== 0) break;
      const pairs = (Math.imul(four, 10) + (four >> 8)) & 0x00ff00ff;
      head = head * 10000 + ((pairs & 255) * 100 + (pairs >> 16));
      at += 4;
    }
    for (digit = bytes[at] - ZERO; digit >>> 0 < 10; digit = bytes[++at] - ZERO) {
      if (head < ROOM_FOR_ONE) head = head * 10 + digit;
      else if (++tailDigits < 9) tail = tail * 10 + digit;
    }
    scale = at - fraction;
    if (scale === 0) return -1;
  }
  if (((digit + ZERO) | 32) === 101) {
    const sign = bytes[++at];
    if (sign === MINUS || sign === PLUS) at++;
    const digits = at;
    let exponent = 0;
    for (digit = bytes[at] - ZERO; digit >>> 0 < 10; digit = bytes[++at] - ZERO) exponent = exponent * 10 + digit;
    if (at === digits || at - digits > 3) return -1;
    scale += sign === MINUS ? exponent : -exponent;
  }

  let value: number;
  if (scale > 22 || scale < (tailDigits === 0 ? -22 : 0) || tailDigits > 8) {
    value = parseSlowly(bytes, first, at);
  } else if (tailDigits === 0) {
    // Both operands are exact, so the one rounding is the right one (Clinger, 1990).
    value = scale < 0 ? head * POWERS[-scale] : head / POWERS[scale];
  } else {
    // The digits are high + low exactly. The quotient's correction is good to about 50 bits, so the sum is rightly
    // rounded unless a far larger nudge to the correction would change it.
    const high = head * POWERS[tailDigits];
    const low = productError(head, POWERS[tailDigits], high) + tail;
    const power = POWERS[scale];
    const quotient = high / power;
    const back = quotient * power;
    const correction = (high - back - productError(quotient, power, back) + low) / power;
    value = quotient + correction * (1 + 1e-13);
    if (value !== quotient + correction * (1 - 1e-13)) value = parseSlowly(bytes, first, at);
  }
  values[row] = first === start ? value : -value;
  return at;
}
