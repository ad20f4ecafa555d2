export const TAB: u32 = 9;
export const LINE_FEED: u32 = 10;
export const RETURN: u32 = 13;
export const SPACE: u32 = 32;
export const QUOTE: u32 = 34;
export const PLUS: u32 = 43;
export const COMMA: u32 = 44;
export const MINUS: u32 = 45;
export const POINT: u32 = 46;
export const ZERO: u32 = 48;
export const COLON: u32 = 58;
export const BACKSLASH: u32 = 92;
export const LETTER_E: u32 = 101;

// @inline
export function byteAt(at: usize): u32 {
  return u32(load<u8>(at));
}

// @inline
export function isLineEnd(byte: u32): bool {
  return byte === LINE_FEED || byte === RETURN;
}

/** Marks the bytes that equal `byte`. */
// @inline
export function matches(bytes: v128, byte: u32): v128 {
  return i8x16.eq(bytes, i8x16.splat(i8(byte)));
}

/** A bit for each of the 16 bytes from `at` that is not a digit. The sum brings the digits to the top of the range. */
// @inline
export function nonDigits(at: usize): u32 {
  return u32(i8x16.bitmask(i8x16.gt_s(i8x16.splat(0x76), i8x16.add(v128.load(at), i8x16.splat(0x46)))));
}

/** The first address from `start` that does not hold a digit. A window ends with one. */
// @inline
export function digitsEnd(start: usize): usize {
  let at = start;
  let bits = nonDigits(at);
  while (bits === 0) {
    at += 16;
    bits = nonDigits(at);
  }
  return at + ctz(bits);
}
