import type { InflateChunks } from "../codecs/gzip-host-stream.js";
import { damaged } from "../failures.js";
import { type ByteSource, derivedSource } from "./source.js";

let inflateChunks: InflateChunks | undefined;

async function loadInflater(): Promise<InflateChunks> {
  const { hostInflateChunks } = await import("../codecs/gzip-host-stream.js");
  return (await hostInflateChunks()) ?? (await import("../codecs/gzip-inflater.js")).inflateChunks;
}

async function* inflate(name: string, chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  inflateChunks ??= await loadInflater();
  try {
    yield* inflateChunks(chunks);
  } catch (cause) {
    throw damaged(name, "gzip", cause);
  }
}

/** The bytes of every member of a gzip file, inflated as they are read. */
export const gunzipped = (source: ByteSource): ByteSource =>
  derivedSource(source, (chunks) => inflate(source.name, chunks));
