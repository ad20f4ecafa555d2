import { hasMark, viewOf } from "../bytes/source.js";

/** Appends one block to `output` at `start`, and returns where it ends. Matches may reach into earlier blocks. */
function decodeBlock(block: Uint8Array, output: Uint8Array, start: number): number {
  let from = 0;
  let to = start;
  const extended = (nibble: number): number => {
    let length = nibble;
    for (let more = nibble === 15; more; more = block[from++] === 255) length += block[from];
    if (!(to + length <= output.length)) throw new Error("an LZ4 block is too long");
    return length;
  };
  while (from < block.length) {
    const token = block[from++];
    for (let count = extended(token >> 4); count > 0; count--) output[to++] = block[from++];
    if (from >= block.length) break;
    const distance = block[from++] | (block[from++] << 8);
    if (distance === 0 || distance > to) throw new Error("an LZ4 match is out of range");
    for (let count = extended(token & 15) + 4; count > 0; count--, to++) output[to] = output[to - distance];
  }
  if (from > block.length) throw new Error("an LZ4 block ends early");
  return to;
}

/** The LZ4 frame format, the default of Feather files. Parquet's codecs read only blocks that stand alone. */
export function decodeLz4Frame(frame: Uint8Array, length: number): Uint8Array {
  if (!hasMark(frame, "\x04\x22\x4d\x18")) throw new Error("an LZ4 frame lacks its mark");
  const view = viewOf(frame);
  const flags = frame[4];
  const output = new Uint8Array(length);
  let from = 7 + (flags & 8) + (flags & 1 ? 4 : 0);
  let to = 0;
  for (let header = view.getInt32(from, true); header !== 0; header = view.getInt32(from, true)) {
    const block = frame.subarray(from + 4, from + 4 + (header & 0x7fffffff));
    if (header < 0) output.set(block, to);
    to = header < 0 ? to + block.length : decodeBlock(block, output, to);
    from += 4 + block.length + (flags & 16 ? 4 : 0);
  }
  if (to !== length) throw new Error("an LZ4 frame has the wrong length");
  return output;
}
