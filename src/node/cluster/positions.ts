// In one process, groups come out in the order of their first rows, and that decides ties under ORDER BY, LIMIT and
// windows. Buckets lose that order. So on the way to the final stage each batch ends with two more columns, a group's
// position: the input partition in which it first appeared, and its rank among that partition's groups.

import { sortBreaker } from "../../runtime/breakers/sort.js";
import type { Column } from "../../runtime/columns/column.js";
import { type Batch, makeColumn } from "../../runtime/columns/column.js";
import type { Run } from "../../runtime/execution/run.js";
import type { KeyTable } from "../../runtime/groups/key-table.js";
import type { ProjectStep } from "../../runtime/steps/project.js";
import { projectStep } from "../../runtime/steps/project.js";
import type { OpenBreaker, Step } from "../../runtime/steps/step.js";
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
  private readonly partitions: number[] = [];
  private readonly ranks: number[] = [];

  constructor(private readonly keys: KeyTable) {}

  add(keys: Batch, { partition, firstRank, rows }: Origin): void {
    const known = this.ranks.length;
    this.keys.insert(keys).forEach((group, at) => {
      if (group < known) return;
      this.partitions[group] = partition;
      this.ranks[group] = firstRank + rows[at];
    });
  }

  /** `batches` are the bucket's groups, in order. */
  *appendTo(batches: Iterable<Batch>): Generator<Batch> {
    let start = 0;
    for (const { length, columns } of batches) {
      const columnOf = (values: number[]): Column =>
        makeColumn(DOUBLE, Float64Array.from(values.slice(start, start + length)));
      yield { length, columns: [...columns, columnOf(this.partitions), columnOf(this.ranks)] };
      start += length;
    }
  }
}

const positionColumns = ({ columns }: Batch): number[] => [...columns.keys()].slice(-POSITION_COLUMNS);

/** A step of one projection, made to pass on the positions of the rows that it keeps. */
export const keepingPositions = ({ projections: [projection] }: ProjectStep): Step => ({
  kind: "project",
  open: (run) => ({
    push(batch) {
      const outputs = [...projection.outputs, ...positionColumns(batch)];
      return projectStep([{ ...projection, outputs }])
        .open(run)
        .push(batch);
    },
  }),
});

/** Puts rows in the order of their positions, and drops those. */
export function* inFirstOrder(batches: Iterable<Batch>, run: Run): Generator<Batch> {
  let sort: OpenBreaker | undefined;
  for (const batch of batches) {
    const keys = positionColumns(batch).map((column) => ({ column, descending: false, nullsFirst: true }));
    sort ??= sortBreaker(keys).open(run);
    sort.push(batch);
  }
  for (const { length, columns } of sort?.drain() ?? []) yield { length, columns: columns.slice(0, -POSITION_COLUMNS) };
  sort?.close();
}
