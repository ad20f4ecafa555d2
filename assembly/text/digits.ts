import { byteAt, nonDigits, ZERO } from "./ascii";

/** The most digits that 64 bits always hold. */
export const MOST_DIGITS: u32 = 19;

const POWERS = memory.data<u64>([
  1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000, 1000000000, 10000000000, 100000000000, 1000000000000,
  10000000000000, 100000000000000, 1000000000000000, 10000000000000000, 100000000000000000, 1000000000000000000,
  10000000000000000000,
]);

/** Up to 10^19. */
@inline
export function wholePower(exponent: u32): u64 {
  return load<u64>(POWERS + 8 * exponent);
}

/** A bit for each byte of a cell that is not a digit, and one for its end. The length is below 32. */
@inline
export function stopsOf(start: usize, length: u32): u32 {
  return nonDigits(start) | (nonDigits(start + 16) << 16) | (1 << length);
}

/** Whether `count` digits are some, and at most `most`, and have no leading zero. */
@inline
export function isUsualWhole(start: usize, count: u32, most: u32): bool {
  return count - 1 < most && select<u32>(count, 1, byteAt(start) === ZERO) === 1;
}

/** The number that one to eight digits spell. Three multiplications join them in twos, fours and eights. */
@inline
export function fewDigits(start: usize, count: u32): u64 {
  const digits = (load<u64>(start) << u64(64 - 8 * count)) & 0x0f0f0f0f0f0f0f0f;
  const pairs = ((digits * 0x0a01) >> 8) & 0x00ff00ff00ff00ff;
  const fours = ((pairs * 0x00640001) >> 16) & 0x0000ffff0000ffff;
  return (fours * 0x0000271000000001) >> 32;
}

/** The number that one to 19 digits spell. */
@inline
export function digitsValue(start: usize, count: u32): u64 {
  if (count <= 8) return fewDigits(start, count);
  // No branch on the count here: it changes from row to row among doubles that are written in full.
  const middle = min<u32>(count - 8, 8);
  const head = count - 8 - middle;
  const upper = select<u64>(fewDigits(start, head), 0, head !== 0) * 100000000 + fewDigits(start + head, middle);
  return upper * 100000000 + fewDigits(start + count - 8, 8);
}
