import { ColumnBuilder } from "../columns/builder.js";
import type { Batch, Column } from "../columns/column.js";
import { sequence } from "../columns/typed-arrays.js";
import {
  BLOCK_ROWS,
  type EvaluateFunctions,
  FUSED_ROWS,
  type FusedFunctions,
  type GroupedFunctions,
  type Kernel,
  type MergeFunctions,
  type Specialized,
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
  /** The update for long inputs: the fused loop if there are keys, and otherwise the block form. */
  readonly fast?: Kernel<FusedFunctions | UngroupedFunctions> | undefined;
  readonly merge: Kernel<MergeFunctions>;
  readonly evaluate: Kernel<EvaluateFunctions>;
}

/** Groups with their keys and buffers, as plain data. */
export interface PartialGroups {
  readonly keys: Batch;
  readonly buffers: BufferValues;
}

/** The groups that are on the workbench. */
let resident: Groups | undefined;

/** A stage's buffers: one for each group of `keys`, or just one if there are no keys. */
export class Groups {
  readonly buffers: Buffers;
  readonly keys: KeyTable | undefined;
  readonly #stage: Stage;
  /**
   * Rows taken without the fast kernel, which a short input never pays to generate. They must also outweigh a move to
   * the workbench, so that two aggregations cannot trade it back and forth.
   */
  #credit = -2 * BLOCK_ROWS;
  #fusedCalls = 0;
  #lists: [rows: Int32Array, groups: Int32Array] | undefined;

  constructor(stage: Stage, keys: KeyTable | undefined) {
    this.#stage = stage;
    this.keys = keys;
    this.buffers = new Buffers(stage.layout, keys ? keys.count : 1);
  }

  /** `call` keeps V8 from inlining a kernel here, where its loop would lose its registers and half its speed. */
  update(batch: Batch): void {
    const { keys, buffers } = this;
    const { length } = batch;
    const kernel = this.#stage.update(batch.columns);
    const fast = this.#stage.fast?.(batch.columns);
    for (let start = 0, end = 0; start < length; start = end) {
      end = Math.min(start + (keys ? FUSED_ROWS : BLOCK_ROWS), length);
      if (keys) {
        const stopped =
          fast && this.#moveIn(keys) ? this.#updateFused(fast as Specialized<FusedFunctions>, start, end, keys) : start;
        this.#updateInPasses(kernel.functions as GroupedFunctions, kernel.columns, stopped, end, keys);
      } else {
        const { columns, functions } = (fast && this.#credit >= 0 ? fast : kernel) as Specialized<UngroupedFunctions>;
        if (!functions.update.call(null, columns, start, end, buffers))
          functions.updateByRow?.call(null, columns, start, end, buffers);
        this.#credit = Math.min(this.#credit + end - start, 0);
      }
    }
  }

  /** Takes rows while the directory knows their groups, and returns the first that it did not take. */
  #updateFused(
    { columns, functions: { load, update } }: Specialized<FusedFunctions>,
    start: number,
    end: number,
    keys: KeyTable,
  ): number {
    load?.(columns, start, end, keys);
    let row = 0;
    // Calls are short until V8 has had time to optimise, for the reason that `BLOCK_ROWS` gives.
    const step = this.#fusedCalls++ < 64 ? BLOCK_ROWS / 4 : FUSED_ROWS;
    for (let to = 0; update && row === to && start + row < end; ) {
      to = Math.min(row + step, end - start);
      row = update.call(null, columns, start, row, to, this.buffers, keys);
    }
    return start + row;
  }

  #updateInPasses(
    functions: GroupedFunctions,
    columns: readonly Column[],
    first: number,
    end: number,
    keys: KeyTable,
  ): void {
    const { buffers } = this;
    const { width } = buffers.layout;
    const { blockRows } = keys.layout;
    this.#lists ??= [new Int32Array(BLOCK_ROWS), new Int32Array(BLOCK_ROWS)];
    const [rows, groups] = this.#lists;
    this.#credit += end - first;
    for (let start = first; start < end; start += blockRows) {
      const count = functions.collectKeys.call(null, columns, start, Math.min(start + blockRows, end), rows, keys);
      keys.find(count);
      buffers.grow(keys.count);
      if (keys.count > CACHED_GROUPS && width > 0)
        passes.touch(new Int32Array(buffers.numbers.buffer), count, 2 * width, 2 * width - 1);
      // A user's function may run a query of its own, which would write over the shared array.
      groups.set(passes.groups);
      functions.updateListed.call(null, columns, rows, groups, count, buffers);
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
