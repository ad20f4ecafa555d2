import { ColumnBuilder } from "../columns/builder.js";
import type { Batch, Column } from "../columns/column.js";
import {
  BLOCK_ROWS,
  type EvaluateFunctions,
  FUSED_ROWS,
  type FusedFunctions,
  type GroupedFunctions,
  type Kernel,
  type MergeFunctions,
  type UngroupedFunctions,
} from "../kernels.js";
import { groupsOf, keyColumns } from "../keys/key-columns.js";
import { CACHED_GROUPS, type KeyTable } from "../keys/key-table.js";
import { passes } from "../keys/passes.js";
import type { DataType } from "../types.js";
import { type BufferLayout, Buffers, type BufferValues } from "./buffers.js";
import { WORKBENCH_NUMBERS, workbench } from "./workbench.js";

/** Aggregates that share one row of slots, and the code for them. */
export interface Stage<Update = GroupedFunctions | UngroupedFunctions> {
  readonly layout: BufferLayout;
  readonly resultTypes: readonly DataType[];
  readonly update: Kernel<Update>;
  readonly fused?: Kernel<FusedFunctions> | undefined;
  readonly merge: Kernel<MergeFunctions>;
  readonly evaluate: Kernel<EvaluateFunctions>;
}

/** Groups with their keys and buffers, as plain data. */
export interface PartialGroups {
  readonly keys: Batch;
  readonly buffers: BufferValues;
}

export function sequence(length: number): Int32Array {
  const numbers = new Int32Array(length);
  for (let at = 0; at < length; at++) numbers[at] = at;
  return numbers;
}

/** The groups that are on the workbench. */
let resident: Groups | undefined;

/** A stage's buffers: one for each group of `keys`, or just one if there are no keys. */
export class Groups {
  readonly buffers: Buffers;
  readonly keys: KeyTable | undefined;
  readonly #stage: Stage;
  /** Rows taken off the workbench. They must outweigh a move there, so that two aggregations cannot trade it back and forth. */
  #credit = -BLOCK_ROWS;
  #rows: Int32Array | undefined;

  constructor(stage: Stage, keys: KeyTable | undefined) {
    this.#stage = stage;
    this.keys = keys;
    this.buffers = new Buffers(stage.layout, keys ? keys.count : 1);
  }

  update(batch: Batch): void {
    const { keys, buffers } = this;
    const { length } = batch;
    const kernel = this.#stage.update(batch.columns);
    const fused = this.#stage.fused?.(batch.columns);
    for (let start = 0, end = 0; start < length; start = end) {
      end = Math.min(start + (keys ? FUSED_ROWS : BLOCK_ROWS), length);
      if (keys) {
        // The fused loop takes rows while the directory knows their groups.
        const stopped =
          fused && this.#moveIn(keys) ? fused.functions.update?.(fused.columns, start, end, buffers, keys) : start;
        this.#updateInPasses(kernel.functions as GroupedFunctions, kernel.columns, stopped ?? start, end, keys);
      } else {
        const functions = kernel.functions as UngroupedFunctions;
        if (!functions.update(kernel.columns, start, end, buffers))
          functions.updateByRow?.(kernel.columns, start, end, buffers);
      }
    }
  }

  #updateInPasses(
    functions: GroupedFunctions,
    columns: readonly Column[],
    first: number,
    end: number,
    keys: KeyTable,
  ): void {
    const { buffers } = this;
    const { width, objectWidth } = buffers.layout;
    const { blockRows } = keys.layout;
    this.#rows ??= new Int32Array(BLOCK_ROWS);
    this.#credit += end - first;
    for (let start = first; start < end; start += blockRows) {
      const count = functions.collectKeys(columns, start, Math.min(start + blockRows, end), this.#rows, keys);
      keys.find(count);
      buffers.grow(keys.count);
      if (keys.count > CACHED_GROUPS && width > 0) passes.touch(buffers.numbers, count, width);
      // A user's function may run a query of its own, which would write over the shared array.
      functions.updateListed(
        columns,
        this.#rows,
        objectWidth > 0 ? passes.groups.slice() : passes.groups,
        count,
        buffers,
      );
    }
  }

  #moveIn(keys: KeyTable): boolean {
    const { buffers } = this;
    const used = buffers.count * buffers.layout.width;
    if (keys.cells === 0 || (resident !== this && 4 * this.#credit < used + keys.cells)) return false;
    const { numbers, directory } = workbench();
    const fits = used <= WORKBENCH_NUMBERS && keys.cells <= directory.length;
    if (resident && fits !== (resident === this)) resident.#moveOut();
    if (!fits) return false;
    resident = this;
    if (buffers.numbers !== numbers) numbers.set(buffers.numbers.subarray(0, used));
    if (keys.directory !== directory) directory.set(keys.directory);
    buffers.numbers = numbers;
    keys.directory = directory;
    return true;
  }

  #moveOut(): void {
    const { buffers, keys } = this;
    buffers.numbers = buffers.numbers.slice(0, buffers.count * buffers.layout.width);
    if (keys) keys.directory = keys.directory.slice(0, keys.cells);
    this.#credit = 0;
    resident = undefined;
  }

  keyBatch(): Batch {
    return { length: this.buffers.count, columns: this.keys ? keyColumns(this.keys) : [] };
  }

  /** A view, good until the next update or merge. */
  partial(): PartialGroups {
    if (resident === this) this.#moveOut();
    const { numbers, objects, wide, count, layout } = this.buffers;
    return { keys: this.keyBatch(), buffers: { numbers: numbers.subarray(0, count * layout.width), objects, wide } };
  }

  merge(other: PartialGroups): void {
    const { length } = other.keys;
    const groups = this.keys ? groupsOf(this.keys, other.keys) : new Int32Array(length);
    this.buffers.grow(this.keys?.count ?? 1);
    this.#stage.merge([]).functions.merge(this.buffers, groups, other.buffers, sequence(length), length);
  }

  evaluate(): Column[] {
    const { count } = this.buffers;
    const outputs = this.#stage.resultTypes.map((type) => new ColumnBuilder(type, count));
    this.#stage.evaluate([]).functions.evaluate(this.buffers, count, outputs, 0);
    return outputs.map((output) => output.finish());
  }
}
