// Finds a code among those of the build side. Each distinct code has a **slot**, which is a small number.

import { mixWord } from "../groups/hashed-loops.js";
import { BLOCK_ROWS } from "../kernels.js";
import { NO_CODE } from "./key-codes.js";

export interface CodeIndex {
  /** Every slot is less than this. Some may be unused. */
  readonly slotCount: number;
  readonly bytes: number;
  /**
   * Returns how many of the codes it has, and leaves their slots at the start of `codes`. Unless it has all of them,
   * `rows` then says where each was.
   */
  find(codes: Int32Array, rows: Int32Array): number;
}

/** A pass of its own: a store whose address waits for a look-up would keep the cache misses from overlapping. */
function dropMisses(slots: Int32Array, rows: Int32Array): number {
  let count = 0;
  for (let row = 0; row < slots.length; row++) {
    const slot = slots[row];
    rows[count] = row;
    slots[count] = slot;
    count += ~slot >>> 31;
  }
  return count;
}

/** A bit for each code. */
function bitmapOf(codes: Int32Array, range: number): Int32Array {
  const bits = new Int32Array((range >>> 5) + 1);
  for (let row = 0; row < codes.length; row++) if (codes[row] >= 0) bits[codes[row] >> 5] |= 1 << codes[row];
  return bits;
}

/** Makes each code that the bitmap lacks negative. Returns a negative number if there is one. */
function markMisses(codes: Int32Array, bits: Int32Array): number {
  let missed = 0;
  for (let row = 0; row < codes.length; row++) {
    const code = codes[row];
    const slot = code | (((bits[(code & ~(code >> 31)) >> 5] >>> code) & 1) - 1);
    codes[row] = slot;
    missed |= slot;
  }
  return missed;
}

/** For compact codes. The code is the slot, so it leads to the build side's columns with no table in between. */
function directIndex(own: Int32Array, range: number): CodeIndex {
  const bits = bitmapOf(own, range);
  return {
    slotCount: range,
    bytes: bits.byteLength,
    find: (codes, rows) => (markMisses(codes, bits) < 0 ? dropMisses(codes, rows) : codes.length),
  };
}

function popCount(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

function writeRanks(codes: Int32Array, count: number, bits: Int32Array, before: Int32Array): void {
  for (let at = 0; at < count; at++) {
    const code = codes[at];
    codes[at] = before[code >> 5] + popCount(bits[code >> 5] & ~(-1 << code));
  }
}

/** For few codes of a moderate range, as after a filter. The bitmap turns most rows away from within the cache. */
function rankedIndex(own: Int32Array, range: number): CodeIndex {
  const bits = bitmapOf(own, range);
  const before = new Int32Array(bits.length + 1);
  for (let word = 0; word < bits.length; word++) before[word + 1] = before[word] + popCount(bits[word]);
  return {
    slotCount: before[bits.length],
    bytes: 2 * bits.byteLength,
    find(codes, rows) {
      const count = markMisses(codes, bits) < 0 ? dropMisses(codes, rows) : codes.length;
      writeRanks(codes, count, bits, before);
      return count;
    },
  };
}

/** For any codes: open addressing, in pairs of a code and its slot plus 1. */
class HashedIndex implements CodeIndex {
  slotCount = 0;
  /** Kept only so that the reads ahead are not optimised away. */
  touched = 0;
  readonly #cells: Int32Array;
  /** Where the search for each code of a block begins. */
  readonly #firstCells = new Int32Array(BLOCK_ROWS);
  /** Random, so that no input collides on purpose. Slots do not depend on it. */
  readonly #seed = (Math.random() * 2 ** 30) | 0;

  constructor(codes: Int32Array) {
    // A small index is sparse, since a collision is a mispredicted branch.
    const cellsPerCode = codes.length < 1 << 13 ? 8 : 2;
    this.#cells = new Int32Array(2 * 2 ** Math.ceil(Math.log2(cellsPerCode * codes.length + 2))).fill(0);
    for (let start = 0; start < codes.length; start += BLOCK_ROWS) {
      const end = Math.min(start + BLOCK_ROWS, codes.length);
      this.#readAhead(codes, start, end);
      this.#insertBlock(codes, start, end);
    }
  }

  get bytes(): number {
    return this.#cells.byteLength;
  }

  find(codes: Int32Array, rows: Int32Array): number {
    let missed = 0;
    for (let start = 0; start < codes.length; start += BLOCK_ROWS) {
      const end = Math.min(start + BLOCK_ROWS, codes.length);
      this.#readAhead(codes, start, end);
      missed |= this.#findBlock(codes, start, end);
    }
    return missed < 0 ? dropMisses(codes, rows) : codes.length;
  }

  /** JavaScript has no prefetch. A loop that only reads lets the cache misses overlap. */
  #readAhead(codes: Int32Array, start: number, end: number): void {
    const cells = this.#cells;
    const firstCells = this.#firstCells;
    const seed = this.#seed;
    const shift = Math.clz32(cells.length) + 2;
    let bits = 0;
    for (let row = start; row < end; row++) {
      const cell = (mixWord(seed, codes[row]) >>> shift) << 1;
      firstCells[row - start] = cell;
      bits |= cells[cell];
    }
    this.touched = bits & 1;
  }

  #insertBlock(codes: Int32Array, start: number, end: number): void {
    const cells = this.#cells;
    for (let row = start; row < end; row++) {
      const cell = cellOf(cells, this.#firstCells[row - start], codes[row]);
      if (cells[cell + 1] !== 0 || codes[row] === NO_CODE) continue;
      cells[cell] = codes[row];
      cells[cell + 1] = ++this.slotCount;
    }
  }

  #findBlock(codes: Int32Array, start: number, end: number): number {
    const cells = this.#cells;
    const firstCells = this.#firstCells;
    let missed = 0;
    for (let row = start; row < end; row++) {
      const slot = cells[cellOf(cells, firstCells[row - start], codes[row]) + 1] - 1;
      codes[row] = slot;
      missed |= slot;
    }
    return missed;
  }
}

/** The cell that holds the code, or else the empty one where it belongs. */
function cellOf(cells: Int32Array, first: number, code: number): number {
  let cell = first;
  while (cells[cell] !== code && cells[cell + 1] !== 0) cell = (cell + 2) & (cells.length - 1);
  return cell;
}

/** Each kind is kept for being half as fast again as the next, on the joins of docs/performance.md. */
export function codeIndex(codes: Int32Array, range: number): CodeIndex {
  if (range <= 4 * codes.length + 1024) return directIndex(codes, range);
  if (range <= Math.min(2 ** 17 * codes.length, 2 ** 26)) return rankedIndex(codes, range);
  return new HashedIndex(codes);
}
