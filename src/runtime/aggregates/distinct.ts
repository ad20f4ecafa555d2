import { type Batch, type Column, sliceBatch } from "../columns/column.js";
import { evaluateStage, type Grouping, type Stage, updateEach } from "../groups/groups.js";
import type { KeyTable } from "../groups/key-table.js";
import { ordinalsOf } from "../groups/ordinals.js";
import type { ListFunctions } from "../kernels.js";
import { BATCH_ROWS } from "../tables/cells.js";
import { Buffers } from "./buffers.js";

/**
 * DISTINCT aggregates of the same inputs. Rows are grouped by their keys and those inputs together, with no slots,
 * which leaves the distinct ones. `replay` aggregates those at the end.
 */
export interface DistinctSet extends Grouping {
  /** What the set is called in serialised states: one name for each aggregate that shares it. */
  readonly names: readonly string[];
  /** Aggregates the distinct rows, and gives the results for each of the main stage's `count` groups. */
  replay(rows: Batch, main: KeyTable | undefined, count: number): Column[];
}

export const distinctSet = (names: readonly string[], set: Grouping, stage: Stage<ListFunctions>): DistinctSet => ({
  ...set,
  names,
  replay(rows, main, count) {
    const buffers = new Buffers(stage.layout, count);
    for (let start = 0; start < rows.length; start += BATCH_ROWS) {
      const batch = sliceBatch(rows, start, Math.min(start + BATCH_ROWS, rows.length));
      const groups =
        main && ordinalsOf(main, { ...batch, columns: batch.columns.slice(0, main.layout.columns.length) });
      updateEach(stage, batch, groups ?? new Int32Array(batch.length), buffers);
    }
    return evaluateStage(stage, buffers, count);
  },
});
