import { gatherInts } from "../columns/gather.js";
import { mixWord } from "../groups/hashed-loops.js";
import { BLOCK_ROWS } from "../kernels.js";
import { neverInlined } from "../never-inlined.js";
import { Backoff, MOST_KEPT } from "../steps/backoff.js";
import type { CodeIndex, Codes } from "./code-index.js";
import { NO_CODE } from "./key-codes.js";

/** The cell that holds the code, or else the empty one where it belongs. */
function cellOf(cells: Int32Array, first: number, code: number): number {
  let cell = first;
  while (cells[cell] !== code && cells[cell + 1] !== 0) cell = (cell + 2) & (cells.length - 1);
  return cell;
}

/** These take a block of rows from `start` to `end`. In `slots`, each row's first cell waits for its slot. */
const LOOPS = /* @__PURE__ */ neverInlined({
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

  setBits(bits: Int32Array, seed: number, values: Int32Array, base: number): void {
    const shift = Math.clz32(bits.length) - 4;
    for (let row = 0; row < values.length; row++) {
      const bit = mixWord(seed, values[row] - base) >>> shift;
      bits[bit >> 5] |= 1 << bit;
    }
  },

  listSet(bits: Int32Array, seed: number, values: Int32Array, base: number, rows: Int32Array): number {
    const shift = Math.clz32(bits.length) - 4;
    let count = 0;
    for (let row = 0; row < values.length; row++) {
      const bit = mixWord(seed, values[row] - base) >>> shift;
      rows[count] = row;
      count = (count + ((bits[bit >> 5] >> bit) & 1)) | 0;
    }
    return count;
  },

  /** Returns a negative number if some code is missing. */
  find(cells: Int32Array, values: Int32Array, base: number, start: number, end: number, slots: Int32Array): number {
    const mask = cells.length - 1;
    let missed = 0;
    for (let row = start; row < end; row++) {
      const code = (values[row] - base) | 0;
      // Two steps without a branch find most codes that collided. To step over an empty cell only delays a miss.
      const second = (slots[row] + 2 * +(cells[slots[row]] !== code)) & mask;
      const third = (second + 2 * +(cells[second] !== code)) & mask;
      const slot = (cells[cellOf(cells, third, code) + 1] - 1) | 0;
      slots[row] = slot;
      missed |= slot;
    }
    return missed;
  },
});

/** For any codes: open addressing, in pairs of a code and its slot plus 1. */
export class HashedIndex implements CodeIndex {
  readonly slotCount: number = 0;
  readonly #cells: Int32Array;
  /** A bit for each hash. As a sieve it halves the time of a join that matches few rows. */
  readonly #bits: Int32Array;
  readonly #backoff = new Backoff();
  /** Random, so that no input collides on purpose. Slots do not depend on it. */
  readonly #seed = (Math.random() * 2 ** 30) | 0;

  constructor({ values, base }: Codes) {
    // A small index is sparse, since a collision is a mispredicted branch.
    const cellsPerCode = values.length < 1 << 13 ? 8 : 2;
    const cells = new Int32Array(2 * 2 ** Math.ceil(Math.log2(cellsPerCode * values.length + 2))).fill(0);
    const firstCells = new Int32Array(values.length);
    for (let start = 0; start < values.length; start += BLOCK_ROWS) {
      const end = Math.min(start + BLOCK_ROWS, values.length);
      LOOPS.readAhead(cells, this.#seed, values, base, start, end, firstCells);
      this.slotCount = LOOPS.insert(cells, this.slotCount, values, base, start, end, firstCells);
    }
    this.#cells = cells;
    this.#bits = new Int32Array(Math.max(cells.length >> 3, 1));
    LOOPS.setBits(this.#bits, this.#seed, values, base);
  }

  get codeCount(): number {
    return this.slotCount;
  }

  get bytes(): number {
    return this.#cells.byteLength + this.#bits.byteLength;
  }

  find(codes: Codes, rows: Int32Array, slots = rows): number {
    if (this.#backoff.skips()) return this.#search(codes, rows, slots);
    const { values, base } = codes;
    const sieved = rows.slice(0, LOOPS.listSet(this.#bits, this.#seed, values, base, rows));
    this.#backoff.note(sieved.length <= MOST_KEPT * values.length);
    const count = this.#search({ values: gatherInts(values, sieved), base }, rows, slots);
    rows.set(count < sieved.length ? gatherInts(sieved, rows.subarray(0, count)) : sieved);
    return count;
  }

  #search({ values, base }: Codes, rows: Int32Array, slots: Int32Array): number {
    let missed = 0;
    for (let start = 0; start < values.length; start += BLOCK_ROWS) {
      const end = Math.min(start + BLOCK_ROWS, values.length);
      LOOPS.readAhead(this.#cells, this.#seed, values, base, start, end, slots);
      missed |= LOOPS.find(this.#cells, values, base, start, end, slots);
    }
    return missed < 0 ? LOOPS.dropMisses(slots, values.length, rows) : values.length;
  }
}
