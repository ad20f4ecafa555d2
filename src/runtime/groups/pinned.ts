// While the fused loop works on a table, the table is **pinned**: its numbers move into an array of the scratch memory,
// because V8 is quicker on an array that never changes. See scratch.ts.
import type { Buffers } from "../aggregates/buffers.js";
import { CHUNK_ROWS } from "../kernels.js";
import type { IndexedTable } from "./indexed-table.js";

/** How many numbers a pinned table can have. */
export const TABLE_NUMBERS = 1 << 21;

/** How many tables of one aggregation can be pinned: its main one, and those of its first DISTINCT sets. */
export const PINNED_TABLES = 3;

/** With more keys than this, the product of their ranges is seldom small enough for an indexed table. */
export const MAX_FUSED_KEYS = 6;

/** The place of one pinned table. The fused loop reads only these arrays, so its code depends on no object's shape. */
export class PinnedTable {
  /** The loop masks a row's start with `TABLE_NUMBERS - 1`. The extra room keeps the rest of any row in bounds. */
  readonly numbers = new Float64Array(TABLE_NUMBERS + 1024);
  /** For each key: the low end of its range, the size, and the stride. */
  readonly ranges: Int32Array = new Int32Array(3 * MAX_FUSED_KEYS);
  /** How many unused rows the loop has met in this call, and then those rows. */
  readonly opened: Int32Array = new Int32Array(1 + CHUNK_ROWS);
  /** The buffers that are pinned, and their own array. */
  #held: { readonly buffers: Buffers; readonly own: Float64Array } | undefined;

  /** The buffers that are pinned. Generated code asks for them only if a slot outgrows a double, or is in pages. */
  get buffers(): Buffers | undefined {
    return this.#held?.buffers;
  }

  /** Moves a table's numbers here, and those of any other back to their own array. */
  pin({ buffers, ranges }: IndexedTable): void {
    this.unpin();
    this.#held = { buffers, own: buffers.numbers };
    this.numbers.set(buffers.numbers);
    this.ranges.set(ranges.flat());
    buffers.numbers = this.numbers;
  }

  /** Gives the buffers their own array back, and zeroes these. The numbers are copied back only if `areNeeded`. */
  unpin(areNeeded = true): void {
    if (!this.#held) return;
    const { buffers, own } = this.#held;
    if (areNeeded) own.set(this.numbers.subarray(0, own.length));
    this.numbers.fill(0, 0, own.length);
    this.ranges.fill(0);
    this.opened.fill(0);
    buffers.numbers = own;
    this.#held = undefined;
  }
}
