// Most numbers are at most 16 bytes of digits, perhaps with a decimal mark. These functions read them in a third of the
// instructions that numbers.ts takes, and accept less.
import { byteAt, MINUS, nonDigits, splat, ZERO } from "./ascii";
import { isUsualWhole, wholePower } from "./digits";
import { exactPower } from "./nearest-double";

/** From `16 - n` on: a mask of the first n bytes. */
const MASKS = memory.data<u64>([u64.MAX_VALUE, u64.MAX_VALUE, 0, 0]);
/** From `n` on: the shuffle that moves the first n bytes to the end, with zeros before them. */
const TO_END = memory.data<u64>([u64.MAX_VALUE, u64.MAX_VALUE, 0x0706050403020100, 0x0f0e0d0c0b0a0908]);
/** The factors that join digits in twos, fours and eights. */
const TWOS = memory.data<u16>([0x0a01, 0x0a01, 0x0a01, 0x0a01, 0x0a01, 0x0a01, 0x0a01, 0x0a01]);
const FOURS = memory.data<u16>([100, 1, 100, 1, 100, 1, 100, 1]);
const EIGHTS = memory.data<u16>([10000, 1, 10000, 1, 10000, 1, 10000, 1]);

/** The number that `whole` digits spell together with `fraction` more, which come after one other byte. */
@inline
function joinedDigits(start: usize, whole: u32, fraction: u32): u64 {
  const text = v128.bitselect(v128.load(start), v128.load(start, 1), v128.load(16 - whole, MASKS));
  const digits = i8x16.swizzle(i8x16.sub(text, splat(ZERO)), v128.load(whole + fraction, TO_END));
  const fours = i32x4.dot_i16x8_s(i16x8.shr_u(i16x8.mul(digits, v128.load(TWOS)), 8), v128.load(FOURS));
  const eights = u64(i64x2.extract_lane(i32x4.dot_i16x8_s(i16x8.narrow_i32x4_s(fours, fours), v128.load(EIGHTS)), 0));
  return u64(u32(eights)) * 100000000 + (eights >> 32);
}

/** Stores a double or, if `isExact`, an unscaled value below `bound`. `scale` is at most 17. */
@inline
export function readShort(
  isExact: bool,
  cell: usize,
  cellLength: u32,
  mark: u32,
  scale: u32,
  bound: u64,
  value: usize,
): bool {
  const minus = u32(byteAt(cell) === MINUS);
  const start = cell + minus;
  const length = cellLength - minus;
  if (length > 16) return false;
  const stops = nonDigits(start) | (1 << length);
  const whole = ctz(stops);
  if (!isUsualWhole(start, whole, isExact ? 18 - scale : 15)) return false;
  let fraction: u32 = 0;
  if (whole < length) {
    fraction = length - whole - 1;
    if (fraction - 1 >= (isExact ? scale : 16)) return false;
    if (ctz(stops & (stops - 1)) !== length) return false;
    if (byteAt(start + whole) !== mark) return false;
  }
  let digits = joinedDigits(start, whole, fraction);
  if (!isExact) {
    store<u64>(value, reinterpret<u64>(f64(i64(digits)) / exactPower(fraction)) | (u64(minus) << 63));
    return true;
  }
  if (scale > 0) digits *= wholePower(scale - fraction);
  store<u64>(value, (digits ^ -u64(minus)) + minus);
  return digits < bound;
}
