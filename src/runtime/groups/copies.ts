// The part of the scratch memory that holds copies of the columns that the fused loop reads.
import type { NumberArray } from "../columns/column.js";
import { BLOCK_ROWS, CHUNK_ROWS, type CopyingFunctions, type FusedFunctions, type Kernel } from "../kernels.js";

/** A chunk, and the rows before it back to a multiple of 8. */
export const COPIED_ROWS = CHUNK_ROWS + 64;
/** The room for the copies of a chunk's columns. */
export const COPY_BYTES = 256 * COPIED_ROWS;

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

/** The three functions for a large table as one fused loop. */
export const onCopies =
  (kernel: Kernel<CopyingFunctions>): Kernel<FusedFunctions> =>
  (given) => {
    const { columns, functions } = kernel(given);
    const { load, readAhead, update } = functions;
    if (!load || !update) return { columns, functions: {} };
    const takeChunk: FusedFunctions["update"] = (_, start, end, interners) => {
      const first = start & ~7;
      load(columns, first, end);
      let row = start - first;
      for (let to = row; row === to && row < end - first; ) {
        to = Math.min(row + BLOCK_ROWS, end - first);
        readAhead?.call(null, columns, first, row, to, interners);
        row = update.call(null, columns, first, row, to, interners);
      }
      return first + row;
    };
    return { columns, functions: { update: takeChunk } };
  };
