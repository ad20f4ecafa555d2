import type { Batch } from "../columns/column.js";
import { pick } from "../columns/column.js";
import { gather } from "../columns/gather.js";
import { keysOnly } from "../groups/key-table.js";
import { addUsage, offHeap } from "../memory/sizes.js";
import { BatchStore } from "../memory/store.js";
import type { SortKey } from "../sort/order.js";
import type { Breaker } from "../steps/step.js";
import type { DataType } from "../types.js";
import { TopNHeaps } from "./top-n-heap.js";

export interface TopRowsSpec {
  readonly partitionColumns: readonly number[];
  readonly partitionTypes: readonly DataType[];
  /** The first sort key, which is neither a string nor an array. */
  readonly key: SortKey;
  readonly limit: number;
}

/** Drops rows that cannot be among the first `limit` of their partition, so that little is left to sort. */
export const topRowsBreaker = ({ partitionColumns, partitionTypes, key, limit }: TopRowsSpec): Breaker => ({
  kind: "topRows",
  open(run) {
    const partitions = keysOnly(partitionTypes, run);
    const heaps = new TopNHeaps(key, limit);
    const candidates = new BatchStore(run.memory);

    function select(batch: Batch, admits: boolean): Batch {
      const ordinals = partitionColumns.length > 0 ? partitions.insert(pick(batch, partitionColumns)) : undefined;
      run.memory.hold(heaps, addUsage(partitions.usage(), offHeap(16 * partitions.count * limit)));
      heaps.grow(Math.max(partitions.count, 1));
      return gather(batch, heaps.select(ordinals, batch.columns[key.column], admits));
    }

    return {
      push: (batch) => candidates.add(select(batch, true)),
      *drain() {
        for (const batch of candidates.batches) yield select(batch, false);
      },
      close() {
        candidates.clear();
        run.memory.release(heaps);
      },
    };
  },
});
