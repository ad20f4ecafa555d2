import type { Batch } from "../columns/column.js";
import { gather, ownedBatch } from "../columns/gather.js";
import { keysOnly, ordinalsOf } from "../groups/ordinals.js";
import type { Shortcuts } from "../groups/shortcuts.js";
import { keyLayout } from "../keys/layout.js";
import { batchBytes, checkMemory } from "../memory.js";
import type { SortKey } from "../sort/order.js";
import type { DataType } from "../types.js";
import { Leaders } from "./leaders.js";
import type { Step } from "./step.js";

export interface TopRowsSpec {
  readonly partitionColumns: readonly number[];
  readonly partitionTypes: readonly DataType[];
  /** The first sort key, which is neither a string nor an array. */
  readonly key: SortKey;
  readonly limit: number;
}

/** Drops rows that cannot be among the first `limit` of their partition, so that little is left to sort. */
export const topRowsStep =
  ({ partitionColumns, partitionTypes, key, limit }: TopRowsSpec, shortcuts?: Shortcuts): Step =>
  (next, execution) => {
    const keys = keysOnly(keyLayout(partitionTypes, shortcuts), execution);
    const leaders = new Leaders(key, limit);
    const candidates: Batch[] = [];
    let bytes = 0;
    const select = (batch: Batch, lowers: boolean): Batch => {
      const columns = partitionColumns.map((at) => batch.columns[at]);
      const groups = columns.length > 0 ? ordinalsOf(keys, { length: batch.length, columns }) : undefined;
      checkMemory(bytes + keys.table.bytes + 16 * keys.table.count * limit, execution.memoryLimit);
      leaders.grow(Math.max(keys.table.count, 1));
      return gather(batch, leaders.select(groups, batch.columns[key.column], lowers));
    };
    return {
      push(batch) {
        const kept = ownedBatch(select(batch, true));
        bytes += batchBytes(kept);
        if (kept.length > 0) candidates.push(kept);
      },
      finish() {
        for (const batch of candidates) next.push(select(batch, false));
        next.finish();
      },
    };
  };
