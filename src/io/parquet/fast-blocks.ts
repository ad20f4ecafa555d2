import type { Decompress } from "../codecs/index.js";
import { decompressHadoopLz4 } from "../codecs/lz4-hadoop.js";
import type { Machine } from "../wasm/machine.js";

/** Snappy and LZ4 in WebAssembly. A page that it gives up on goes to `general`, which says what is wrong. */
export function withFastBlocks(codec: string, general: Decompress, machine: Machine | undefined): Decompress {
  if (!machine || !/^(SNAPPY|LZ4)/.test(codec)) return general;
  const decodeLz4 = (block: Uint8Array, target: Uint8Array): number => {
    const length = machine.exports.decodeLz4(block.byteOffset, block.length, target.byteOffset, target.length);
    if (length < 0) throw new Error("an LZ4 block is damaged");
    return length;
  };
  const decode = (input: Uint8Array, output: Uint8Array): boolean => {
    if (!machine.holds(input) || output.buffer !== machine.bytes.buffer) return false;
    if (codec === "SNAPPY")
      return machine.exports.decodeSnappy(input.byteOffset, input.length, output.byteOffset, output.length) === 1;
    try {
      if (codec === "LZ4_RAW") return decodeLz4(input, output) === output.length;
      decompressHadoopLz4(input, output, decodeLz4);
      return true;
    } catch {
      return false;
    }
  };
  return (input, output) => {
    if (!decode(input, output)) general(input, output);
  };
}
