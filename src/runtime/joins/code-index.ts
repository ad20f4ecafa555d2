// Finds a code among those of the build side. Each distinct code has a **slot**, which is a small number.

import { mixWord } from "../groups/hashed-loops.js";
import { BLOCK_ROWS } from "../kernels.js";
import { neverInlined } from "../never-inlined.js";
import { NO_CODE } from "./key-codes.js";

/** The code of each row is its value less `base`. So a column of 32-bit keys serves as it is. */
export interface Codes {
  readonly values: Int32Array;
  readonly base: number;
}

export interface CodeIndex {
  /** Every slot is less than this. Some may be unused. */
  readonly slotCount: number;
  readonly bytes: number;
  /** Returns how many of the codes it has. Lists their slots if those are wanted, and their rows unless it has all. */
  find(codes: Codes, rows: Int32Array, slots: Int32Array | undefined): number;
}

function popCount(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

const LOOPS = /* @__PURE__ */ neverInlined({
  /** The bit at `range` is never set, and stands for every code beyond. */
  setBits(values: Int32Array, base: number, range: number, bits: Int32Array): void {
    for (let row = 0; row < values.length; row++) {
      const code = (values[row] - base) | 0;
      if (code >>> 0 < range) bits[code >> 5] |= 1 << code;
    }
  },

  listSet(values: Int32Array, base: number, range: number, bits: Int32Array, rows: Int32Array): number {
    let count = 0;
    for (let row = 0; row < values.length; row++) {
      let code = (values[row] - base) | 0;
      if (code >>> 0 >= range >>> 0) code = range;
      rows[count] = row;
      count = (count + ((bits[code >> 5] >> code) & 1)) | 0;
    }
    return count;
  },

  writeCodes(values: Int32Array, base: number, rows: Int32Array, count: number, slots: Int32Array): void {
    for (let at = 0; at < count; at++) slots[at] = (values[rows[at]] - base) | 0;
  },

  writeRanks(slots: Int32Array, count: number, bits: Int32Array, before: Int32Array): void {
    for (let at = 0; at < count; at++) {
      const code = slots[at];
      slots[at] = before[code >> 5] + popCount(bits[code >> 5] & ~(-1 << code));
    }
  },

  /** A pass of its own: a store whose address waits for a look-up would keep the cache misses from overlapping. */
  dropMisses(slots: Int32Array, length: number, rows: Int32Array): number {
    let count = 0;
    for (let row = 0; row < length; row++) {
      const slot = slots[row];
      slots[count] = slot;
      // If no slots are wanted, the two arrays are one.
      rows[count] = row;
      count = (count + (~slot >>> 31)) | 0;
    }
    return count;
  },
});

/**
 * A bit for each code of a moderate range, which turns most rows away from within the cache. If the codes are compact,
 * each is its own slot, and leads to the build side's columns with no table in between. Otherwise its slot is its rank.
 */
class BitmapIndex implements CodeIndex {
  readonly slotCount: number;
  readonly #bits: Int32Array;
  /** For ranks: how many bits are set before each word. */
  readonly #before: Int32Array | undefined;

  constructor(
    { values, base }: Codes,
    private readonly range: number,
  ) {
    const bits = new Int32Array((range >> 5) + 1);
    LOOPS.setBits(values, base, range, bits);
    this.#bits = bits;
    this.slotCount = range;
    if (range <= 4 * values.length + 1024) return;
    const before = new Int32Array(bits.length + 1);
    for (let word = 0; word < bits.length; word++) before[word + 1] = before[word] + popCount(bits[word]);
    this.#before = before;
    this.slotCount = before[bits.length];
  }

  get bytes(): number {
    return this.#bits.byteLength + (this.#before?.byteLength ?? 0);
  }

  find({ values, base }: Codes, rows: Int32Array, slots: Int32Array | undefined): number {
    const count = LOOPS.listSet(values, base, this.range | 0, this.#bits, rows);
    if (slots) LOOPS.writeCodes(values, base, rows, count, slots);
    if (slots && this.#before) LOOPS.writeRanks(slots, count, this.#bits, this.#before);
    return count;
  }
}

/** The cell that holds the code, or else the empty one where it belongs. */
function cellOf(cells: Int32Array, first: number, code: number): number {
  let cell = first;
  while (cells[cell] !== code && cells[cell + 1] !== 0) cell = (cell + 2) & (cells.length - 1);
  return cell;
}

/** These take a block of rows from `start` to `end`. In `slots`, each row's first cell waits for its slot. */
const HASH_LOOPS = /* @__PURE__ */ neverInlined({
  /** JavaScript has no prefetch. A loop that only reads lets the cache misses overlap. */
  readAhead(
    cells: Int32Array,
    seed: number,
    values: Int32Array,
    base: number,
    start: number,
    end: number,
    slots: Int32Array,
  ): number {
    const shift = Math.clz32(cells.length) + 2;
    for (let row = start; row < end; row++) slots[row] = (mixWord(seed, values[row] - base) >>> shift) << 1;
    let bits = 0;
    for (let row = start; row < end; row++) bits |= cells[slots[row]];
    return bits;
  },

  insert(
    cells: Int32Array,
    known: number,
    values: Int32Array,
    base: number,
    start: number,
    end: number,
    slots: Int32Array,
  ): number {
    let count = known;
    for (let row = start; row < end; row++) {
      const code = (values[row] - base) | 0;
      const cell = cellOf(cells, slots[row], code);
      if (cells[cell + 1] !== 0 || code === NO_CODE) continue;
      cells[cell] = code;
      cells[cell + 1] = ++count;
    }
    return count;
  },

  /** Returns a negative number if some code is missing. */
  find(cells: Int32Array, values: Int32Array, base: number, start: number, end: number, slots: Int32Array): number {
    let missed = 0;
    for (let row = start; row < end; row++) {
      const slot = (cells[cellOf(cells, slots[row], (values[row] - base) | 0) + 1] - 1) | 0;
      slots[row] = slot;
      missed |= slot;
    }
    return missed;
  },
});

/** For any codes: open addressing, in pairs of a code and its slot plus 1. */
class HashedIndex implements CodeIndex {
  readonly slotCount: number = 0;
  readonly #cells: Int32Array;
  /** Random, so that no input collides on purpose. Slots do not depend on it. */
  readonly #seed = (Math.random() * 2 ** 30) | 0;

  constructor({ values, base }: Codes) {
    // A small index is sparse, since a collision is a mispredicted branch.
    const cellsPerCode = values.length < 1 << 13 ? 8 : 2;
    const cells = new Int32Array(2 * 2 ** Math.ceil(Math.log2(cellsPerCode * values.length + 2))).fill(0);
    const firstCells = new Int32Array(values.length);
    for (let start = 0; start < values.length; start += BLOCK_ROWS) {
      const end = Math.min(start + BLOCK_ROWS, values.length);
      HASH_LOOPS.readAhead(cells, this.#seed, values, base, start, end, firstCells);
      this.slotCount = HASH_LOOPS.insert(cells, this.slotCount, values, base, start, end, firstCells);
    }
    this.#cells = cells;
  }

  get bytes(): number {
    return this.#cells.byteLength;
  }

  find({ values, base }: Codes, rows: Int32Array, slots = rows): number {
    let missed = 0;
    for (let start = 0; start < values.length; start += BLOCK_ROWS) {
      const end = Math.min(start + BLOCK_ROWS, values.length);
      HASH_LOOPS.readAhead(this.#cells, this.#seed, values, base, start, end, slots);
      missed |= HASH_LOOPS.find(this.#cells, values, base, start, end, slots);
    }
    return missed < 0 ? LOOPS.dropMisses(slots, values.length, rows) : values.length;
  }
}

/** The bitmap is kept for being over twice as fast, on the joins in memory of docs/performance.md. */
export const codeIndex = (codes: Codes, range: number): CodeIndex =>
  range <= Math.min(2 ** 17 * (codes.values.length + 1), 2 ** 26 + 4 * codes.values.length)
    ? new BitmapIndex(codes, range)
    : new HashedIndex(codes);
