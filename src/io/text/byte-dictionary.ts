import { wrongEncoding } from "../bytes/encoding.js";
import { TextFault } from "../failures.js";

const MOST_ENTRIES = 1 << 16;
const MOST_BYTES = 8 << 20;

/** FNV-1a. A scanner can fold it into the loop that finds a field's end. */
export const HASH_SEED = 0x811c9dc5 | 0;
export const hashStep = (hash: number, byte: number): number => Math.imul(hash ^ byte, 0x01000193);

export function hashBytes(bytes: Uint8Array, start: number, end: number): number {
  let hash = HASH_SEED;
  for (let at = start; at < end; at++) hash = hashStep(hash, bytes[at]);
  return hash;
}

let decoder: TextDecoder | undefined;

export function decodeUtf8(bytes: Uint8Array, start: number, end: number): string {
  // Below 13 characters V8 joins strings flat, and that is quicker than a call to the decoder.
  if (end - start < 13) {
    let text = "";
    let at = start;
    while (at < end && bytes[at] < 128) text += String.fromCharCode(bytes[at++]);
    if (at === end) return text;
  }
  try {
    decoder ??= new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
    return decoder.decode(bytes.subarray(start, end));
  } catch {
    throw new TextFault("INVALID_ENCODING", wrongEncoding("utf-8"));
  }
}

/** Numbers distinct byte strings from 0, so that each is decoded once however often it occurs. */
export class ByteDictionary {
  size = 0;
  /** Open addressing: pairs of a hash and a code plus one. */
  private slots = new Int32Array(128);
  private shift = 26;
  private offsets = new Int32Array(64);
  private pool = new Uint8Array(256);

  /** Whether to begin a new dictionary at the next chance, to keep memory flat. */
  get isFull(): boolean {
    return this.size > MOST_ENTRIES || this.offsets[this.size] > MOST_BYTES;
  }

  /** The code of the bytes. A new string gets the next code. */
  intern(bytes: Uint8Array, start: number, end: number, hash: number): number {
    const { slots, offsets, pool } = this;
    for (let slot = this.home(hash); ; slot = (slot + 2) & (slots.length - 1)) {
      const code = slots[slot + 1] - 1;
      if (code < 0) return this.add(bytes, start, end, hash, slot);
      if (slots[slot] !== hash) continue;
      let from = offsets[code];
      if (offsets[code + 1] - from !== end - start) continue;
      let at = start;
      while (at < end && pool[from++] === bytes[at]) at++;
      if (at === end) return code;
    }
  }

  private home(hash: number): number {
    return (Math.imul(hash, 0x9e3779b1 | 0) >>> this.shift) << 1;
  }

  private add(bytes: Uint8Array, start: number, end: number, hash: number, slot: number): number {
    const code = this.size++;
    let to = this.offsets[code];
    if (to + end - start > this.pool.length) {
      const pool = new Uint8Array(2 * (to + end - start));
      pool.set(this.pool);
      this.pool = pool;
    }
    const { pool } = this;
    for (let at = start; at < end; at++) pool[to++] = bytes[at];
    this.offsets[code + 1] = to;
    this.slots[slot] = hash;
    this.slots[slot + 1] = code + 1;
    if (4 * this.size >= this.slots.length) this.grow();
    return code;
  }

  private grow(): void {
    const old = this.slots;
    const slots = new Int32Array(2 * old.length);
    this.shift--;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = this.home(old[from]);
      while (slots[slot + 1] !== 0) slot = (slot + 2) & (slots.length - 1);
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
    const offsets = new Int32Array(old.length);
    offsets.set(this.offsets);
    this.slots = slots;
    this.offsets = offsets;
  }
}
