import type { Column } from "../columns/column.js";
import { grown } from "../columns/typed-arrays.js";
import { tooLarge } from "../memory/budget.js";
import type { TextPool } from "./fast-text.js";
import { textEntries } from "./text-column.js";
import { compareBytes } from "./utf8.js";

/** Spans are 32-bit integers. */
const MOST_TEXT_BYTES = 2 ** 31 - 2 ** 20;

/** Texts are hashed, read ahead and found this many at a time. */
const BLOCK = 64;
/** A pool with fewer entries fits the CPU's nearer caches, so reading ahead gains nothing. */
const CACHED_ENTRIES = 8192;

function hashOf(view: DataView, start: number, end: number, seed: number): number {
  let hash = seed + end - start;
  let at = start;
  for (; at + 4 <= end; at += 4) {
    hash = Math.imul(hash ^ view.getInt32(at, true), 0x85ebca6b);
    hash ^= hash >>> 15;
  }
  for (let shift = 0; at < end; at++, shift += 8) hash ^= view.getUint8(at) << shift;
  return Math.imul(hash, 0x9e3779b1);
}

/** A pool in typed arrays, which are outside the JavaScript heap and its limit. */
export class PlainPool implements TextPool {
  size = 0;
  /** Once this is set, a new text is not added, and has the code -1. */
  isSealed = false;
  #bytes = new Uint8Array(256);
  #view = new DataView(this.#bytes.buffer);
  #used = 0;
  #spans = new Int32Array(64);
  /** Open addressing: pairs of a code plus 1 and its hash. A hash's high bits say where its search begins. */
  #cells = new Int32Array(256);
  readonly #places = new Int32Array(BLOCK);
  /** Random, so that no input collides on purpose. Codes do not depend on it. */
  readonly #seed = (Math.random() * 2 ** 30) | 0;

  get byteCount(): number {
    return this.#used + 8 * this.size + this.#cells.byteLength;
  }

  intern(bytes: Uint8Array, spans: Int32Array, codes: Int32Array): void {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    for (let start = 0; start < codes.length; start += BLOCK) {
      const end = Math.min(start + BLOCK, codes.length);
      // Each row's hash waits in the place of its code.
      for (let row = start; row < end; row++) codes[row] = hashOf(view, spans[2 * row], spans[2 * row + 1], this.#seed);
      if (this.size > CACHED_ENTRIES) this.#readAhead(codes, start, end);
      for (let row = start; row < end; row++)
        codes[row] = this.#find(bytes, view, spans[2 * row], spans[2 * row + 1] - spans[2 * row], codes[row]);
    }
  }

  entries(): Column {
    return textEntries(this.#spans.subarray(0, 2 * this.size), { bytes: this.#bytes });
  }

  /** Reading the cells, their spans and then their bytes, in loops of their own, lets the cache misses overlap. */
  #readAhead(hashes: Int32Array, start: number, end: number): void {
    const [cells, spans, bytes, places] = [this.#cells, this.#spans, this.#bytes, this.#places];
    const shift = Math.clz32(cells.length) + 2;
    for (let at = 0; at < end - start; at++) {
      const cell = (hashes[start + at] >>> shift) << 1;
      places[at] = cells[(cell + 2 * +(cells[cell + 1] !== hashes[start + at])) & (cells.length - 1)];
    }
    for (let at = 0; at < end - start; at++) places[at] = spans[2 * (places[at] - +(places[at] > 0))];
    for (let at = 0; at < end - start; at++)
      places[at] = bytes[places[at]] | bytes[Math.min(places[at] + 64, this.#used - 1)];
  }

  /** The text's code. Adds the text if it is new. */
  #find(bytes: Uint8Array, view: DataView, start: number, length: number, hash: number): number {
    const cells = this.#cells;
    const spans = this.#spans;
    const own = this.#view;
    let cell = (hash >>> (Math.clz32(cells.length) + 2)) << 1;
    for (; cells[cell] !== 0; cell = (cell + 2) & (cells.length - 1)) {
      if (cells[cell + 1] !== hash) continue;
      const from = spans[2 * cells[cell] - 2];
      if (spans[2 * cells[cell] - 1] - from !== length) continue;
      let at = 0;
      while (at + 4 <= length && view.getInt32(start + at, true) === own.getInt32(from + at, true)) at += 4;
      if (compareBytes(bytes, start + at, start + length, this.#bytes, from + at, from + length) === 0) break;
    }
    if (cells[cell] !== 0 || this.isSealed) return cells[cell] - 1;
    return this.#add(bytes, start, length, hash, cell) - 1;
  }

  /** Stores a new text, with its code in the empty `cell`. Returns that code plus 1. */
  #add(bytes: Uint8Array, start: number, length: number, hash: number, cell: number): number {
    const end = this.#used + length;
    if (end > this.#bytes.length) {
      if (end > MOST_TEXT_BYTES) throw tooMuchText();
      this.#bytes = grown(this.#bytes, end);
      this.#view = new DataView(this.#bytes.buffer);
    }
    if (length > 32) this.#bytes.set(bytes.subarray(start, start + length), this.#used);
    else for (let at = 0; at < length; at++) this.#bytes[this.#used + at] = bytes[start + at];
    this.#spans = grown(this.#spans, 2 * ++this.size);
    this.#spans[2 * this.size - 2] = this.#used;
    this.#spans[2 * this.size - 1] = end;
    this.#used = end;
    const old = this.#cells;
    old[cell] = this.size;
    old[cell + 1] = hash;
    // Sparse while small, since a collision costs a mispredicted branch for each row.
    if ((this.size < 4096 ? 16 : 3) * this.size < old.length) return this.size;
    const cells = new Int32Array(2 * old.length);
    for (let from = 0; from < old.length; from += 2) {
      if (old[from] === 0) continue;
      let to = (old[from + 1] >>> (Math.clz32(cells.length) + 2)) << 1;
      while (cells[to] !== 0) to = (to + 2) & (cells.length - 1);
      cells[to] = old[from];
      cells[to + 1] = old[from + 1];
    }
    this.#cells = cells;
    return this.size;
  }
}

export const tooMuchText = (): Error => tooLarge("The distinct texts of a key take", 2 ** 31);
