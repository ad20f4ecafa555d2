// Writes Zstandard's decoder into a module of src/io, which is not committed. The binary is that of zstandard-wasm.
// Its own loader is of no use, because it keeps one instance for ever and grows its memory.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

const IMPORT_SECTION = 2;
const MEMORY_SECTION = 5;
/** The stack takes 5 MiB. The decoder's only allocation, about 160 kB, comes after that. */
const RESERVED_BYTES = 6 << 20;

interface Section {
  readonly id: number;
  readonly content: readonly number[];
}

const leb128 = (value: number): number[] => (value < 128 ? [value] : [(value & 127) | 128, ...leb128(value >> 7)]);
const nameOf = (text: string): number[] => [text.length, ...Buffer.from(text)];

function* sectionsOf(binary: Uint8Array): Generator<Section> {
  for (let at = 8; at < binary.length; ) {
    const id = binary[at++];
    let length = 0;
    for (let shift = 0, more = true; more; shift += 7, more = binary[at++] >= 128) {
      length |= (binary[at] & 127) << shift;
    }
    yield { id, content: [...binary.subarray(at, at + length)] };
    at += length;
  }
}

/**
 * Makes the module import its memory as `env.memory`, so that each instance can be given the size that it needs. Its own
 * memory is 16 MiB, and it has no streaming decoder, so a large frame would need that to grow. Growing detaches the
 * buffer, after which V8 slows every typed array in the thread.
 */
function withImportedMemory(binary: Uint8Array): Uint8Array<ArrayBuffer> {
  const [kindMemory, noMaximum] = [2, 0];
  const memory = [...nameOf("env"), ...nameOf("memory"), kindMemory, noMaximum, ...leb128(RESERVED_BYTES >> 16)];
  const sections = [...sectionsOf(binary)].flatMap(({ id, content }) => {
    if (id === MEMORY_SECTION) return [];
    const changed = id === IMPORT_SECTION ? [content[0] + 1, ...content.slice(1), ...memory] : content;
    return [id, ...leb128(changed.length), ...changed];
  });
  return Uint8Array.from([...binary.subarray(0, 8), ...sections]);
}

export function buildZstd(output: string): void {
  const folder = dirname(createRequire(import.meta.url).resolve("zstandard-wasm"));
  const binary = withImportedMemory(readFileSync(join(folder, "../zstd/zstd.speed.wasm")));
  const memory = new WebAssembly.Memory({ initial: RESERVED_BYTES >> 16, maximum: RESERVED_BYTES >> 16 });
  const imports = { env: { memory, emscripten_notify_memory_growth() {} } };
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(binary), imports);
  const malloc = exports.malloc as (bytes: number) => number;
  assert.notEqual(malloc(1 << 19), 0, "The decoder's stack and heap do not fit in RESERVED_BYTES");

  const text = `/*! ${readFileSync("scripts/zstd-license.txt", "utf8")}*/
/** The decoder uses the memory below this address. */
export const RESERVED_BYTES = ${RESERVED_BYTES};
export const ZSTD_BASE64: string = "${Buffer.from(binary).toString("base64")}";
`;
  writeFileSync(output, text);
}
