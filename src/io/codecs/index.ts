import { SinterError } from "../../runtime/errors.js";
import type { Decompress } from "./decompress.js";

export type { Decompress };
export type Codec = "SNAPPY" | "GZIP" | "ZSTD" | "BROTLI" | "LZ4" | "LZ4_RAW";

const LOADERS: Readonly<Record<Codec, () => Promise<Decompress>>> = {
  SNAPPY: async () => (await import("./snappy.js")).decompressSnappy,
  GZIP: async () => (await import("./gzip.js")).loadGzip(),
  ZSTD: async () => (await import("./zstd/index.js")).loadZstd(),
  BROTLI: async () => (await import("./brotli.js")).loadBrotli(),
  LZ4: async () => (await import("./lz4-hadoop.js")).decompressHadoopLz4,
  LZ4_RAW: async () => (await import("./lz4-block.js")).decompressLz4Block,
};

/** Holds decoders and not promises of them, because an edge worker's requests cannot share a pending promise. */
const loaded = new Map<Codec, Decompress>();

const isCodec = (name: string): name is Codec => Object.hasOwn(LOADERS, name);

/** The fastest decoder that this host allows, loaded on first use. A name that is no `Codec` is UNSUPPORTED_FORMAT. */
export async function decompressorFor(codec: string): Promise<Decompress> {
  if (!isCodec(codec)) {
    throw new SinterError("UNSUPPORTED_FORMAT", `The codec ${codec} cannot be read. Write the file with Snappy.`);
  }
  const decompress = loaded.get(codec) ?? (await LOADERS[codec]());
  loaded.set(codec, decompress);
  // Writers disagree on how to compress nothing, and some store no bytes for it.
  return (input, output) => {
    if (output.length > 0) decompress(input, output);
  };
}
