import { CompressionType, getCompressionCodec, setCompressionCodec, type Table, tableFromIPC } from "@uwdata/flechette";
import { type Decompress, decompressorFor } from "../codecs/index.js";
import type { Message } from "./messages.js";

/** flechette decodes every dictionary, used or not. Without these it fails at a value that a number cannot hold. */
const EXACT_VALUES = { useBigInt: true, useDecimalInt: true, useBigIntTimestamp: true };

const CODECS = [
  { type: CompressionType.LZ4_FRAME, load: async () => (await import("../codecs/lz4-frame.js")).decompressLz4Frame },
  { type: CompressionType.ZSTD, load: () => decompressorFor("ZSTD") },
] as const;

const flechetteCodec = (decompress: Decompress): Parameters<typeof setCompressionCodec>[1] => ({
  decode(bytes, length) {
    const buffer = new Uint8Array(length);
    decompress(bytes, buffer);
    return buffer;
  },
  encode: (bytes) => bytes,
});

/**
 * Decodes messages with flechette, which has one global registry of codecs. Ours are registered only for this call, and
 * never in place of one that the program registered.
 */
export async function decodeMessages(messages: readonly Message[]): Promise<Table> {
  const used = CODECS.filter(({ type }) => messages.some((each) => each.kind !== "schema" && each.codec === type));
  const loaded = await Promise.all(used.map(async ({ type, load }) => ({ type, decompress: await load() })));
  const lent = loaded.filter(({ type }) => !getCompressionCodec(type));
  for (const { type, decompress } of lent) setCompressionCodec(type, flechetteCodec(decompress));
  try {
    return tableFromIPC(
      messages.map(({ bytes }) => bytes),
      EXACT_VALUES,
    );
  } finally {
    for (const { type } of lent) setCompressionCodec(type, null as never);
  }
}
