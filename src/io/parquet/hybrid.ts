import { readVarInt } from "hyparquet/src/thrift.js";
import { viewOf } from "../bytes/source.js";

/** The `width` bits, at most 32, that begin `bit` bits after `start`. Bytes past the end count as zeros. */
export function bitsAt(bytes: Uint8Array, start: number, bit: number, width: number): number {
  const at = start + (bit >>> 3);
  const shift = bit & 7;
  const word = bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
  return ((word >>> shift) | (shift === 0 ? 0 : bytes[at + 4] << (32 - shift))) & (width === 32 ? -1 : ~(-1 << width));
}

function unpack(bytes: Uint8Array, start: number, width: number, output: Int32Array, from: number, to: number): void {
  const mask = ~(-1 << width);
  const view = viewOf(bytes);
  // One 32-bit read holds any value of up to 25 bits, wherever in a byte it starts.
  const quick = width > 25 ? from : Math.min(to, from + Math.floor(((bytes.length - start - 4) * 8) / width));
  let index = from;
  let at = start;
  let bit = 0;
  for (; index < quick; index++) {
    output[index] = (view.getInt32(at, true) >>> bit) & mask;
    bit += width;
    at += bit >> 3;
    bit &= 7;
  }
  for (; index < to; index++, bit += width) output[index] = bitsAt(bytes, at, bit, width);
}

/** Parquet's mix of repeated and bit-packed runs. hyparquet's reader takes a byte at a time, and stops at 24 bits. */
export function readHybrid(bytes: Uint8Array, width: number, count: number): Int32Array {
  if (width > 32) throw new Error("a bit width is above 32");
  const output = new Int32Array(count);
  const reader = { view: viewOf(bytes), offset: 0 };
  for (let done = 0; done < count && width > 0; ) {
    const header = readVarInt(reader);
    const run = Math.min(count - done, header & 1 ? (header >>> 1) * 8 : header >>> 1);
    if (reader.offset + Math.ceil(((header & 1 ? run : 1) * width) / 8) > bytes.length) {
      throw new Error("a run of values ends early");
    }
    if (header & 1) {
      unpack(bytes, reader.offset, width, output, done, done + run);
      reader.offset += (header >>> 1) * width;
    } else {
      let value = 0;
      for (let shift = 0; shift < width; shift += 8) value |= bytes[reader.offset++] << shift;
      output.fill(value, done, done + run);
    }
    done += run;
  }
  return output;
}

/** Whether one-bit levels are a single run of `count` ones, as they are in a page without NULLs. */
export function isAllOnes(bytes: Uint8Array, count: number): boolean {
  const reader = { view: viewOf(bytes), offset: 0 };
  const header = count > 0 ? readVarInt(reader) : 0;
  return count === 0 || ((header & 1) === 0 && header >>> 1 >= count && bytes[reader.offset] === 1);
}
