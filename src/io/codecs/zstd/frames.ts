// The outline of Zstandard data, as in RFC 8878: frames of blocks. Every decoder is given one whole frame at a time,
// because some versions of node:zlib stop after the first, and take one that is cut short.
import { readUnsigned, stretchOf } from "../checked-reads.js";
import { requireFilled } from "../decompress.js";

const FRAME_MARK = 0xfd2fb528;
/** The last four bits of a skippable frame's mark are free. */
const SKIPPABLE_MARK = 0x184d2a5;
const BLOCK_KINDS = ["raw", "repeated", "compressed"] as const;
/** The most that a block takes, and the most that it decompresses to. */
export const BLOCK_BYTES = 1 << 17;

export interface Block {
  readonly kind: (typeof BLOCK_KINDS)[number];
  /** Where its content starts in the frame. */
  readonly start: number;
  /** The length of its content, or for a repeated byte the number of repeats. */
  readonly size: number;
}

export interface ZstdFrame {
  readonly bytes: Uint8Array;
  readonly blocks: readonly Block[];
  readonly contentSize: number | undefined;
  /** Whether its last four bytes are a checksum of the content. */
  readonly hasChecksum: boolean;
}

/** Writes a frame's content to the start of `target` and returns its length, or throws. */
export type DecodeFrame = (frame: ZstdFrame, target: Uint8Array) => number;

/** The frame that `input` begins with. */
function readFrame(input: Uint8Array): ZstdFrame {
  const flags = readUnsigned(input, 4, 1);
  if (flags & 8) throw new Error("a Zstandard frame has an unknown flag");
  const isSingleSegment = (flags & 32) !== 0;
  const hasChecksum = (flags & 4) !== 0;
  let at = isSingleSegment ? 5 : 6;
  const dictionaryBytes = [0, 1, 2, 4][flags & 3];
  if (readUnsigned(input, at, dictionaryBytes) !== 0) throw new Error("a Zstandard frame needs a dictionary");
  at += dictionaryBytes;
  const sizeBytes = [isSingleSegment ? 1 : 0, 2, 4, 8][flags >> 6];
  const contentSize = sizeBytes === 0 ? undefined : readUnsigned(input, at, sizeBytes) + (sizeBytes === 2 ? 256 : 0);
  at += sizeBytes;

  const blocks: Block[] = [];
  for (let isLast = false; !isLast; ) {
    const header = readUnsigned(input, at, 3);
    const kind = BLOCK_KINDS.at((header >> 1) & 3);
    const size = header >> 3;
    if (!kind || size > BLOCK_BYTES) throw new Error("a Zstandard block has a bad header");
    blocks.push({ kind, start: at + 3, size });
    at += 3 + (kind === "repeated" ? 1 : size);
    isLast = (header & 1) === 1;
  }
  return { bytes: stretchOf(input, 0, hasChecksum ? at + 4 : at), blocks, contentSize, hasChecksum };
}

export function decompressFrames(input: Uint8Array, output: Uint8Array, decodeFrame: DecodeFrame): void {
  let to = 0;
  for (let from = 0; from < input.length; ) {
    const mark = readUnsigned(input, from, 4);
    if (mark >>> 4 === SKIPPABLE_MARK) {
      from += stretchOf(input, from, 8 + readUnsigned(input, from + 4, 4)).length;
      continue;
    }
    if (mark !== FRAME_MARK) throw new Error("a Zstandard frame lacks its mark");
    const frame = readFrame(input.subarray(from));
    const { contentSize, blocks } = frame;
    const length = decodeFrame(frame, output.subarray(to, to + (contentSize ?? blocks.length * BLOCK_BYTES)));
    if (length !== (contentSize ?? length)) throw new Error("a Zstandard frame has the wrong length");
    from += frame.bytes.length;
    to += length;
  }
  requireFilled(output, to);
}
