import { Buffers, pageBytes } from "../aggregates/buffers.js";
import { type Batch, type Column, dictionaryColumn } from "../columns/column.js";
import { gatherColumn } from "../columns/gather.js";
import { evaluateStage, type Stage, updateEach } from "../groups/groups.js";
import { keysOnly, ordinalsOf } from "../groups/ordinals.js";
import type { Shortcuts } from "../groups/shortcuts.js";
import type { ListFunctions } from "../kernels.js";
import { keyLayout } from "../keys/layout.js";
import { batchBytes, checkMemory } from "../memory.js";
import type { DataType } from "../types.js";
import type { Step } from "./step.js";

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
export const partitionTotalsStep =
  ({ partitionColumns, partitionTypes, stage }: PartitionTotalsSpec, shortcuts?: Shortcuts): Step =>
  (next, execution) => {
    const keys = keysOnly(keyLayout(partitionTypes, shortcuts), execution);
    const buffers = new Buffers(stage.layout);
    const kept: { readonly batch: Batch; readonly partitions: Int32Array }[] = [];
    let bytes = 0;
    return {
      push(batch) {
        if (batch.length === 0) return;
        const partitions = ordinalsOf(keys, { ...batch, columns: partitionColumns.map((at) => batch.columns[at]) });
        buffers.grow(Math.max(keys.table.count, 1));
        updateEach(stage, batch, partitions, buffers);
        kept.push({ batch, partitions });
        bytes += batchBytes(batch) + partitions.byteLength;
        const states = stage.layout.measure?.(buffers.objects, batch.length) ?? 0;
        const slots = 8 * buffers.count * stage.layout.width + pageBytes(buffers) + states;
        checkMemory(bytes + keys.bytes() + slots, execution.memoryLimit);
      },
      finish() {
        const results = evaluateStage(stage, buffers, buffers.count);
        for (const { batch, partitions } of kept.splice(0))
          next.push({ ...batch, columns: [...batch.columns, ...results.map((column) => lookUp(column, partitions))] });
        next.finish();
      },
    };
  };
