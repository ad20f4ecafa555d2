import type { CompressionCodec, Compressors } from "hyparquet";
import { decompressPage } from "hyparquet/src/datapage.js";
import { readVarInt } from "hyparquet/src/thrift.js";
import { SinterError } from "../../runtime/errors.js";
import { viewOf } from "../bytes/source.js";

/** Gives a page of `length` bytes in a buffer that nothing else uses. */
export type Decompress = (bytes: Uint8Array, length: number) => Uint8Array;

export const copyPage: Decompress = (bytes) => new Uint8Array(bytes);

/** Undefined where the host forbids WebAssembly. hyparquet then reads Snappy by itself, more slowly. */
const loadCompressors = (): Promise<Compressors | undefined> =>
  import("hyparquet-compressors").then(
    ({ compressors }) => compressors,
    () => undefined,
  );

export async function decompressorFor(codec: CompressionCodec): Promise<Decompress> {
  if (codec === "UNCOMPRESSED") return copyPage;
  const compressors = await loadCompressors();
  if (codec !== "SNAPPY" && !compressors?.[codec]) {
    throw new SinterError("UNSUPPORTED_FORMAT", `The codec ${codec} cannot be read. Write the file with Snappy.`);
  }
  return (bytes, length) => {
    if (length === 0) return new Uint8Array(0);
    // The Snappy decoder would fill a shortfall with what it decoded before.
    if (codec === "SNAPPY" && readVarInt({ view: viewOf(bytes), offset: 0 }) !== length) {
      throw new Error("a page's length does not match its header");
    }
    const page = decompressPage(bytes, length, codec, compressors);
    return page.buffer === bytes.buffer ? copyPage(page, length) : page;
  };
}
