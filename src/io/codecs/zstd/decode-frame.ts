// Zstandard in JavaScript, for hosts that forbid WebAssembly. fzstd, the library for this, misreads matches from
// 64 MiB back or more, ignores checksums, and gives bytes for frames that the reference decoder refuses.
import { readUnsigned } from "../checked-reads.js";
import { BLOCK_BYTES, type DecodeFrame } from "./frames.js";
import type { HuffmanTable } from "./huffman.js";
import { readLiterals } from "./literals.js";
import { newHistory, runSequences } from "./sequences.js";
import { xxh64 } from "./xxh64.js";

export const decodeFrame: DecodeFrame = ({ bytes, blocks, hasChecksum }, target) => {
  const history = newHistory();
  let huffman: HuffmanTable | undefined;
  let to = 0;
  for (const { kind, start, size } of blocks) {
    if (kind === "compressed") {
      const block = bytes.subarray(start, start + size);
      const { literals, length, table } = readLiterals(block, huffman);
      huffman = table;
      to = runSequences(block.subarray(length), literals, history, target.subarray(0, to + BLOCK_BYTES), to);
      continue;
    }
    if (size > target.length - to) throw new Error("a Zstandard block is too long");
    if (kind === "raw") target.set(bytes.subarray(start, start + size), to);
    else target.fill(bytes[start], to, to + size);
    to += size;
  }
  if (hasChecksum && readUnsigned(bytes, bytes.length - 4, 4) !== Number(xxh64(target.subarray(0, to)) & 0xffffffffn)) {
    throw new Error("a Zstandard frame fails its checksum");
  }
  return to;
};
