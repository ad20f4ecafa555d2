import { viewOf } from "../bytes/source.js";
import { stretchOf } from "./checked-reads.js";
import { requireFilled } from "./decompress.js";
import { decodeLz4Block } from "./lz4-block.js";
import { decompressLz4Frame, isLz4Frame } from "./lz4-frame.js";

/**
 * Writes one LZ4 block to the start of `target`, which may be longer than it needs, and returns its length, or throws.
 */
export type DecodeBlock = (block: Uint8Array, target: Uint8Array) => number;

const lengthAt = (input: Uint8Array, at: number): number => viewOf(stretchOf(input, at, 4)).getUint32(0);

/**
 * Each of Hadoop's blocks is its decompressed length and then as many chunks as fill it. A chunk is its compressed
 * length and an LZ4 block that stands alone. Lengths are big-endian.
 */
function decodeFramed(input: Uint8Array, output: Uint8Array, decodeBlock: DecodeBlock): number {
  let to = 0;
  for (let from = 0; from < input.length; ) {
    const end = to + lengthAt(input, from);
    if (end > output.length) throw new Error("an LZ4 block is too long");
    from += 4;
    while (to < end) {
      const chunk = stretchOf(input, from + 4, lengthAt(input, from));
      to += decodeBlock(chunk, output.subarray(to, end));
      from += 4 + chunk.length;
    }
  }
  return to;
}

/**
 * Parquet's LZ4. It means Hadoop's framing, but some writers have stored a bare block or an LZ4 frame under that name.
 */
export function decompressHadoopLz4(
  input: Uint8Array,
  output: Uint8Array,
  decodeBlock: DecodeBlock = decodeLz4Block,
): void {
  try {
    requireFilled(output, decodeFramed(input, output, decodeBlock));
  } catch (error) {
    if (isLz4Frame(input)) decompressLz4Frame(input, output);
    // A bare block begins with literals, whose number is in the upper half of its first byte.
    else if (input[0] >= 16) requireFilled(output, decodeBlock(input, output));
    else throw error;
  }
}
