import type { Batch } from "../columns/column.js";
import { slices } from "../columns/column.js";
import type { StageBuffers } from "../groups/evaluate.js";
import type { Grouping, Stage } from "../groups/groups.js";
import { updateEach } from "../groups/groups.js";
import type { KeyTable } from "../groups/key-table.js";
import type { ListFunctions } from "../kernels.js";
import type { Budget } from "../memory/budget.js";
import { Buffers } from "./buffers.js";

/**
 * DISTINCT aggregates of the same inputs. Rows are grouped by their keys and those inputs together, with no slots,
 * which leaves the distinct ones. `replay` aggregates those at the end.
 */
export interface DistinctSet extends Grouping {
  /** What the set is called in serialised states: one name for each aggregate that shares it. */
  readonly names: readonly string[];
  /** Aggregates the distinct rows into a buffer for each of the main stage's `count` groups. */
  replay(rows: Batch, main: KeyTable | undefined, count: number, memory: Budget): StageBuffers;
}

export const distinctSet = (names: readonly string[], set: Grouping, stage: Stage<ListFunctions>): DistinctSet => ({
  ...set,
  names,
  replay(rows, main, count, memory) {
    const buffers = new Buffers(stage.layout, count);
    for (const batch of slices(rows)) {
      const groups = main?.insert({ ...batch, columns: batch.columns.slice(0, main.layout.columns.length) });
      updateEach(stage, batch, groups ?? new Int32Array(batch.length), buffers, memory);
    }
    return { stage, buffers, rows: undefined };
  },
});
