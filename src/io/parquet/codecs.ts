import type { CompressionCodec } from "hyparquet";
import { decompressorFor as codecFor } from "../codecs/index.js";

/** Gives a page of `length` bytes in a buffer that nothing else uses. */
export type Decompress = (bytes: Uint8Array, length: number) => Uint8Array;

export const copyPage: Decompress = (bytes) => new Uint8Array(bytes);

export async function decompressorFor(codec: CompressionCodec): Promise<Decompress> {
  if (codec === "UNCOMPRESSED") return copyPage;
  const decompress = await codecFor(codec);
  return (bytes, length) => {
    const page = new Uint8Array(length);
    decompress(bytes, page);
    return page;
  };
}
