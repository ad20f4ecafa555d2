import { type Batch, type Column, isValid, valueAt } from "../columns/column.js";
import { gather, ownedBatch } from "../columns/gather.js";
import { KeyTable } from "../groups/key-table.js";
import { keyLayout } from "../keys/layout.js";
import { batchBytes, checkMemory } from "../memory.js";
import type { SortKey } from "../sort/order.js";
import type { DataType } from "../types.js";
import type { Step } from "./step.js";

export interface TopRowsSpec {
  readonly partitionColumns: readonly number[];
  readonly partitionTypes: readonly DataType[];
  /** The first sort key, which is neither a string nor an array. */
  readonly key: SortKey;
  readonly limit: number;
}

/** A double for each row that orders as the key does. Unequal values may tie, which only keeps more rows. */
function numbersOf(column: Column, length: number): Float64Array {
  const { values, encoding } = column;
  if (values instanceof Float64Array) return values;
  if (encoding === "plain" && ArrayBuffer.isView(values)) return new Float64Array(values);
  const numbers = new Float64Array(length);
  const words = values as Int32Array;
  for (let row = 0; row < length; row++)
    numbers[row] =
      encoding === "int64" ? words[2 * row + 1] * 2 ** 32 + (words[2 * row] >>> 0) : Number(valueAt(column, row));
  return numbers;
}

/** For each partition, a max-heap of its `limit` lowest scores so far. The top is the score that a row must reach. */
class Leaders {
  heaps = new Float64Array(0);

  constructor(
    private readonly key: SortKey,
    private readonly limit: number,
  ) {}

  grow(partitions: number): void {
    if (partitions * this.limit <= this.heaps.length) return;
    const grown = new Float64Array(2 * partitions * this.limit).fill(Infinity);
    grown.set(this.heaps);
    this.heaps = grown;
  }

  /** The rows that reach their partition's threshold. With `lowers`, each also joins the heap. */
  select(groups: Int32Array, column: Column, lowers: boolean): Int32Array {
    const { heaps, limit } = this;
    const numbers = numbersOf(column, groups.length);
    const { validity } = column;
    // A row that sorts earlier has a lower score.
    const sign = this.key.descending ? -1 : 1;
    const nullScore = this.key.nullsFirst ? -Infinity : Infinity;
    const rows = new Int32Array(groups.length);
    let count = 0;
    for (let row = 0; row < groups.length; row++) {
      const top = groups[row] * limit;
      const score = isValid(validity, row) ? sign * (Number.isNaN(numbers[row]) ? Infinity : numbers[row]) : nullScore;
      if (score > heaps[top]) continue;
      rows[count++] = row;
      if (!lowers) continue;
      let at = 0;
      for (let child = 1; child < limit; child = 2 * at + 1) {
        if (child + 1 < limit && heaps[top + child + 1] > heaps[top + child]) child++;
        if (heaps[top + child] <= score) break;
        heaps[top + at] = heaps[top + child];
        at = child;
      }
      heaps[top + at] = score;
    }
    return rows.subarray(0, count);
  }
}

/** Drops rows that cannot be among the first `limit` of their partition, so that little is left to sort. */
export const topRowsStep =
  ({ partitionColumns, partitionTypes, key, limit }: TopRowsSpec): Step =>
  (next, execution) => {
    const keys = new KeyTable(keyLayout(partitionTypes), execution);
    const leaders = new Leaders(key, limit);
    const candidates: Batch[] = [];
    let bytes = 0;
    const select = (batch: Batch, lowers: boolean): Batch => {
      const groups = keys.ordinalsOf({
        length: batch.length,
        columns: partitionColumns.map((at) => batch.columns[at]),
      });
      checkMemory(bytes + keys.table.bytes + 16 * keys.table.count * limit, execution.memoryLimit);
      leaders.grow(Math.max(keys.table.count, 1));
      return gather(batch, leaders.select(groups, batch.columns[key.column], lowers));
    };
    return {
      push(batch) {
        const kept = ownedBatch(select(batch, true));
        if (partitionColumns.length === 0) execution.cutoff = leaders.heaps[0] * (key.descending ? -1 : 1);
        bytes += batchBytes(kept);
        if (kept.length > 0) candidates.push(kept);
      },
      finish() {
        for (const batch of candidates) next.push(select(batch, false));
        next.finish();
      },
    };
  };
