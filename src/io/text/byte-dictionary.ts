import { wrongEncoding } from "../bytes/encoding.js";
import { TextFault } from "../failures.js";

const MOST_ENTRIES = 1 << 16;
const MOST_BYTES = 8 << 20;

/** The last one to three bytes of a string as a word, or 0 if there are none. */
function lastWord(view: DataView, at: number, end: number): number {
  // One read and a mask, where the view goes on far enough, spare a branch on the length.
  if (at + 4 <= view.byteLength) return view.getInt32(at, true) & ~(-1 << ((end - at) << 3));
  let word = 0;
  for (let from = end - 1; from >= at; from--) word = (word << 8) | view.getUint8(from);
  return word;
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

/** Numbers distinct byte strings from 0, so that each is decoded once. It works four bytes at a time. */
export class ByteDictionary {
  size = 0;
  /** Open addressing: pairs of a hash and an offset into `pool`, which is 0 if the slot is free. */
  private slots = new Int32Array(128);
  private shift = 26;
  /** For each string: its code, its length, its last word, and its whole words. */
  private pool = new Int32Array(256);
  private used = 1;

  /** Whether to begin a new dictionary at the next chance, to keep memory flat. */
  get isFull(): boolean {
    return this.size > MOST_ENTRIES || 4 * this.used > MOST_BYTES;
  }

  /** The code of the bytes. A new string gets the next code. */
  intern(view: DataView, start: number, end: number): number {
    const { slots, pool } = this;
    const length = end - start;
    const wordsEnd = end - (length & 3);
    const last = lastWord(view, wordsEnd, end);
    let hash = length;
    for (let at = start; at < wordsEnd; at += 4) {
      hash = Math.imul(hash ^ view.getInt32(at, true), 0x85ebca6b | 0);
      hash ^= hash >>> 15;
    }
    hash = Math.imul(hash ^ last, 0x9e3779b1 | 0);
    for (let slot = (hash >>> this.shift) << 1; ; slot = (slot + 2) & (slots.length - 1)) {
      const entry = slots[slot + 1];
      if (entry === 0) return this.add(view, start, end, hash, slot);
      if (slots[slot] !== hash || pool[entry + 1] !== length || pool[entry + 2] !== last) continue;
      let at = start;
      for (let from = entry + 3; at < wordsEnd && pool[from] === view.getInt32(at, true); from++) at += 4;
      if (at === wordsEnd) return pool[entry];
    }
  }

  private add(view: DataView, start: number, end: number, hash: number, slot: number): number {
    const entry = this.used;
    this.used += 3 + ((end - start) >> 2);
    if (this.used > this.pool.length) {
      const larger = new Int32Array(2 * this.used);
      larger.set(this.pool);
      this.pool = larger;
    }
    const { pool } = this;
    let at = start;
    for (let to = entry + 3; to < this.used; to++, at += 4) pool[to] = view.getInt32(at, true);
    pool[entry] = this.size++;
    pool[entry + 1] = end - start;
    pool[entry + 2] = lastWord(view, at, end);
    this.slots[slot] = hash;
    this.slots[slot + 1] = entry;
    // Sparse while small: a collision costs a mispredicted branch on every row.
    if ((this.size < 1024 ? 16 : 4) * this.size >= this.slots.length) this.grow();
    return pool[entry];
  }

  private grow(): void {
    const old = this.slots;
    const slots = new Int32Array(2 * old.length);
    this.shift--;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = (old[from] >>> this.shift) << 1;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & (slots.length - 1);
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
    this.slots = slots;
  }
}
