import { highHalf, lowHalf } from "../../runtime/values/exact.js";
import { bitsAt } from "./hybrid.js";
import type { ByteCursor } from "./thrift.js";

/** A 64-bit integer whose lowest bit is its sign. */
function readSigned(cursor: ByteCursor): bigint {
  let value = 0n;
  for (let shift = 0n, byte = 128; byte > 127; shift += 7n) {
    if (shift > 63n) throw new Error("a number is too long");
    byte = cursor.byte();
    value |= BigInt(byte & 127) << shift;
  }
  const bits = BigInt.asUintN(64, value);
  return (bits >> 1n) ^ -(bits & 1n);
}

/**
 * DELTA_BINARY_PACKED integers as one or two words each. Sums are taken in 32-bit halves, to avoid bigints. Leaves the
 * cursor after them.
 */
export function readDeltas(cursor: ByteCursor, count: number, wordsPerValue: number): Int32Array {
  const page = cursor.bytes;
  const [blockSize, miniblocks, total] = [cursor.natural(), cursor.natural(), cursor.natural()];
  const miniblockSize = blockSize / miniblocks;
  if (total < count || !(miniblocks > 0 && miniblockSize > 0 && miniblockSize % 8 === 0)) {
    throw new Error("a page of deltas has a wrong header");
  }
  const words = new Int32Array(wordsPerValue * count);
  const first = readSigned(cursor);
  let [low, high] = [lowHalf(first), highHalf(first)];
  words.set([low, high].slice(0, wordsPerValue));
  for (let index = 1; index < count; ) {
    const least = readSigned(cursor);
    const [leastLow, leastHigh] = [lowHalf(least) >>> 0, highHalf(least)];
    const widths = cursor.at;
    cursor.at += miniblocks;
    for (let miniblock = 0; miniblock < miniblocks && index < count; miniblock++) {
      const width = page[widths + miniblock];
      const start = cursor.at;
      const end = Math.min(count, index + miniblockSize);
      if (!(width <= 64) || start + ((end - index) * width) / 8 > page.length) throw new Error("a page ends early");
      for (let bit = 0; index < end; index++, bit += width) {
        const sum = (low >>> 0) + leastLow + (bitsAt(page, start, bit, Math.min(width, 32)) >>> 0);
        const upper = width > 32 ? bitsAt(page, start, bit + 32, width - 32) : 0;
        low = sum | 0;
        high = (high + leastHigh + upper + Math.floor(sum / 4294967296)) | 0;
        words[wordsPerValue * index] = low;
        if (wordsPerValue === 2) words[2 * index + 1] = high;
      }
      cursor.at += (miniblockSize * width) / 8;
    }
  }
  return words;
}
