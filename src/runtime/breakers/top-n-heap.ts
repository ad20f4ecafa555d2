import { type Column, isValid, rowCount, valueAt } from "../columns/column.js";
import type { Ordering } from "../sort/order.js";

/** The first row whose score is not above the cutoff, or else `last`. */
function firstWithin(numbers: Float64Array, first: number, last: number, sign: number, cutoff: number): number {
  let row = first;
  while (row < last && sign * numbers[row] > cutoff) row++;
  return row;
}

/** For each partition, a max-heap of its `limit` lowest scores so far. A row that sorts earlier has a lower score. */
export class TopNHeaps {
  #heaps = new Float64Array(0);
  #scores = new Float64Array(0);
  #rows = new Int32Array(0);

  constructor(
    private readonly key: Ordering,
    private readonly limit: number,
  ) {}

  grow(partitions: number): void {
    if (partitions * this.limit <= this.#heaps.length) return;
    const grown = new Float64Array(2 * partitions * this.limit).fill(Infinity);
    grown.set(this.#heaps);
    this.#heaps = grown;
  }

  /** The key, as a double, that a row of the first partition must reach. Undefined while any row may. */
  cutoff(): number | undefined {
    return Number.isFinite(this.#heaps[0]) ? this.#heaps[0] * (this.key.descending ? -1 : 1) : undefined;
  }

  /** The rows that score no more than the top of their partition's heap. With `admits`, each replaces that top. */
  select(partitions: Int32Array | undefined, column: Column, admits: boolean): Int32Array {
    const { limit } = this;
    const { validity } = column;
    const length = rowCount(column);
    const numbers = this.#numbersOf(column, length);
    const [heaps, rows] = [this.#heaps, this.#rows];
    const sign = this.key.descending ? -1 : 1;
    const nullScore = this.key.nullsFirst ? -Infinity : Infinity;
    let count = 0;
    for (let row = 0; row < length; row++) {
      if (!partitions && !validity) row = firstWithin(numbers, row, length - 1, sign, heaps[0]);
      const top = partitions ? partitions[row] * limit : 0;
      const score = isValid(validity, row) ? sign * (Number.isNaN(numbers[row]) ? Infinity : numbers[row]) : nullScore;
      if (score > heaps[top]) continue;
      rows[count++] = row;
      if (!admits) continue;
      let at = 0;
      for (let child = 1; child < limit; child = 2 * at + 1) {
        if (child + 1 < limit && heaps[top + child + 1] > heaps[top + child]) child++;
        if (heaps[top + child] <= score) break;
        heaps[top + at] = heaps[top + child];
        at = child;
      }
      heaps[top + at] = score;
    }
    return rows.slice(0, count);
  }

  /** A double for each row that orders as the key does. Unequal values may tie, which only keeps more rows. */
  #numbersOf(column: Column, length: number): Float64Array {
    if (length > this.#rows.length) {
      this.#rows = new Int32Array(length);
      this.#scores = new Float64Array(length);
    }
    const { values, encoding } = column;
    const numbers = this.#scores;
    const words = values as Int32Array;
    if (values instanceof Float64Array) return values;
    if (encoding === "plain" && ArrayBuffer.isView(values)) numbers.set(values);
    else if (encoding === "int64")
      for (let row = 0; row < length; row++) numbers[row] = words[2 * row + 1] * 2 ** 32 + (words[2 * row] >>> 0);
    else for (let row = 0; row < length; row++) numbers[row] = Number(valueAt(column, row));
    return numbers;
  }
}
