/** Copies 16 bytes a step, and so reads and writes up to 16 beyond the end. The source may not be just behind the target. */
@inline
export function copyWide(to: usize, from: usize, length: u32): void {
  let at: u32 = 0;
  do {
    v128.store(to + at, v128.load(from + at));
    at += 16;
  } while (at < length);
}

/** The offset of the first byte in which two stretches differ, or at least `length` if there is none. */
@inline
export function firstDifference(a: usize, b: usize, length: u32): u32 {
  let at: u32 = 0;
  do {
    const bits = i8x16.bitmask(i8x16.ne(v128.load(a + at), v128.load(b + at)));
    if (bits !== 0) return at + ctz(bits);
    at += 16;
  } while (at < length);
  return length;
}

@inline
export function areEqual(a: usize, b: usize, length: u32): bool {
  return firstDifference(a, b, length) >= length;
}

export function isAscii(start: usize, end: usize): bool {
  let bits = i8x16.splat(0);
  let at = start;
  for (; at + 32 <= end; at += 32) bits = v128.or(bits, v128.or(v128.load(at), v128.load(at, 16)));
  const tail = u32(i8x16.bitmask(v128.load(at))) | (u32(i8x16.bitmask(v128.load(at, 16))) << 16);
  return i8x16.bitmask(bits) === 0 && (tail & ((1 << u32(end - at)) - 1)) === 0;
}

/** As strict as `TextDecoder`: no overlong form, no surrogate, and nothing above U+10FFFF. */
export function isUtf8(start: usize, end: usize): bool {
  for (let at = start; at < end; ) {
    const first = u32(load<u8>(at));
    if (first < 128) {
      at += ctz(i8x16.bitmask(v128.load(at)) | 0x10000);
      continue;
    }
    const width: u32 = first < 0xe0 ? 2 : first < 0xf0 ? 3 : 4;
    if (first < 0xc2 || first > 0xf4 || at + width > end) return false;
    const second = u32(load<u8>(at, 1));
    if (second < u32(first === 0xe0 ? 0xa0 : first === 0xf0 ? 0x90 : 0x80)) return false;
    if (second > u32(first === 0xed ? 0x9f : first === 0xf4 ? 0x8f : 0xbf)) return false;
    for (let next: u32 = 2; next < width; next++) if ((load<u8>(at + next) & 0xc0) !== 0x80) return false;
    at += width;
  }
  return true;
}
