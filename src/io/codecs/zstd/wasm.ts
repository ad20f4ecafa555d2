// The reference decoder, compiled to WebAssembly. scripts/build-zstd.ts says where the binary comes from.
import { RESERVED_BYTES, ZSTD_BASE64 } from "./binary.built.js";
import type { DecodeFrame } from "./frames.js";

const PAGE_BYTES = 1 << 16;
/** Pages that are never touched cost nothing. */
const FIRST_BYTES = 1 << 25;
const MOST_BYTES = 2 ** 32 - PAGE_BYTES;
/** The window descriptor for 1 GiB, which is the most that a 32-bit build accepts. */
const LARGEST_WINDOW = 20 << 3;

interface Instance {
  readonly heap: Uint8Array;
  /** ZSTD_decompress. Returns the length, or a small negative code. */
  readonly decompress: (to: number, capacity: number, from: number, length: number) => number;
}

/** The memory cannot grow: that would detach its buffer, after which V8 slows every typed array in the thread. */
function instantiate(module: WebAssembly.Module, bytes: number): Instance {
  const pages = Math.ceil(bytes / PAGE_BYTES);
  const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
  const { exports } = new WebAssembly.Instance(module, { env: { memory, emscripten_notify_memory_growth() {} } });
  return { heap: new Uint8Array(memory.buffer), decompress: exports.ZSTD_decompress as Instance["decompress"] };
}

function binary(): Uint8Array<ArrayBuffer> {
  const text = atob(ZSTD_BASE64);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

/** Undefined where the host has no WebAssembly, or forbids it. */
export async function wasmFrameDecoder(): Promise<DecodeFrame | undefined> {
  let module: WebAssembly.Module;
  /** Held weakly, so that the last frame's bytes do not outlast their use. */
  let held: WeakRef<Instance> | undefined;
  try {
    module = await WebAssembly.compile(binary());
    held = new WeakRef(instantiate(module, FIRST_BYTES));
  } catch {
    return undefined;
  }

  return ({ bytes }, target) => {
    const to = RESERVED_BYTES + bytes.length;
    const needed = to + target.length;
    let instance = held?.deref();
    if (!instance || instance.heap.length < needed) {
      instance = instantiate(module, Math.max(FIRST_BYTES, needed, Math.min(2 * needed, MOST_BYTES)));
    }
    // A trap would leave the stack and the heap in disorder, so the instance is kept only if the call returns.
    held = undefined;
    const { heap } = instance;
    heap.set(bytes, RESERVED_BYTES);
    // The whole content is in memory, so the size of the window plays no part beyond being accepted.
    const hasWindow = (bytes[4] & 32) === 0;
    if (hasWindow) heap[RESERVED_BYTES + 5] = Math.min(bytes[5], LARGEST_WINDOW);
    const length = instance.decompress(to, target.length, RESERVED_BYTES, bytes.length) >>> 0;
    held = new WeakRef(instance);
    if (length > target.length) throw new Error(`Zstandard's error ${2 ** 32 - length}`);
    target.set(heap.subarray(to, to + length));
    return length;
  };
}
