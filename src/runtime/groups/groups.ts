import type { BufferLayout, Buffers, BufferValues } from "../aggregates/buffers.js";
import { pageBytes } from "../aggregates/buffers.js";
import { statesBytes } from "../aggregates/imperative/sizes.js";
import type { Batch } from "../columns/column.js";
import { BATCH_ROWS } from "../columns/column.js";
import { sequence } from "../columns/typed-arrays.js";
import type { Run } from "../execution/run.js";
import {
  BLOCK_ROWS,
  type EvaluateFunctions,
  type Kernel,
  type ListFunctions,
  type MergeFunctions,
} from "../kernels.js";
import type { Interner } from "../keys/interner.js";
import type { Budget, Usage } from "../memory/budget.js";
import { addUsage, offHeap } from "../memory/sizes.js";
import type { DataType, Value } from "../types.js";
import type { StageBuffers } from "./evaluate.js";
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

/** Groups as their table has them, ready to be evaluated. */
export interface FinishedGroups extends StageBuffers {
  readonly keys: Batch;
}

/** A stage's buffers during a run: one for each group, or just one if there are no keys. */
export interface Groups {
  /** But for the states in `objects`. */
  usage(): Usage;
  readonly objects: BufferValues["objects"];
  /** Absent if there are no keys. */
  readonly table?: KeyTable;
  /** DISTINCT sets share these, so that no text is interned twice. */
  readonly interners?: readonly Interner[];
  update(batch: Batch): void;
  merge(other: PartialGroups): void;
  /** These two give views, which are good until the next update or merge. */
  partial(): PartialGroups;
  finished(): FinishedGroups;
  /** Says that nothing more will be asked. */
  close?(): void;
}

/** How a plan groups its rows for one stage. */
export interface Grouping {
  readonly keyTypes: readonly DataType[];
  readonly stage: Stage;
  open(run: Run, shared?: readonly Interner[]): Groups;
}

/** The memory of the strings and states in a stage's `objects`, to which so many rows have just come. */
export function statesUsage(layout: BufferLayout, objects: readonly Value[], newRows: number): Usage {
  const bytes = layout.objectWidth > 0 ? statesBytes(objects, newRows) : 0;
  return { bytes, heapBytes: bytes };
}

let everyRow: Int32Array = /* @__PURE__ */ sequence(0);

/** Updates the buffer `groups[row]` with each row of a batch. */
export function updateEach(
  stage: Stage<ListFunctions>,
  batch: Batch,
  groups: Int32Array,
  buffers: Buffers,
  memory: Budget,
): void {
  const { columns, functions } = stage.update(batch.columns);
  const rows = batch.length > everyRow.length ? sequence(batch.length) : everyRow;
  if (batch.length <= BATCH_ROWS) everyRow = rows;
  for (let start = 0; start < batch.length; start += BLOCK_ROWS) {
    const count = Math.min(BLOCK_ROWS, batch.length - start);
    functions.updateListed.call(null, columns, rows.subarray(start), groups.subarray(start), count, buffers);
    if (stage.layout.objectWidth > 0) memory.watchHeap(count);
  }
}

/** The memory of buffers that no table holds, to which so many rows have just come. */
export function buffersUsage(buffers: Buffers, newRows: number): Usage {
  const numbers = offHeap(8 * buffers.count * buffers.layout.width + pageBytes(buffers));
  return addUsage(numbers, statesUsage(buffers.layout, buffers.objects, newRows));
}
