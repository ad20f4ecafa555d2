import type { Exports } from "./exports.js";

const PAGE_BYTES = 1 << 16;
/** Pages that are never touched cost nothing. */
const FIRST_BYTES = 32 << 20;
/** So that every offset is a positive 32-bit integer. */
const MOST_BYTES = 2 ** 31 - PAGE_BYTES;
/** Behind every buffer, for loads and stores that are wider than what is left. */
const SLACK = 64;

/** The outcome and not a promise of it, because an edge worker's requests cannot share a pending promise. */
let compiled: { readonly module: WebAssembly.Module | undefined } | undefined;

async function compileModule(): Promise<WebAssembly.Module> {
  const text = atob((await import("./binary.built.js")).BINARY);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return WebAssembly.compile(bytes);
}

/** Undefined where the host forbids WebAssembly, or lacks SIMD. */
export async function loadModule(): Promise<WebAssembly.Module | undefined> {
  if (!compiled) {
    const module = await compileModule().catch(() => undefined);
    compiled ??= { module };
  }
  return compiled.module;
}

/**
 * An instance of the module, with a memory that is handed out from the bottom up. The memory never grows: that would
 * detach its buffer, after which V8 checks every typed array in the thread at each use. When it is full, its contents
 * move to a larger instance. Pointers then stay good, and views still show what they showed, but `exports` and `bytes`
 * are new.
 */
export class Machine {
  exports!: Exports;
  bytes: Uint8Array<ArrayBuffer> = new Uint8Array(0);
  /** How much of the memory has been handed out. */
  top = 0;
  readonly #memories = new WeakSet<ArrayBufferLike>();

  private constructor(
    readonly module: WebAssembly.Module,
    firstBytes: number,
  ) {
    this.#moveTo(firstBytes);
    this.clear();
  }

  /** Undefined if the host has no memory for it. */
  static create(module: WebAssembly.Module, firstBytes = FIRST_BYTES): Machine | undefined {
    try {
      return new Machine(module, firstBytes);
    } catch {
      return undefined;
    }
  }

  /** Whether the bytes were written to this machine, so that their offset is a pointer. */
  holds({ buffer }: Uint8Array): boolean {
    return this.#memories.has(buffer);
  }

  /** A view of `count` words. */
  words(start: number, count: number): Int32Array {
    return new Int32Array(this.bytes.buffer, start, count);
  }

  /** Takes back every buffer. `wipes` also zeroes them. */
  clear(wipes = false): void {
    const start = (this.exports.heapStart() + 63) & ~63;
    if (wipes) this.bytes.fill(0, start, this.top);
    this.top = start;
  }

  /** A buffer on a multiple of 64, with slack behind it, or -1 if there is no room. */
  allocate(length: number): number {
    const start = this.top;
    const end = start + Math.ceil(length / 64) * 64 + SLACK;
    if (!(length >= 0 && end <= MOST_BYTES)) return -1;
    if (end > this.bytes.length) {
      try {
        this.#moveTo(Math.min(MOST_BYTES, Math.max(8 * this.bytes.length, 2 * end)));
      } catch {
        return -1;
      }
    }
    this.top = end;
    return start;
  }

  #moveTo(size: number): void {
    const pages = Math.ceil(size / PAGE_BYTES);
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    const { exports } = new WebAssembly.Instance(this.module, { env: { memory } });
    const bytes = new Uint8Array(memory.buffer);
    bytes.set(this.bytes.subarray(0, this.top));
    this.exports = exports as unknown as Exports;
    this.bytes = bytes;
    this.#memories.add(bytes.buffer);
  }
}

/** A buffer in a machine that is used again and again, for contents of changing size. */
export class Region {
  start = -1;
  size = -1;

  constructor(private readonly machine: Machine) {}

  /** Makes room for `length` bytes, of which the first `kept` stay as they are. False if the machine has none. */
  reserve(length: number, kept = 0): boolean {
    if (length <= this.size) return true;
    const size = Math.ceil(1.5 * length);
    const start = this.machine.allocate(size);
    if (start < 0) return false;
    if (kept > 0) this.machine.bytes.copyWithin(start, this.start, this.start + kept);
    this.start = start;
    this.size = size;
    return true;
  }
}
