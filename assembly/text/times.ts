// Dates and timestamps in their usual spelling. Each function stores the value, or returns false. It may accept less than
// src/io/text/usual-time.ts does, but never more.
import { byteAt, COLON, digitsEnd, MINUS, PLUS, POINT, SPACE } from "./ascii";
import { fewDigits, wholePower } from "./digits";

const LETTER_T: u32 = 84;
const LETTER_Z: u32 = 90;
const UTC: u32 = 0x435455;
const INVALID = i32.MIN_VALUE;
/** The days of a common year before each month, and in all. */
const DAYS_BEFORE = memory.data<u16>([0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365]);

/**
 * Whether eight bytes fit a form, once they are XORed with it. The form has a zero digit wherever any digit may be, and
 * `fixed` marks its other bytes.
 */
@inline
function fitsForm(differences: u64, fixed: u64): bool {
  return (((differences | (differences + 0x0606060606060606)) & 0xf0f0f0f0f0f0f0f0) | (differences & fixed)) === 0;
}

/** The number that the digits in two bytes of a word spell. */
@inline
function pairIn(digits: u64, byte: u64): u32 {
  return u32((digits * 10 + (digits >> 8)) >> (8 * byte)) & 255;
}

/** The number that two digits spell, or one above 9,999. */
@inline
function pairAt(at: usize): u32 {
  const digits = u64(load<u16>(at)) ^ 0x3030;
  return fitsForm(digits, 0) ? pairIn(digits, 0) : 10000;
}

/** The days since 1970 of the ten bytes at `start`. */
@inline
function daysAt(start: usize): i32 {
  // 0000-00-
  const digits = load<u64>(start) ^ 0x2d30302d30303030;
  const year: u32 = 100 * pairIn(digits, 0) + pairIn(digits, 2);
  const month = pairIn(digits, 5);
  if (!fitsForm(digits, 0xff0000ff00000000) || month - 1 >= 12 || year === 0) return INVALID;
  const day = pairAt(start + 8);
  const before = u32(load<u16>(DAYS_BEFORE + 2 * month - 2));
  if (day - 1 >= u32(load<u16>(DAYS_BEFORE + 2 * month)) - before) {
    if (month !== 2 || day !== 29 || year % 4 !== 0 || (year % 100 === 0 && year % 400 !== 0)) return INVALID;
  }
  // The latest year whose February is over.
  const past = year - u32(month <= 2);
  return i32(365 * year + past / 4 - past / 100 + past / 400 + before + day) - 719528;
}

@inline
export function readDate(start: usize, length: u32, value: usize): bool {
  const days = length === 10 ? daysAt(start) : INVALID;
  store<i64>(value, days);
  return days !== INVALID;
}

/** `Z`, `UTC`, `+01`, `+0100` or `+01:00`, perhaps after a space, in minutes. */
@inline
function zoneMinutes(from: usize, end: usize): i32 {
  const start = from + usize(byteAt(from) === SPACE);
  const length = end - start;
  const sign = byteAt(start);
  if (length === 1 ? sign === LETTER_Z : length === 3 && (load<u32>(start) & 0xffffff) === UTC) return 0;
  if (sign !== PLUS && sign !== MINUS) return INVALID;
  if (length !== 3 && length !== 5 && !(length === 6 && byteAt(start + 3) === COLON)) return INVALID;
  const minute = length === 3 ? 0 : pairAt(end - 2);
  const minutes = i32(60 * pairAt(start + 1) + minute);
  return minute >= 60 || minutes > 18 * 60 ? INVALID : sign === MINUS ? -minutes : minutes;
}

@inline
export function readTimestamp(start: usize, length: u32, value: usize): bool {
  const days = length === 10 || length >= 16 ? daysAt(start) : INVALID;
  // Within the centuries that a double holds exactly.
  if (u32(days + 104000) > 208000) return false;
  let micros = i64(days) * 86400000000;
  if (length > 10) {
    if (byteAt(start + 10) !== SPACE && byteAt(start + 10) !== LETTER_T) return false;
    const end = start + length;
    const hasSeconds = length >= 19 && byteAt(start + 16) === COLON;
    // 00:00:00
    const digits = (load<u64>(start, 11) ^ 0x30303a30303a3030) & (hasSeconds ? u64.MAX_VALUE : 0xffffffffff);
    const hour = pairIn(digits, 0);
    const minute = pairIn(digits, 3);
    const second = pairIn(digits, 6);
    if (!fitsForm(digits, 0x0000ff0000ff0000) || hour >= 24 || minute >= 60 || second >= 60) return false;
    micros += i64(3600 * hour + 60 * minute + second) * 1000000;
    let at = start + (hasSeconds ? 19 : 16);
    if (at < end && hasSeconds && byteAt(at) === POINT) {
      const fraction = at + 1;
      at = min(digitsEnd(fraction), end);
      if (at === fraction) return false;
      const count = min<u32>(u32(at - fraction), 6);
      micros += i64(fewDigits(fraction, count) * wholePower(6 - count));
    }
    if (at < end) {
      const minutes = zoneMinutes(at, end);
      if (minutes === INVALID) return false;
      micros -= i64(minutes) * 60000000;
    }
  }
  store<i64>(value, micros);
  return true;
}
