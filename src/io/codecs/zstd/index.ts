import type { Decompress } from "../decompress.js";
import { hostDecoder } from "../host-zlib.js";
import { type DecodeFrame, decompressFrames } from "./frames.js";

/** The text "ab", on which a host's decoder is tried. */
const SAMPLE = [0x28, 0xb5, 0x2f, 0xfd, 0x20, 0x02, 0x11, 0x00, 0x00, 0x61, 0x62];
/** Zstandard's parameter ZSTD_d_windowLogMax. Its default refuses windows beyond 128 MiB. */
const WINDOW_LOG_MAX = 100;

function hostFrameDecoder(): DecodeFrame | undefined {
  const decode = hostDecoder("zstdDecompressSync", Uint8Array.from(SAMPLE), { [WINDOW_LOG_MAX]: 31 });
  if (!decode) return undefined;
  return (frame, target) => {
    const bytes = decode(frame.bytes, target.length);
    target.set(bytes);
    return bytes.length;
  };
}

/** Takes node:zlib where it has Zstandard, else WebAssembly where that is allowed, else JavaScript. */
export async function loadZstd(): Promise<Decompress> {
  const decodeFrame =
    hostFrameDecoder() ??
    (await (await import("./wasm.js")).wasmFrameDecoder()) ??
    (await import("./decode-frame.js")).decodeFrame;
  return (input, output) => decompressFrames(input, output, decodeFrame);
}
