// Snappy and LZ4. Both copy 16 bytes or more at a time, and so write into the slack behind the output.
import { copyWide } from "./bytes";

/** Copies a match, which may overlap what it writes. */
@inline
function copyMatch(out: usize, distance: u32, length: u32): void {
  if (distance >= 16) copyWide(out, out - distance, length);
  else {
    // Each step doubles the stretch that repeats.
    const from = out - distance;
    let done: u32 = 0;
    for (; done + distance < 16 && done < length; done += distance) v128.store(out + done, v128.load(from));
    if (done < length) copyWide(out + done, from, length - done);
  }
}

/** For each of Snappy's tags: its length, and above that the high bits of its distance. Filled at first use. */
const TAGS = memory.data(2 * 256, 2);
/** By a tag's kind: which of the bytes after it hold the distance. */
const DISTANCE_MASKS = memory.data<u32>([0, 0xff, 0xffff, 0xffffffff]);

function fillTags(): void {
  for (let tag: u32 = 0; tag < 256; tag++)
    store<u16>(TAGS + 2 * tag, (tag & 3) === 1 ? (((tag >> 2) & 7) + 4) | ((tag >> 5) << 8) : (tag >> 2) + 1);
}

/** False unless the block is sound, and fills exactly `size` bytes. */
export function decodeSnappy(input: usize, length: u32, output: usize, size: u32): bool {
  if (load<u16>(TAGS) === 0) fillTags();
  const end = input + length;
  const outEnd = output + size;
  let at = input;
  let declared: u64 = 0;
  for (let shift: u64 = 0; ; shift += 7) {
    if (shift > 28) return false;
    declared |= u64(load<u8>(at) & 127) << shift;
    if (load<u8>(at++) < 128) break;
  }
  if (declared !== u64(size)) return false;
  let out = output;
  // Each turn takes a literal, if there is one, and a match. In pages of numbers the two alternate, so that the branches
  // are predicted. A short one is copied before its bounds are checked, which the slack allows.
  while (at < end && out < outEnd) {
    let tag = u32(load<u8>(at));
    if ((tag & 3) === 0) {
      let count = (tag >> 2) + 1;
      at++;
      if (count <= 16) v128.store(out, v128.load(at));
      else {
        if (count > 60) {
          const width = count - 60;
          count = (load<u32>(at) & (u32.MAX_VALUE >> (32 - 8 * width))) + 1;
          at += width;
        }
        if (at > end || count === 0 || count > u32(end - at) || count > u32(outEnd - out)) return false;
        if (count > 256) memory.copy(out, at, count);
        else copyWide(out, at, count);
      }
      at += count;
      out += count;
      tag = u32(load<u8>(at));
      if ((tag & 3) === 0 || at >= end) continue;
    }

    const kind = tag & 3;
    const entry = u32(load<u16>(TAGS + 2 * tag));
    const count = entry & 255;
    const distance = (entry & 0x700) + (load<u32>(at, 1) & load<u32>(DISTANCE_MASKS + 4 * kind));
    if (distance - 1 >= u32(out - output)) return false;
    if (count <= min(distance, 16) && kind !== 3) {
      v128.store(out, v128.load(out - distance));
      at += kind + 1;
    } else {
      if (out + count > outEnd) return false;
      copyMatch(out, distance, count);
      at += kind === 3 ? 5 : kind + 1;
    }
    out += count;
  }
  return at === end && out === outEnd;
}

/** The length of the block's contents, or -1 if it is not sound or they are longer than `capacity`. */
export function decodeLz4(input: usize, length: u32, output: usize, capacity: u32): i32 {
  const end = input + length;
  const outEnd = output + capacity;
  let out = output;
  for (let at = input; at < end; ) {
    const token = u32(load<u8>(at++));
    let count = token >> 4;
    for (let more = count === 15; more; more = load<u8>(at++) === 255) {
      if (at >= end || count > capacity) return -1;
      count += load<u8>(at);
    }
    if (count > u32(end - at) || count > u32(outEnd - out)) return -1;
    copyWide(out, at, count);
    at += count;
    out += count;
    if (at === end) return i32(out - output);
    if (at + 2 > end) return -1;
    const distance = u32(load<u16>(at));
    at += 2;
    count = (token & 15) + 4;
    for (let more = count === 19; more; more = load<u8>(at++) === 255) {
      if (at >= end || count > capacity) return -1;
      count += load<u8>(at);
    }
    if (distance === 0 || distance > u32(out - output) || count > u32(outEnd - out)) return -1;
    copyMatch(out, distance, count);
    out += count;
  }
  return -1;
}
