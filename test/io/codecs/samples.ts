// Compressed bytes for the codecs' tests, in the formats that Node 20 cannot write.
import { readFileSync } from "node:fs";

export const littleEndian = (value: number, size: number) =>
  Array.from({ length: size }, (_, index) => Math.floor(value / 256 ** index) % 256);
export const bigEndian = (value: number) => littleEndian(value, 4).reverse();
export const ascii = (text: string) => [...Buffer.from(text)];

/** Six frames by the reference encoder, from fixtures/codecs/make.py. */
export const ZSTD_FRAMES = {
  bytes: readFileSync(new URL("../fixtures/codecs/frames.zst", import.meta.url)),
  length: 600_000,
  sha256: "16921a2c5867e378729442b8825a9fa9478d2da4a2b85997dd050675d5467213",
};

export const ZSTD_MARK = [0x28, 0xb5, 0x2f, 0xfd];

export function zstdBlock(kind: "raw" | "repeated" | "compressed", content: number[], size = content.length) {
  return [...littleEndian(size * 8 + ["raw", "repeated", "compressed"].indexOf(kind) * 2, 3), ...content];
}

/** A frame that does not state its length. */
export function zstdFrame(blocks: number[][], windowLog = 17, checksum?: number) {
  const marked = blocks.map(([first, ...rest], index) => [index === blocks.length - 1 ? first | 1 : first, ...rest]);
  const [flags, end] = checksum === undefined ? [0, []] : [4, littleEndian(checksum, 4)];
  return Uint8Array.from([...ZSTD_MARK, flags, (windowLog - 10) << 3, ...marked.flat(), ...end]);
}

export const zstdRun = (byte: number, blocks: number) =>
  Array.from({ length: blocks }, () => zstdBlock("repeated", [byte], 1 << 17));

/**
 * A block of one match of 131 bytes. Each table has one symbol, so the stream is just the offset with its top bit, and
 * then 7 bits of the length. These put the offset at the last bit of a byte.
 */
export function zstdMatch(distance: number) {
  const width = 31 - Math.clz32(distance + 3);
  const stream = littleEndian((distance + 3) * 128, ((width + 7) >> 3) + 1);
  return zstdBlock("compressed", [0, 1, 0x54, 0, width, 43, ...stream]);
}
