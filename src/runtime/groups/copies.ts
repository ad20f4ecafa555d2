// The part of the scratch memory that holds copies of the columns that the fused loop reads.
import type { NumberArray } from "../columns/column.js";
import { CHUNK_ROWS } from "../kernels.js";

/** The room for the copies of a chunk's columns. */
export const COPY_BYTES = 256 * CHUNK_ROWS;

class Copies {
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

  reclaim(): void {
    for (const [start, used] of this.#used) this.#bytes.fill(0, start, start + used);
    this.#used.clear();
    this.touched[0] = 0;
  }
}

export const copies = (): Copies => new Copies();
