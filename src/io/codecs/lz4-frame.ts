import { hasMark } from "../bytes/source.js";
import { readUnsigned, stretchOf } from "./checked-reads.js";
import { requireFilled } from "./decompress.js";
import { decodeLz4Block } from "./lz4-block.js";
import { xxh32 } from "./xxh32.js";

const HAS_DICTIONARY = 1;
const HAS_CONTENT_CHECKSUM = 4;
const HAS_CONTENT_SIZE = 8;
const HAS_BLOCK_CHECKSUMS = 16;
/** The top bit of a block's header says that the block is not compressed. */
const IS_STORED = 2 ** 31;

export const isLz4Frame = (input: Uint8Array): boolean => hasMark(input, "\x04\x22\x4d\x18");

/** Returns the position after the checksum. */
function verify(bytes: Uint8Array, frame: Uint8Array, at: number): number {
  if (readUnsigned(frame, at, 4) !== xxh32(bytes)) throw new Error("an LZ4 frame fails its checksum");
  return at + 4;
}

/** One frame of the LZ4 frame format, the default of Feather files. Its blocks may refer to earlier ones. */
export function decompressLz4Frame(frame: Uint8Array, output: Uint8Array): void {
  if (!isLz4Frame(frame)) throw new Error("an LZ4 frame lacks its mark");
  const flags = frame[4];
  if (flags >> 6 !== 1 || flags & HAS_DICTIONARY) throw new Error("an LZ4 frame has an unknown version or dictionary");
  let from = flags & HAS_CONTENT_SIZE ? 15 : 7;
  if (frame[from - 1] !== ((xxh32(frame.subarray(4, from - 1)) >> 8) & 255)) {
    throw new Error("an LZ4 frame's header fails its checksum");
  }
  let to = 0;
  for (;;) {
    const header = readUnsigned(frame, from, 4);
    from += 4;
    if (header === 0) break;
    const block = stretchOf(frame, from, header % IS_STORED);
    from += block.length;
    if (flags & HAS_BLOCK_CHECKSUMS) from = verify(block, frame, from);
    if (header < IS_STORED) {
      to = decodeLz4Block(block, output, to);
    } else {
      if (block.length > output.length - to) throw new Error("an LZ4 block is too long");
      output.set(block, to);
      to += block.length;
    }
  }
  requireFilled(output, to);
  if (flags & HAS_CONTENT_CHECKSUM) verify(output, frame, from);
}
