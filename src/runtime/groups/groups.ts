import type { BufferLayout, Buffers, BufferValues } from "../aggregates/buffers.js";
import { ColumnBuilder } from "../columns/builder.js";
import type { Batch, Column } from "../columns/column.js";
import { sequence } from "../columns/typed-arrays.js";
import {
  BLOCK_ROWS,
  type EvaluateFunctions,
  type Kernel,
  type ListFunctions,
  type MergeFunctions,
} from "../kernels.js";
import type { Interner } from "../keys/interner.js";
import type { KeyLayout } from "../keys/layout.js";
import type { Execution } from "../steps/step.js";
import { BATCH_ROWS } from "../tables/cells.js";
import type { DataType } from "../types.js";
import type { KeyTable } from "./key-table.js";

/** Aggregates that share one row of slots, and the code for them. */
export interface Stage<Update = unknown> {
  readonly layout: BufferLayout;
  readonly resultTypes: readonly DataType[];
  readonly update: Kernel<Update>;
  readonly merge: Kernel<MergeFunctions>;
  readonly evaluate: Kernel<EvaluateFunctions>;
}

/** Groups with their keys and buffers, in order of first appearance, as plain data. */
export interface PartialGroups {
  readonly keys: Batch;
  readonly buffers: BufferValues;
}

/** A stage's buffers during a run: one for each group, or just one if there are no keys. */
export interface Groups {
  /** An estimate of the memory in use, but for the states in `objects`. */
  readonly bytes: number;
  readonly objects: BufferValues["objects"];
  /** Absent if there are no keys. DISTINCT sets share its interners, so that no text is interned twice. */
  readonly keys?: KeyTable;
  update(batch: Batch): void;
  merge(other: PartialGroups): void;
  /** A view, good until the next update or merge. */
  partial(): PartialGroups;
  /** The keys and the results, if those can be had more cheaply than from `partial`. */
  result?(): Batch | undefined;
  /** Says that nothing more will be asked. */
  close?(): void;
}

/** How a plan groups its rows for one stage. */
export interface Grouping {
  readonly keys: Pick<KeyLayout, "columns" | "width">;
  readonly stage: Stage;
  open(execution: Execution, shared?: readonly Interner[]): Groups;
}

/** The results of the first `count` buffers. */
export function evaluateStage({ resultTypes, evaluate }: Stage, buffers: BufferValues, count: number): Column[] {
  const outputs = resultTypes.map((type) => new ColumnBuilder(type, count));
  evaluate([]).functions.evaluate(buffers, count, outputs, 0);
  return outputs.map((output) => output.finish());
}

let everyRow: Int32Array = /* @__PURE__ */ sequence(0);

/** Updates the buffer `groups[row]` with each row of a batch. */
export function updateEach(stage: Stage<ListFunctions>, batch: Batch, groups: Int32Array, buffers: Buffers): void {
  const { columns, functions } = stage.update(batch.columns);
  const rows = batch.length > everyRow.length ? sequence(batch.length) : everyRow;
  if (batch.length <= BATCH_ROWS) everyRow = rows;
  for (let start = 0; start < batch.length; start += BLOCK_ROWS) {
    const count = Math.min(BLOCK_ROWS, batch.length - start);
    functions.updateListed.call(null, columns, rows.subarray(start), groups.subarray(start), count, buffers);
  }
}
