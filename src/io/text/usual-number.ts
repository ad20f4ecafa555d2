// Numbers in their usual spelling, which has no leading zero, plus sign or thousands separator. `mark` is the byte of
// the decimal mark. assembly/text/numbers.ts may accept less than these functions do, but never more.
import { digitsEnd, MINUS, PLUS, ZERO } from "./ascii.js";
import { decodeUtf8 } from "./byte-dictionary.js";

const HALF = 2 ** 32;
const LETTER_E = 101;
/** The powers of ten that a double holds exactly. */
const POWERS = /* @__PURE__ */ Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));

/** Where the digits before the mark end, or -1 if there are none or they have a leading zero, as a code does. */
function wholeEnd(bytes: Uint8Array, first: number, end: number): number {
  const at = digitsEnd(bytes, first, end);
  return at === first || (at - first > 1 && bytes[first] === ZERO) ? -1 : at;
}

/** `value` with more digits behind it. */
function withDigits(value: number, bytes: Uint8Array, start: number, end: number): number {
  let all = value;
  for (let at = start; at < end; at++) all = all * 10 + (bytes[at] - ZERO);
  return all;
}

/** Sets `values[row]`, correctly rounded. An integer of more than 15 digits is not usual, as it may be an id. */
export function readUsualDouble(
  bytes: Uint8Array,
  start: number,
  end: number,
  mark: number,
  values: Float64Array,
  row: number,
): boolean {
  const first = bytes[start] === MINUS ? start + 1 : start;
  let at = wholeEnd(bytes, first, end);
  if (at < 0 || at - first > (at === end ? 15 : 18)) return false;
  let digits = withDigits(0, bytes, first, at);
  let exponent = 0;
  if (at < end && bytes[at] === mark) {
    const fraction = at + 1;
    at = digitsEnd(bytes, fraction, end);
    if (at === fraction) return false;
    digits = withDigits(digits, bytes, fraction, at);
    exponent = fraction - at;
  }
  if (at < end) {
    const sign = bytes[at + 1];
    const from = sign === MINUS || sign === PLUS ? at + 2 : at + 1;
    if ((bytes[at] | 32) !== LETTER_E || from >= end || end - from > 3 || digitsEnd(bytes, from, end) < end)
      return false;
    exponent += (sign === MINUS ? -1 : 1) * withDigits(0, bytes, from, end);
  }
  // If both operands are exact, the one rounding is the right one (Clinger, 1990).
  if (digits >= 2 ** 53 || Math.abs(exponent) > 22) digits = Number(decodeUtf8(bytes, first, end).replace(",", "."));
  else digits = exponent < 0 ? digits / POWERS[-exponent] : digits * POWERS[exponent];
  values[row] = first === start ? digits : -digits;
  return true;
}

/** Sets a row of 64-bit `words` to an integer, or a decimal's unscaled value, whose size is below `bound`. */
export function readUsualExact(
  bytes: Uint8Array,
  start: number,
  end: number,
  mark: number,
  scale: number,
  bound: number,
  words: Int32Array,
  row: number,
): boolean {
  const first = bytes[start] === MINUS ? start + 1 : start;
  const point = wholeEnd(bytes, first, end);
  if (point < 0) return false;
  const last = point + scale;
  if (
    point < end &&
    (bytes[point] !== mark || scale === 0 || end > last + 1 || digitsEnd(bytes, point + 1, end) < end)
  ) {
    return false;
  }
  let low = 0;
  let high = 0;
  for (let at = first; at <= last; at++) {
    if (at === point) continue;
    low = low * 10 + (at < end ? bytes[at] - ZERO : 0);
    if (low < HALF && high === 0) continue;
    high = high * 10 + Math.floor(low / HALF);
    low >>>= 0;
  }
  if (high * HALF + low >= bound) return false;
  words[2 * row] = first === start ? low : -low;
  words[2 * row + 1] = first === start ? high : low === 0 ? -high : ~high;
  return true;
}
