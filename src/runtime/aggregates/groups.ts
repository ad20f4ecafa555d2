import { ColumnBuilder } from "../columns/builder.js";
import type { Batch, Column } from "../columns/column.js";
import {
  BLOCK_ROWS,
  type EvaluateFunctions,
  type GroupedFunctions,
  type Kernel,
  type MergeFunctions,
  type UngroupedFunctions,
} from "../kernels.js";
import { groupsOf, keyColumns } from "../keys/key-columns.js";
import type { KeyTable } from "../keys/key-table.js";
import type { DataType } from "../types.js";
import { type BufferLayout, Buffers, type BufferValues } from "./buffers.js";

/** Aggregates that share one row of slots, and the code for them. */
export interface Stage<Update = GroupedFunctions | UngroupedFunctions> {
  readonly layout: BufferLayout;
  readonly resultTypes: readonly DataType[];
  readonly update: Kernel<Update>;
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

/** A stage's buffers: one for each group of `keys`, or just one if there are no keys. */
export class Groups {
  readonly buffers: Buffers;
  #rows: Int32Array | undefined;

  constructor(
    private readonly stage: Stage,
    readonly keys: KeyTable | undefined,
  ) {
    this.buffers = new Buffers(stage.layout, keys ? keys.count : 1);
  }

  update(batch: Batch): void {
    const { columns, functions } = this.stage.update(batch.columns);
    if (this.keys) this.#updateGrouped(functions as GroupedFunctions, columns, batch.length, this.keys);
    else this.#updateUngrouped(functions as UngroupedFunctions, columns, batch.length);
  }

  #updateUngrouped(functions: UngroupedFunctions, columns: readonly Column[], length: number): void {
    for (let start = 0; start < length; start += BLOCK_ROWS) {
      const end = Math.min(start + BLOCK_ROWS, length);
      if (!functions.update(columns, start, end, this.buffers))
        functions.updateByRow?.(columns, start, end, this.buffers);
    }
  }

  /** The fused loop takes rows while the directory knows their groups. The rest of a block goes through the key table. */
  #updateGrouped(functions: GroupedFunctions, columns: readonly Column[], length: number, keys: KeyTable): void {
    const { buffers } = this;
    this.#rows ??= new Int32Array(BLOCK_ROWS);
    for (let start = 0; start < length; start += BLOCK_ROWS) {
      const end = Math.min(start + BLOCK_ROWS, length);
      const stopped =
        functions.update && keys.directory.length > 0 ? functions.update(columns, start, end, buffers, keys) : start;
      if (stopped === end) continue;
      const count = functions.collectKeys(columns, stopped, end, this.#rows, keys);
      keys.find(count);
      buffers.grow(keys.count);
      functions.updateListed(columns, this.#rows, keys.groups, count, buffers);
    }
  }

  keyBatch(): Batch {
    return { length: this.buffers.count, columns: this.keys ? keyColumns(this.keys) : [] };
  }

  /** A view, good until the next update or merge. */
  partial(): PartialGroups {
    const { numbers, objects, wide, count, layout } = this.buffers;
    return { keys: this.keyBatch(), buffers: { numbers: numbers.subarray(0, count * layout.width), objects, wide } };
  }

  merge(other: PartialGroups): void {
    const { length } = other.keys;
    const groups = this.keys ? groupsOf(this.keys, other.keys) : new Int32Array(length);
    this.buffers.grow(this.keys?.count ?? 1);
    this.stage.merge([]).functions.merge(this.buffers, groups, other.buffers, sequence(length), length);
  }

  evaluate(): Column[] {
    const { count } = this.buffers;
    const outputs = this.stage.resultTypes.map((type) => new ColumnBuilder(type, count));
    this.stage.evaluate([]).functions.evaluate(this.buffers, count, outputs, 0);
    return outputs.map((output) => output.finish());
  }
}
