/** The range of src/io/text/powers-of-ten.ts. No value within it is subnormal or infinite. */
const MOST_EXPONENT = 280;

/** The powers of ten that a double holds exactly. */
const EXACT_POWERS = memory.data<f64>([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
  1e21, 1e22,
]);

@inline
export function exactPower(exponent: u32): f64 {
  return load<f64>(8 * exponent, EXACT_POWERS);
}

/** The upper half of a product of 128 bits. */
@inline
function multiplyHigh(a: u64, b: u64): u64 {
  const first = (a >> 32) * u64(u32(b)) + ((u64(u32(a)) * u64(u32(b))) >> 32);
  const second = u64(u32(a)) * (b >> 32) + u64(u32(first));
  return (a >> 32) * (b >> 32) + (first >> 32) + (second >> 32);
}

/**
 * The bits of the double nearest to `digits` × 10^`exponent`, or -1 if they are in doubt. `isCut` says that more digits
 * followed the first 19. `powers` has the first 64 bits of each power of ten.
 */
@inline
export function nearestDouble(digits: u64, exponent: i32, isCut: bool, powers: usize): i64 {
  // If both operands are exact, the one rounding is the right one (Clinger, 1990).
  if (digits >> 53 === 0 && u32(-exponent) <= 22) {
    return reinterpret<i64>(f64(i64(digits)) / exactPower(-exponent));
  }
  if (digits === 0) return 0;
  if (u32(exponent + MOST_EXPONENT) > u32(2 * MOST_EXPONENT)) return -1;
  // The method of Eisel and Lemire (2021), with one product. That is short of the truth by under 2 units, and by up to 16
  // more if digits were cut. So it rounds as the truth does, unless it is that close below a midpoint.
  const zeros = clz(digits);
  const product = multiplyHigh(digits << zeros, load<u64>(powers + 8 * u32(exponent + MOST_EXPONENT)));
  const dropped = 10 + (product >> 63);
  const half = u64(1) << (dropped - 1);
  if (half - (product & (2 * half - 1)) <= select<u64>(17, 1, isCut)) return -1;
  // 217706 / 2^16 is the logarithm of 10 to base 2. The mantissa's top bit, and any carry, add to the exponent.
  const binaryExponent = i64((exponent * 217706) >> 16) + i64(dropped - zeros) + 1075;
  return (binaryExponent << 52) + i64(((product >> (dropped - 1)) + 1) >> 1);
}
