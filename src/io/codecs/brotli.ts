import { type Decompress, fill } from "./decompress.js";
import { hostDecoder } from "./host-zlib.js";

const SAMPLE = [0x8b, 0x00, 0x80, 0x61, 0x62, 0x03];

export async function loadBrotli(): Promise<Decompress> {
  const decode =
    hostDecoder("brotliDecompressSync", Uint8Array.from(SAMPLE)) ?? (await import("brotli/decompress")).decompress;
  return (input, output) => fill(output, decode(input, output.length));
}
