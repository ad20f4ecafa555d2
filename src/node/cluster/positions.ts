// In one process, groups come out in the order of their first rows, and that decides ties under ORDER BY, LIMIT and
// windows. Buckets lose that order. So on the way to the final stage each batch ends with two more columns, a group's
// position: the input partition in which it first appeared, and its rank among that partition's groups.

import { type Batch, makeColumn, sliceBatch } from "../../runtime/columns/column.js";
import { gather } from "../../runtime/columns/gather.js";
import type { KeyTable } from "../../runtime/groups/key-table.js";
import { keysOnly, ordinalsOf } from "../../runtime/groups/ordinals.js";
import type { KeyLayout } from "../../runtime/keys/layout.js";
import { sortStep } from "../../runtime/steps/sort.js";
import { type Execution, type Step, streamingStep } from "../../runtime/steps/step.js";
import { DOUBLE } from "../../runtime/types.js";

const POSITION_COLUMNS = 2;

/** Where the groups of one piece were. A group's rank is `firstRank` plus its entry of `rows`. */
export interface Origin {
  readonly partition: number;
  readonly firstRank: number;
  readonly rows: Int32Array;
}

/** Follows the merges of one bucket, and numbers its groups as they do. */
export class Positions {
  private readonly keys: KeyTable;
  private readonly partitions: number[] = [];
  private readonly ranks: number[] = [];

  constructor(layout: KeyLayout, execution: Execution) {
    this.keys = keysOnly(layout, execution);
  }

  add(keys: Batch, { partition, firstRank, rows }: Origin): void {
    const known = this.ranks.length;
    ordinalsOf(this.keys, keys).forEach((group, at) => {
      if (group < known) return;
      this.partitions[group] = partition;
      this.ranks[group] = firstRank + rows[at];
    });
  }

  appendTo({ length, columns }: Batch): Batch {
    const positions = [this.partitions, this.ranks].map((values) => makeColumn(DOUBLE, Float64Array.from(values)));
    return { length, columns: [...columns, ...positions] };
  }
}

/**
 * The `count` rows that `project` keeps. It does not say which they are, so the batch is halved until each piece is
 * kept whole or not at all.
 */
function keptRows(project: (batch: Batch) => Batch, batch: Batch, count: number): Int32Array {
  const rows = new Int32Array(count);
  let found = 0;
  const search = (start: number, end: number, kept: number): void => {
    if (kept === end - start) for (let row = start; row < end; row++) rows[found++] = row;
    else if (kept > 0) {
      const middle = (start + end) >>> 1;
      const left = project(sliceBatch(batch, start, middle)).length;
      search(start, middle, left);
      search(middle, end, kept - left);
    }
  };
  search(0, batch.length, count);
  return rows;
}

/** A step of one projection, made to pass on the positions of the rows that it keeps. */
export const keepingPositions =
  (step: Step): Step =>
  (next, execution) => {
    let projected: Batch;
    const keep = (batch: Batch): void => {
      projected = batch;
    };
    const sink = step({ push: keep, finish() {} }, execution);
    const project = (batch: Batch): Batch => {
      sink.push(batch);
      return projected;
    };
    return streamingStep((batch) => {
      const rows = withoutPositions(batch);
      const { length, columns } = project(rows);
      const positions = { length: batch.length, columns: batch.columns.slice(-POSITION_COLUMNS) };
      next.push({ length, columns: [...columns, ...gather(positions, keptRows(project, rows, length)).columns] });
    })(next, execution);
  };

const withoutPositions = ({ length, columns }: Batch): Batch => ({
  length,
  columns: columns.slice(0, -POSITION_COLUMNS),
});

/** Puts rows in the order of their positions, and drops those. The sort's keys are known once a batch has come. */
export const restoreOrder: Step = (next, execution) => {
  const dropping = streamingStep((batch) => next.push(withoutPositions(batch)))(next, execution);
  let sorting: typeof next | undefined;
  return {
    push(batch) {
      const first = batch.columns.length - POSITION_COLUMNS;
      const keys = [first, first + 1].map((column) => ({ column, descending: false, nullsFirst: true }));
      sorting ??= sortStep(keys)(dropping, execution);
      sorting.push(batch);
    },
    finish: () => (sorting ?? next).finish(),
  };
};
