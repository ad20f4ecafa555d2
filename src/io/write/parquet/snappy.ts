import { snappyCompress } from "hyparquet-writer/src/snappy.js";
import { loadModule, Machine } from "../../wasm/machine.js";
import { ByteBuffer } from "../byte-buffer.js";

/** The result is good until the next call. */
export type Compress = (bytes: Uint8Array) => Uint8Array;

/** As in assembly/compress.ts. */
const FRAGMENT_BYTES = 1 << 16;
const TABLE_BYTES = 1 << 15;
const MACHINE_BYTES = 1 << 20;

function compressorIn(machine: Machine): Compress {
  const input = machine.allocate(FRAGMENT_BYTES);
  const output = machine.allocate(2 * FRAGMENT_BYTES);
  const table = machine.allocate(TABLE_BYTES);
  const out = new ByteBuffer();
  return (bytes) => {
    out.length = 0;
    out.appendVarint(bytes.length);
    for (let start = 0; start < bytes.length; start += FRAGMENT_BYTES) {
      const fragment = bytes.subarray(start, start + FRAGMENT_BYTES);
      machine.bytes.set(fragment, input);
      const size = machine.exports.encodeSnappy(input, fragment.length, output, table);
      out.append(machine.bytes.subarray(output, output + size));
    }
    return out.contents();
  };
}

/** Snappy in WebAssembly, or the library's slower one where that cannot be had. */
export async function loadSnappy(): Promise<Compress> {
  const module = await loadModule();
  const machine = module && Machine.create(module, MACHINE_BYTES);
  return machine ? compressorIn(machine) : snappyCompress;
}
