import { ByteCursor } from "./thrift.js";

/** The `width` bits, at most 32, that begin `bit` bits after `start`. Bytes past the end count as zeros. */
export function bitsAt(bytes: Uint8Array, start: number, bit: number, width: number): number {
  const at = start + (bit >>> 3);
  const shift = bit & 7;
  const word = bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
  return ((word >>> shift) | (shift === 0 ? 0 : bytes[at + 4] << (32 - shift))) & (width === 32 ? -1 : ~(-1 << width));
}

/** Parquet's mix of repeated and bit-packed runs. */
export function readHybrid(bytes: Uint8Array, width: number, count: number): Int32Array {
  if (!(width <= 32)) throw new Error("a bit width is above 32");
  const output = new Int32Array(count);
  const cursor = new ByteCursor(bytes);
  for (let done = 0; done < count && width > 0; ) {
    const header = cursor.natural();
    const isPacked = header % 2 === 1;
    const run = Math.min(count - done, Math.floor(header / 2) * (isPacked ? 8 : 1));
    const { at } = cursor;
    cursor.at += Math.ceil(((isPacked ? run : 1) * width) / 8);
    if (cursor.at > bytes.length) throw new Error("a run of values ends early");
    if (!isPacked) output.fill(bitsAt(bytes, at, 0, 8 * (cursor.at - at)), done, done + run);
    else for (let next = 0; next < run; next++) output[done + next] = bitsAt(bytes, at, next * width, width);
    done += run;
  }
  return output;
}

/** Whether one-bit levels are a single run of `count` ones, as they are in a page without NULLs. */
export function isAllOnes(bytes: Uint8Array, count: number): boolean {
  const cursor = new ByteCursor(bytes);
  const header = cursor.natural();
  return header % 2 === 0 && header / 2 >= count && bytes[cursor.at] === 1;
}

/** The levels of a page, of which none may be above `most`. */
export function readLevels(bytes: Uint8Array, most: number, count: number): Int32Array {
  const levels = readHybrid(bytes, 32 - Math.clz32(most), count);
  for (let at = 0; at < count; at++) if (levels[at] > most) throw new Error("a level is out of range");
  return levels;
}

/**
 * One-bit levels that say which of these are `most`, as one bit-packed run. They are written into what `take` gives.
 */
export function oneBitLevels(levels: Int32Array, most: number, take: (length: number) => Uint8Array): Uint8Array {
  const header: number[] = [];
  const length = (levels.length + 7) >> 3;
  for (let rest = 2 * length + 1; rest > 0; rest >>>= 7) header.push((rest & 127) | (rest > 127 ? 128 : 0));
  const bytes = take(header.length + length).fill(0);
  bytes.set(header);
  for (let at = 0; at < levels.length; at++) bytes[header.length + (at >> 3)] |= +(levels[at] === most) << (at & 7);
  return bytes;
}
