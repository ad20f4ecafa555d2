import { readVarInt, readZigZagBigInt } from "hyparquet/src/thrift.js";
import { highHalf, lowHalf } from "../../runtime/values/exact.js";
import { viewOf } from "../bytes/source.js";
import { bitsAt } from "./hybrid.js";

/**
 * DELTA_BINARY_PACKED integers as one or two words each. Sums are taken in two halves: hyparquet makes BigInts for
 * every 64-bit value, and misreads a 32-bit page that DuckDB starts with an unsigned value above 2^31.
 */
export function readDeltas(page: Uint8Array, count: number, wordsPerValue: number): Int32Array {
  const reader = { view: viewOf(page), offset: 0 };
  const [blockSize, miniblocks, total] = [readVarInt(reader), readVarInt(reader), readVarInt(reader)];
  const miniblockSize = blockSize / miniblocks;
  if (total < count || !(miniblocks > 0 && miniblockSize > 0 && miniblockSize % 8 === 0)) {
    throw new Error("a page of deltas has a wrong header");
  }
  const words = new Int32Array(wordsPerValue * count);
  const first = readZigZagBigInt(reader);
  let [low, high] = [lowHalf(first), highHalf(first)];
  words.set([low, high].slice(0, wordsPerValue));
  for (let index = 1; index < count; ) {
    const least = readZigZagBigInt(reader);
    const [leastLow, leastHigh] = [lowHalf(least) >>> 0, highHalf(least)];
    const widths = reader.offset;
    reader.offset += miniblocks;
    for (let miniblock = 0; miniblock < miniblocks && index < count; miniblock++) {
      const width = page[widths + miniblock];
      const start = reader.offset;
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
      reader.offset += (miniblockSize * width) / 8;
    }
  }
  return words;
}
