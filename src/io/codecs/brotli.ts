import { type Decompress, fill } from "./decompress.js";
import { hostDecoder } from "./host-zlib.js";

/** The text "ab", on which a host's decoder is tried. */
const SAMPLE = [0x8b, 0x00, 0x80, 0x61, 0x62, 0x03];

/**
 * The fallback is Google's own JavaScript decoder. The package `brotli` is a faster port
 * of an early version, which gives wrong bytes for a page that is cut short.
 */
export async function loadBrotli(): Promise<Decompress> {
  const decode = hostDecoder("brotliDecompressSync", Uint8Array.from(SAMPLE));
  if (decode) return (input, output) => fill(output, decode(input, output.length));
  const { decompress } = await import("brotli-compress/js");
  return (input, output) => fill(output, decompress(input, {}));
}
