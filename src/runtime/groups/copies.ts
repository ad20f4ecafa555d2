// The part of the scratch memory that holds copies of the columns that the fused loop reads.

import type { Column, NumberArray } from "../columns/column.js";
import { CHUNK_ROWS } from "../kernels.js";
import type { TextInterner } from "../keys/text-interner.js";

/** A chunk, and the rows before it back to a multiple of 8. */
export const ROWS_IN_A_COPY = CHUNK_ROWS + 64;
/** The room for the copies of a chunk's columns. */
export const COPY_BYTES = 256 * ROWS_IN_A_COPY;

/** Replaces each code by its id less 1. V8 checks both arrays once a turn, so a turn takes four rows. */
function translate(codes: Int32Array, count: number, ids: Int32Array): void {
  // The last turn may read up to three cells past `count`. A stale code beyond `ids` would slow the loop for good.
  codes.fill(0, count, count + 3);
  for (let row = 0; row < count; row += 4) {
    codes[row] = ids[codes[row]] - 1;
    codes[row + 1] = ids[codes[row + 1]] - 1;
    codes[row + 2] = ids[codes[row + 2]] - 1;
    codes[row + 3] = ids[codes[row + 3]] - 1;
  }
  codes.fill(0, count, count + 3);
}

export class ColumnCopies {
  /** Takes what generated code reads only to bring it into the cache. */
  readonly touched = new Float64Array(1);
  readonly #bytes = new Uint8Array(COPY_BYTES);
  /** Of each view, how many bytes have been used, by where it starts. */
  readonly #used = new Map<number, number>();

  /** An array for the copy of a column, which is good from `copy` until another kernel runs. */
  view<Values>(
    Type: new (buffer: ArrayBuffer, start: number, length: number) => Values,
    start: number,
    length: number,
  ): Values {
    return new Type(this.#bytes.buffer, start, length);
  }

  copy(view: NumberArray, source: NumberArray, start: number, end: number): void {
    const part = source.subarray(start, end);
    view.set(part);
    const used = Math.max(this.#used.get(view.byteOffset) ?? 0, part.length * view.BYTES_PER_ELEMENT);
    this.#used.set(view.byteOffset, used);
  }

  /** Copies the id less 1 of each row of a text column. */
  copyIds(view: Int32Array, column: Column, interner: TextInterner, start: number, end: number): void {
    const ids = interner.idsOf(column);
    this.copy(view, column.dictionary ? (column.values as NumberArray) : ids, start, end);
    if (!column.dictionary) for (let at = 0; at < end - start; at++) view[at]--;
    else if (ids !== interner.idsInOrder) translate(view, end - start, ids);
  }

  clear(): void {
    for (const [start, used] of this.#used) this.#bytes.fill(0, start, start + used);
    this.#used.clear();
    this.touched[0] = 0;
  }
}
