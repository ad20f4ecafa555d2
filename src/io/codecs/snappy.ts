import { readUnsigned } from "./checked-reads.js";
import { copyLiterals, copyMatch } from "./copy.js";
import { requireFilled } from "./decompress.js";

/** Checks the length that a block begins with, and returns where its elements start. */
function skipLength(input: Uint8Array, output: Uint8Array): number {
  let length = 0;
  for (let at = 0; at < Math.min(5, input.length); at++) {
    length += (input[at] & 127) * 128 ** at;
    if (input[at] < 128 && length === output.length) return at + 1;
    if (input[at] < 128) break;
  }
  throw new Error("a Snappy block has the wrong length");
}

/** One raw Snappy block, without the framing of `.sz` files. */
export function decompressSnappy(input: Uint8Array, output: Uint8Array): void {
  let from = skipLength(input, output);
  let to = 0;
  while (from < input.length) {
    const tag = input[from++];
    const kind = tag & 3;
    let length = (tag >> 2) + 1;
    if (kind === 0) {
      if (length > 60) {
        const size = length - 60;
        length = readUnsigned(input, from, size) + 1;
        from += size;
      }
      if (length > input.length - from || length > output.length - to) throw new Error("a Snappy literal is too long");
      copyLiterals(input, from, output, to, length);
      from += length;
    } else {
      const size = kind === 3 ? 4 : kind;
      if (size > input.length - from) throw new Error("a Snappy block ends early");
      let distance: number;
      if (kind === 1) {
        length = ((tag >> 2) & 7) + 4;
        distance = ((tag >> 5) << 8) | input[from];
      } else {
        distance = kind === 2 ? input[from] | (input[from + 1] << 8) : readUnsigned(input, from, 4);
      }
      if (distance === 0 || distance > to || length > output.length - to) {
        throw new Error("a Snappy match is out of range");
      }
      copyMatch(output, to, distance, length);
      from += size;
    }
    to += length;
  }
  requireFilled(output, to);
}
