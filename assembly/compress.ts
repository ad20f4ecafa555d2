// Compresses with Snappy, by the greedy search of its reference implementation.
import { copyWide, firstDifference } from "./bytes";

const TABLE_BITS = 14;
/** No match starts in the last bytes, so that a load of four stays inside the input. */
const MARGIN = 4;

@inline
function putLiteral(out: usize, from: usize, length: u32): usize {
  let at = out + 1;
  if (length <= 60) store<u8>(out, (length - 1) << 2);
  else {
    const width: u32 = length <= 256 ? 1 : 2;
    store<u8>(out, (59 + width) << 2);
    store<u16>(at, length - 1);
    at += width;
  }
  copyWide(at, from, length);
  return at + length;
}

@inline
function putMatch(out: usize, distance: u32, length: u32): usize {
  let at = out;
  let rest = length;
  while (rest > 64) {
    // The last part must have at least four bytes.
    const part: u32 = rest >= 68 ? 64 : 60;
    store<u32>(at, 2 | ((part - 1) << 2) | (distance << 8));
    at += 3;
    rest -= part;
  }
  const isShort = u32(rest < 12) & u32(distance < 2048);
  const tag = select<u32>(1 | ((rest - 4) << 2) | ((distance >> 8) << 5), 2 | ((rest - 1) << 2), isShort);
  store<u32>(at, tag | (distance << 8));
  return at + 3 - isShort;
}

/**
 * Writes the elements for at most 65,536 bytes, without the length that starts a block, and returns their size. That is
 * at most 32 bytes and a sixth more than the input. `table` is room for 32 KiB.
 */
export function encodeSnappy(input: usize, length: u32, output: usize, table: usize): u32 {
  memory.fill(table, 0, 2 << TABLE_BITS);
  let out = output;
  let written: u32 = 0;
  // The step grows with the misses, so that bytes which do not compress pass quickly.
  let misses: u32 = 32;
  for (let at: u32 = 1; at + MARGIN <= length; ) {
    const word = load<u32>(input + at);
    const cell = table + 2 * ((word * 0x1e35a7bd) >> (32 - TABLE_BITS));
    const earlier = u32(load<u16>(cell));
    store<u16>(cell, at);
    if (load<u32>(input + earlier) !== word) {
      at += misses++ >> 5;
      continue;
    }
    if (at > written) out = putLiteral(out, input + written, at - written);
    const matched = min(firstDifference(input + at, input + earlier, length - at), length - at);
    out = putMatch(out, at - earlier, matched);
    at += matched;
    written = at;
    misses = 32;
  }
  if (written < length) out = putLiteral(out, input + written, length - written);
  return u32(out - output);
}
