import { type Buffers, pageBytes } from "../aggregates/buffers.js";
import type { Batch } from "../columns/column.js";
import { sequence } from "../columns/typed-arrays.js";
import type { Run } from "../execution/run.js";
import type { GroupedFunctions, Specialized } from "../kernels.js";
import { BLOCK_ROWS } from "../kernels.js";
import type { Interner } from "../keys/interner.js";
import { keyLayout } from "../keys/layout.js";
import type { Usage } from "../memory/budget.js";
import { addUsage, offHeap } from "../memory/sizes.js";
import type { DataType, Value } from "../types.js";
import type { FusedSpec } from "./fused.js";
import { FusedLoop } from "./fused.js";
import type { FinishedGroups, Grouping, Groups, PartialGroups, Stage } from "./groups.js";
import { KeyTable } from "./key-table.js";
import type { KeyBlock } from "./scratch.js";

export interface KeyedSpec {
  readonly keyTypes: readonly DataType[];
  readonly stage: Stage<GroupedFunctions>;
  readonly fused?: FusedSpec | undefined;
  /** For keys of text under a filter: drops rows ahead of the kernels, which intern the text of every row. */
  readonly prefilter?: ((batch: Batch, smallDictionary: number) => Batch) | undefined;
}

/**
 * A GROUP BY with keys. Rows go through the fused loop while that can take them. Otherwise a block of rows goes through
 * the **passes**: collect the keys, find their groups, update.
 */
export class KeyedGroups implements Groups {
  readonly table: KeyTable;
  protected fused: FusedLoop | undefined;
  /** Copies of the block's `rows` and `groups`. A user's function may run a query, which overwrites those. */
  readonly #rows = new Int32Array(BLOCK_ROWS);
  readonly #groups = new Int32Array(BLOCK_ROWS);

  constructor(
    private readonly spec: KeyedSpec,
    protected readonly run: Run,
    shared?: readonly Interner[],
  ) {
    this.table = new KeyTable(keyLayout(spec.keyTypes), run, spec.stage.layout, shared, spec.prefilter !== undefined);
    this.fused = spec.fused && new FusedLoop(spec.fused, this.table);
  }

  get interners(): readonly Interner[] {
    return this.table.interners;
  }

  get objects(): Value[] {
    return this.#buffers.objects;
  }

  get #buffers(): Buffers {
    return this.table.table.buffers;
  }

  usage(): Usage {
    return addUsage(this.table.usage(), offHeap(pageBytes(this.#buffers)));
  }

  update(given: Batch): void {
    const { stage, prefilter } = this.spec;
    const { layout, interners } = this.table;
    const { length, columns } = prefilter?.(given, this.run.thresholds.smallDictionary) ?? given;
    let passes: Specialized<GroupedFunctions> | undefined;
    this.table.expect(length);
    for (let row = 0; row < length; row += layout.blockRows) {
      row = this.fused?.take(columns, row, length) ?? row;
      if (row === length) break;
      passes ??= stage.update(columns);
      const block = this.run.scratch.block.reserve(layout);
      const end = Math.min(row + layout.blockRows, length);
      const count = passes.functions.collectKeys.call(null, passes.columns, row, end, interners);
      this.updateBlock(block, count, passes);
    }
  }

  /** Finds the groups of the keys that were collected, and updates them. */
  protected updateBlock(block: KeyBlock, count: number, { columns, functions }: Specialized<GroupedFunctions>): void {
    this.#rows.set(block.rows);
    this.#groups.set(this.table.insertBlock(block, count));
    functions.updateListed.call(null, columns, this.#rows, this.#groups, count, this.#buffers);
    if (this.spec.stage.layout.objectWidth > 0) this.run.memory.watchHeap(count);
  }

  /** `rows` chooses among the other's buffers, if its keys are not those of all of them. */
  merge({ keys, buffers }: PartialGroups, rows: Int32Array = sequence(keys.length)): void {
    const { merge } = this.spec.stage.merge([]).functions;
    this.table.forEachBlock(keys, (block, start, count) => {
      this.#groups.set(this.table.insertBlock(block, count));
      merge(this.#buffers, this.#groups, buffers, rows.subarray(start), count);
    });
  }

  partial(): PartialGroups {
    return { keys: this.keys(), buffers: this.table.table.inOrder() };
  }

  finished(): FinishedGroups {
    return { keys: this.keys(), stage: this.spec.stage, buffers: this.#buffers, rows: this.table.table.rows };
  }

  protected keys(): Batch {
    return this.table.keys();
  }

  close(): void {
    this.fused?.close();
  }
}

export const keyed = (spec: KeyedSpec): Grouping => ({
  keyTypes: spec.keyTypes,
  stage: spec.stage,
  open: (run, shared) => new KeyedGroups(spec, run, shared),
});
