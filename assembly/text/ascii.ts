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

@inline
export function byteAt(at: usize): u32 {
  return u32(load<u8>(at));
}

@inline
export function isLineEnd(byte: u32): bool {
  return byte === LINE_FEED || byte === RETURN;
}

/** Every byte, in order. */
const BYTES = memory.data<u64>([
  0x0706050403020100, 0x0f0e0d0c0b0a0908, 0x1716151413121110, 0x1f1e1d1c1b1a1918, 0x2726252423222120,
  0x2f2e2d2c2b2a2928, 0x3736353433323130, 0x3f3e3d3c3b3a3938, 0x4746454443424140, 0x4f4e4d4c4b4a4948,
  0x5756555453525150, 0x5f5e5d5c5b5a5958, 0x6766656463626160, 0x6f6e6d6c6b6a6968, 0x7776757473727170,
  0x7f7e7d7c7b7a7978, 0x8786858483828180, 0x8f8e8d8c8b8a8988, 0x9796959493929190, 0x9f9e9d9c9b9a9998,
  0xa7a6a5a4a3a2a1a0, 0xafaeadacabaaa9a8, 0xb7b6b5b4b3b2b1b0, 0xbfbebdbcbbbab9b8, 0xc7c6c5c4c3c2c1c0,
  0xcfcecdcccbcac9c8, 0xd7d6d5d4d3d2d1d0, 0xdfdedddcdbdad9d8, 0xe7e6e5e4e3e2e1e0, 0xefeeedecebeae9e8,
  0xf7f6f5f4f3f2f1f0, 0xfffefdfcfbfaf9f8,
]);

/** Sixteen copies of a byte. V8 takes three instructions to build a constant, at each use, but only one to load this. */
@inline
export function splat(byte: u32): v128 {
  return v128.load8_splat(BYTES + byte);
}

/** Marks the bytes that equal `byte`. */
@inline
export function matches(bytes: v128, byte: u32): v128 {
  return i8x16.eq(bytes, splat(byte));
}

/** A bit for each of the 16 bytes from `at` that is not a digit. The sum brings the digits to the top of the range. */
@inline
export function nonDigits(at: usize): u32 {
  return u32(i8x16.bitmask(i8x16.gt_s(splat(0x76), i8x16.add(v128.load(at), splat(0x46)))));
}

/** The first address from `start` that does not hold a digit. A window ends with one. */
@inline
export function digitsEnd(start: usize): usize {
  let at = start;
  let bits = nonDigits(at);
  while (bits === 0) {
    at += 16;
    bits = nonDigits(at);
  }
  return at + ctz(bits);
}
