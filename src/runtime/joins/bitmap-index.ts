import { neverInlined } from "../never-inlined.js";
import type { CodeIndex, Codes } from "./code-index.js";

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

  areWithin(values: Int32Array, low: number, end: number): boolean {
    for (let row = 0; row < values.length; row++) if (values[row] < low || values[row] >= end) return false;
    return true;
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
});

/**
 * A bit for each code of a moderate range, which turns most rows away from within the cache. If the codes are compact,
 * each is its own slot, and leads to the build side's columns with no table in between. Otherwise its slot is its rank.
 */
export class BitmapIndex implements CodeIndex {
  readonly slotCount: number;
  readonly codeCount: number;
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
    const before = new Int32Array(bits.length + 1);
    for (let word = 0; word < bits.length; word++) before[word + 1] = before[word] + popCount(bits[word]);
    const isCompact = range <= 4 * values.length + 1024;
    this.codeCount = before[bits.length];
    this.slotCount = isCompact ? range : this.codeCount;
    this.#before = isCompact ? undefined : before;
  }

  get bytes(): number {
    return this.#bits.byteLength + (this.#before?.byteLength ?? 0);
  }

  find({ values, base }: Codes, rows: Int32Array, slots: Int32Array | undefined): number {
    // Ids that count from 0 or 1 without a gap, as a table's own often do, need no bitmap.
    const first = 1 - (this.#bits[0] & 1);
    const hasAll =
      base === 0 && first + this.codeCount === this.range && LOOPS.areWithin(values, first, this.range | 0);
    const count = hasAll ? values.length : LOOPS.listSet(values, base, this.range | 0, this.#bits, rows);
    if (base === 0 && count === values.length) slots?.set(values);
    else if (slots) LOOPS.writeCodes(values, base, rows, count, slots);
    if (slots && this.#before) LOOPS.writeRanks(slots, count, this.#bits, this.#before);
    return count;
  }
}
