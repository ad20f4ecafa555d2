import { Buffers } from "../aggregates/buffers.js";
import type { Column } from "../columns/column.js";
import { dictionaryColumn, pick } from "../columns/column.js";
import { gatherColumn } from "../columns/gather.js";
import { evaluateStage } from "../groups/evaluate.js";
import type { Stage } from "../groups/groups.js";
import { buffersUsage, updateEach } from "../groups/groups.js";
import { keysOnly } from "../groups/key-table.js";
import type { ListFunctions } from "../kernels.js";
import { addUsage, offHeap } from "../memory/sizes.js";
import { BatchStore } from "../memory/store.js";
import type { Breaker } from "../steps/step.js";
import type { DataType } from "../types.js";

/** The result's columns are the input's, then the stage's. */
export interface PartitionTotalsSpec {
  readonly partitionColumns: readonly number[];
  readonly partitionTypes: readonly DataType[];
  readonly stage: Stage<ListFunctions>;
}

/** The partitions' results are a dictionary, if none is NULL. */
const lookUp = (results: Column, partitions: Int32Array): Column =>
  results.validity ? gatherColumn(results, partitions) : dictionaryColumn(partitions, null, results);

/** Aggregates over whole partitions: a grouped aggregate, and then a look-up for each row. Rows keep their order. */
export const partitionTotalsBreaker = ({ partitionColumns, partitionTypes, stage }: PartitionTotalsSpec): Breaker => ({
  kind: "partitionTotals",
  open(run) {
    const partitions = keysOnly(partitionTypes, run);
    const buffers = new Buffers(stage.layout);
    const store = new BatchStore(run.memory);
    /** For each batch of the store, the partition of each row. */
    const ordinals: Int32Array[] = [];
    return {
      push(batch) {
        const own = partitions.insert(pick(batch, partitionColumns));
        buffers.grow(Math.max(partitions.count, 1));
        updateEach(stage, batch, own, buffers, run.memory);
        store.add(batch);
        ordinals.push(own);
        const parts = [partitions.usage(), offHeap(4 * store.rows), buffersUsage(buffers, batch.length)];
        run.memory.hold(buffers, parts.reduce(addUsage));
      },
      *drain() {
        const results = evaluateStage(stage, buffers, buffers.count);
        for (const [at, batch] of store.batches.entries())
          yield { ...batch, columns: [...batch.columns, ...results.map((column) => lookUp(column, ordinals[at]))] };
      },
      close() {
        store.clear();
        run.memory.release(buffers);
      },
    };
  },
});
