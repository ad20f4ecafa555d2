// Numbers in their usual spelling. Each function stores the value, or returns false. It may accept less than
// src/io/text/usual-number.ts does, but never more.
import { byteAt, LETTER_E, MINUS, PLUS, ZERO } from "./ascii";
import { digitsValue, fewDigits, isUsualWhole, MOST_DIGITS, stopsOf, wholePower } from "./digits";
import { nearestDouble } from "./nearest-double";

@inline
export function readDouble(cell: usize, cellLength: u32, mark: u32, powers: usize, value: usize): bool {
  const minus = u32(byteAt(cell) === MINUS);
  const start = cell + minus;
  const length = cellLength - minus;
  if (length > 31) return false;
  const stops = stopsOf(start, length);
  const whole = ctz(stops);
  if (!isUsualWhole(start, whole, whole === length ? 15 : 18)) return false;
  let digits = digitsValue(start, whole);
  let exponent = 0;
  let isCut = false;
  let at = whole;
  if (at < length && byteAt(start + at) === mark) {
    let count = ctz(stops >> ++at);
    if (count === 0) return false;
    let from = at;
    at += count;
    if (whole + count > MOST_DIGITS) {
      // Zeros in front take no room, and digits beyond the room are dropped.
      if (digits === 0) while (from + 1 < at && byteAt(start + from) === ZERO) from++;
      count = min(at - from, digits === 0 ? MOST_DIGITS : MOST_DIGITS - whole);
      isCut = from + count < at;
    }
    digits = digits * wholePower(count) + digitsValue(start + from, count);
    exponent = i32(whole + 1 - from - count);
  }
  if (at < length) {
    if ((byteAt(start + at) | 32) !== LETTER_E) return false;
    const sign = byteAt(start + at + 1);
    at += 1 + (u32(sign === MINUS) | u32(sign === PLUS));
    if (at >= length || length - at > 3 || at + ctz(stops >> at) !== length) return false;
    const written = i32(fewDigits(start + at, length - at));
    exponent += select<i32>(-written, written, sign === MINUS);
  }
  const bits = nearestDouble(digits, exponent, isCut, powers);
  store<u64>(value, u64(bits) | (u64(minus) << 63));
  return bits >= 0;
}

/** Rounds a stored double to a float, unless it is too large. */
@inline
export function toFloat(value: usize): bool {
  store<f64>(value, f64(f32(load<f64>(value))));
  return abs(load<f64>(value)) < Infinity;
}

/** An integer, or a decimal's unscaled value, whose size is below `bound`. */
@inline
export function readExact(cell: usize, cellLength: u32, mark: u32, scale: u32, bound: f64, value: usize): bool {
  const minus = u32(byteAt(cell) === MINUS);
  const start = cell + minus;
  const length = cellLength - minus;
  if (length > 31 || scale >= MOST_DIGITS) return false;
  const stops = stopsOf(start, length);
  const whole = ctz(stops);
  if (!isUsualWhole(start, whole, MOST_DIGITS - scale)) return false;
  let digits = digitsValue(start, whole);
  if (scale > 0) digits *= wholePower(scale);
  if (whole < length) {
    const count = length - whole - 1;
    if (count - 1 >= scale || byteAt(start + whole) !== mark || ctz(stops >> (whole + 1)) !== count) return false;
    digits += digitsValue(start + whole + 1, count) * wholePower(scale - count);
  }
  store<u64>(value, (digits ^ -u64(minus)) + minus);
  return i64(digits) >= 0 && f64(i64(digits)) < bound;
}
