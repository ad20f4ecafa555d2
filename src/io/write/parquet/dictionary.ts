import { grown } from "../../../runtime/columns/typed-arrays.js";
import type { PlainValues } from "./plain-values.js";

export interface Dictionary {
  readonly entries: PlainValues;
  readonly codes: Int32Array;
  /** The bits that a code takes. */
  readonly bitWidth: number;
}

const MOST_ENTRIES = 1 << 17;
/** Whether a dictionary can still pay is asked after each block of this many values. */
const BLOCK_VALUES = 8192;
/** Values that are few enough to pay repeat more often than this, even in the first block. */
const MOST_DISTINCT_SHARE = 0.95;

export const bitWidthOf = (greatest: number): number => 32 - Math.clz32(greatest);

/** For four bytes or more. The last word may overlap the one before it. */
function hashOf(view: DataView, start: number, end: number, seed: number): number {
  let hash = seed;
  for (let at = start; at + 4 < end; at += 4) {
    hash = Math.imul(hash ^ view.getInt32(at, true), 0x85ebca6b);
    hash ^= hash >>> 15;
  }
  hash = Math.imul(hash ^ view.getInt32(end - 4, true), 0x85ebca6b);
  return Math.imul(hash ^ (hash >>> 15), 0x9e3779b1);
}

/** For four bytes or more. A text starts with its length, so it differs from a shorter one before that ends. */
function areEqual(view: DataView, start: number, end: number, other: number): boolean {
  for (let at = start; at + 4 < end; at += 4)
    if (view.getInt32(at, true) !== view.getInt32(other + at - start, true)) return false;
  return view.getInt32(end - 4, true) === view.getInt32(other + end - 4 - start, true);
}

/**
 * Finds the distinct values of one column chunk after another. Values are equal if their bytes are. Unlike a pool it
 * copies nothing until the dictionary is known to pay, and uses its arrays again, as a wide table has many small chunks.
 */
export class DictionaryBuilder {
  /** Open addressing: a code plus 1, or 0. */
  readonly #cells = new Int32Array(4 * MOST_ENTRIES);
  /** By code: the entry's hash, and where it first occurs. */
  readonly #hashes = new Int32Array(MOST_ENTRIES + BLOCK_VALUES);
  readonly #starts = new Int32Array(MOST_ENTRIES + BLOCK_VALUES);
  /** Random, so that no input collides on purpose. Codes do not depend on it. */
  readonly #seed = (Math.random() * 2 ** 30) | 0;
  #codes: Int32Array = new Int32Array(0);
  #entryCount = 0;
  #entryBytes = 0;

  /** Undefined unless a dictionary at least halves the values' size. Its codes are good until the next call. */
  build(values: PlainValues): Dictionary | undefined {
    const { count } = values;
    if (count === 0 || values.type === "BOOLEAN") return undefined;
    const cells = this.#cells.subarray(0, 2 << bitWidthOf(Math.min(count, MOST_ENTRIES))).fill(0);
    this.#codes = grown(this.#codes, count);
    this.#entryCount = 0;
    this.#entryBytes = 0;
    let bitWidth = 0;
    for (let first = 0, start = 0; first < count; first += BLOCK_VALUES) {
      const end = Math.min(first + BLOCK_VALUES, count);
      start = this.#findCodes(values, start, this.#codes.subarray(first, end), cells);
      // Some readers fail on codes of no bits.
      bitWidth = Math.max(bitWidthOf(this.#entryCount - 1), 1);
      const size = this.#entryBytes + (count * bitWidth) / 8;
      const mostEntries = Math.min(MOST_DISTINCT_SHARE * end, MOST_ENTRIES);
      if (2 * size > values.byteCount || this.#entryCount > mostEntries) return undefined;
    }
    const entries = values.pick(this.#starts.subarray(0, this.#entryCount));
    return { entries, codes: this.#codes.subarray(0, count), bitWidth };
  }

  /** Sets the codes of the values from the byte `first` on. Returns where they end. */
  #findCodes(values: PlainValues, first: number, codes: Int32Array, cells: Int32Array): number {
    const { view } = values;
    const hashes = this.#hashes;
    const starts = this.#starts;
    const shift = Math.clz32(cells.length) + 1;
    let start = first;
    for (let at = 0; at < codes.length; at++) {
      const end = values.endOf(start);
      const hash = hashOf(view, start, end, this.#seed);
      let cell = hash >>> shift;
      let code = cells[cell] - 1;
      while (code >= 0 && !(hashes[code] === hash && areEqual(view, start, end, starts[code]))) {
        cell = (cell + 1) & (cells.length - 1);
        code = cells[cell] - 1;
      }
      if (code < 0) {
        code = this.#entryCount++;
        cells[cell] = code + 1;
        hashes[code] = hash;
        starts[code] = start;
        this.#entryBytes += end - start;
      }
      codes[at] = code;
      start = end;
    }
    return start;
  }
}
