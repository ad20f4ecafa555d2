import { copyLiterals, copyMatch } from "./copy.js";
import { type Decompress, requireFilled } from "./decompress.js";

/** The sum of a run of 255s and the byte after it, by which LZ4 extends a length. It takes `sum / 255 + 1` bytes. */
function extension(block: Uint8Array, start: number): number {
  let at = start;
  while (at < block.length && block[at] === 255) at++;
  if (at === block.length) throw new Error("an LZ4 block ends early");
  return (at - start) * 255 + block[at];
}

/** Writes one block to `output` at `start`, and returns where it ends. Matches may reach back before `start`. */
export function decodeLz4Block(block: Uint8Array, output: Uint8Array, start = 0): number {
  let from = 0;
  let to = start;
  while (from < block.length) {
    const token = block[from++];
    let literals = token >> 4;
    if (literals === 15) {
      const more = extension(block, from);
      literals += more;
      from += Math.floor(more / 255) + 1;
    }
    if (literals > block.length - from || literals > output.length - to) throw new Error("an LZ4 literal is too long");
    copyLiterals(block, from, output, to, literals);
    from += literals;
    to += literals;
    // A block ends with literals, never with a match.
    if (from === block.length) return to;
    if (from + 2 > block.length) break;
    const distance = block[from] | (block[from + 1] << 8);
    from += 2;
    let length = (token & 15) + 4;
    if (length === 19) {
      const more = extension(block, from);
      length += more;
      from += Math.floor(more / 255) + 1;
    }
    if (distance === 0 || distance > to || length > output.length - to) throw new Error("an LZ4 match is out of range");
    copyMatch(output, to, distance, length);
    to += length;
  }
  throw new Error("an LZ4 block ends early");
}

/** Parquet's LZ4_RAW: one block and nothing else. */
export const decompressLz4Block: Decompress = (input, output) => requireFilled(output, decodeLz4Block(input, output));
