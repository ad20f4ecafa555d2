import { CompressionType, getCompressionCodec, setCompressionCodec, type Table, tableFromIPC } from "@uwdata/flechette";
import { type Decompress, decompressorFor } from "../codecs/index.js";
import type { Message } from "./messages.js";

/** flechette makes values of every dictionary, used or not, and without these fails at any that a number cannot hold. */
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

/** flechette keeps its codecs in one registry. They are lent to it for one call, and a program's own are left alone. */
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
