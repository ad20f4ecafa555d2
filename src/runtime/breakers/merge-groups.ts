// Aggregating before a join. The large side is grouped by the join's keys, its groups go through the join as rows, and
// each is then merged into the group that it turns out to belong to.

import type { Aggregation } from "../aggregates/aggregation.js";
import { Buffers } from "../aggregates/buffers.js";
import type { NumberArray } from "../columns/column.js";
import { BATCH_ROWS, makeColumn, pick, sliceBatch, slices } from "../columns/column.js";
import { withoutDictionary } from "../columns/gather.js";
import { sequence } from "../columns/typed-arrays.js";
import type { Generated } from "../execution/program.js";
import { evaluateRange } from "../groups/evaluate.js";
import { buffersUsage } from "../groups/groups.js";
import { keysOnly } from "../groups/key-table.js";
import { addUsage } from "../memory/sizes.js";
import type { Breaker } from "../steps/step.js";
import type { DataType } from "../types.js";
import { INT } from "../types.js";

/** The keys of an aggregation's groups, and then each group's **handle**, which is its row in the buffers. */
export const groupsSource = (pipeline: number): Generated => ({
  kind: "generated",
  batches(run) {
    const { keys, rows } = (run.finished(pipeline) as Aggregation).unevaluated();
    const handles = makeColumn(INT, rows?.subarray(0, keys.length) ?? sequence(keys.length));
    return slices({ length: keys.length, columns: [...keys.columns, handles] });
  },
});

export interface MergeGroupsSpec {
  /** The pipeline whose aggregation has the groups. */
  readonly groups: number;
  readonly handleColumn: number;
  readonly keyColumns: readonly number[];
  readonly keyTypes: readonly DataType[];
}

/** Its columns are the keys, and then the aggregation's results. */
export const mergeGroupsBreaker = ({ groups, handleColumn, keyColumns, keyTypes }: MergeGroupsSpec): Breaker => ({
  kind: "mergeGroups",
  open(run) {
    const { stage, buffers: given } = (run.finished(groups) as Aggregation).unevaluated();
    const { merge } = stage.merge([]).functions;
    const table = keysOnly(keyTypes, run);
    // Without keys there is one group, even of no rows.
    const buffers = new Buffers(stage.layout, keyTypes.length === 0 ? 1 : 0);
    return {
      push(batch) {
        const ordinals = table.insert(pick(batch, keyColumns));
        buffers.grow(table.count);
        const handles = Int32Array.from(withoutDictionary(batch.columns[handleColumn]).values as NumberArray);
        merge(buffers, ordinals, given, handles, batch.length);
        run.memory.hold(buffers, addUsage(table.usage(), buffersUsage(buffers, batch.length)));
      },
      *drain() {
        const keys = { length: buffers.count, columns: table.keys().columns };
        for (let start = 0; start < keys.length; start += BATCH_ROWS) {
          const end = Math.min(start + BATCH_ROWS, keys.length);
          const results = evaluateRange({ stage, buffers, rows: undefined }, start, end, run);
          yield { length: end - start, columns: [...sliceBatch(keys, start, end).columns, ...results] };
        }
      },
      close: () => run.memory.release(buffers),
    };
  },
});
