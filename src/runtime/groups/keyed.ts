import { pageBytes } from "../aggregates/buffers.js";
import type { Batch } from "../columns/column.js";
import { sequence } from "../columns/typed-arrays.js";
import { BLOCK_ROWS, type GroupedFunctions, type Specialized } from "../kernels.js";
import type { Interner } from "../keys/interner.js";
import type { KeyLayout } from "../keys/layout.js";
import type { Execution } from "../steps/step.js";
import type { Value } from "../types.js";
import type { FusedLoop } from "./fused.js";
import type { Grouping, Groups, PartialGroups, Stage } from "./groups.js";
import { KeyTable } from "./key-table.js";

export interface KeyedSpec {
  readonly keys: KeyLayout;
  readonly stage: Stage<GroupedFunctions>;
  readonly fused?: ((keys: KeyTable) => FusedLoop) | undefined;
  readonly result?: ((keys: KeyTable, stage: Stage) => Batch) | undefined;
  /** Opens other `Groups` in place of `KeyedGroups`, such as `NarrowGroups`. */
  readonly open?: Grouping["open"] | undefined;
  /** For keys of text under a filter: drops rows ahead of the kernels, which intern the text of every row. */
  readonly prefilter?: ((batch: Batch, smallDictionary: number) => Batch) | undefined;
}

/**
 * A GROUP BY with keys. Rows go through the fused loop while that can take them. Otherwise a block of rows goes through
 * the **passes**: collect the keys, find their groups, update.
 */
export class KeyedGroups implements Groups {
  readonly keys: KeyTable;
  /** Copies of the scratch memory's `rows` and `groups`. A user's function may run a query, which overwrites those. */
  readonly #lists = [new Int32Array(BLOCK_ROWS), new Int32Array(BLOCK_ROWS)];
  readonly #fused: FusedLoop | undefined;

  constructor(
    private readonly spec: KeyedSpec,
    private readonly execution: Execution,
    private readonly shared: readonly Interner[] = [],
  ) {
    this.keys = new KeyTable(spec.keys, execution, spec.stage.layout, shared, spec.prefilter !== undefined);
    this.#fused = spec.fused?.(this.keys);
  }

  get bytes(): number {
    return this.keys.bytes(this.shared.length) + pageBytes(this.keys.table.buffers);
  }

  get objects(): Value[] {
    return this.keys.table.buffers.objects;
  }

  update(given: Batch): void {
    const { stage, keys, prefilter } = this.spec;
    const { length, columns } = prefilter?.(given, this.execution.thresholds.smallDictionary) ?? given;
    let passes: Specialized<GroupedFunctions> | undefined;
    this.keys.expect(length);
    for (let row = 0; row < length; row += keys.blockRows) {
      row = this.#fused?.take(columns, row, length) ?? row;
      if (row === length) break;
      passes ??= stage.update(columns);
      this.#runPasses(passes, row, Math.min(row + keys.blockRows, length));
    }
  }

  /** `rows` chooses among the other's buffers, if its keys are not those of all of them. */
  merge({ keys, buffers }: PartialGroups, rows: Int32Array = sequence(keys.length)): void {
    const { merge } = this.spec.stage.merge([]).functions;
    const [groups] = this.#lists;
    this.keys.findAll(keys, (found, start, count) => {
      groups.set(found);
      merge(this.keys.table.buffers, groups, buffers, rows.subarray(start), count);
    });
  }

  partial(): PartialGroups {
    return { keys: this.keys.keys(), buffers: this.keys.table.inOrder() };
  }

  result(): Batch | undefined {
    return this.spec.result?.(this.keys, this.spec.stage);
  }

  close(): void {
    this.#fused?.close();
  }

  #runPasses({ columns, functions }: Specialized<GroupedFunctions>, start: number, end: number): void {
    const { scratch } = this.execution;
    const keys = this.keys;
    const [rows, groups] = this.#lists;
    keys.block();
    const count = functions.collectKeys.call(null, columns, start, end, keys.interners);
    rows.set(scratch.rows);
    keys.find(count);
    groups.set(scratch.groups);
    functions.updateListed.call(null, columns, rows, groups, count, keys.table.buffers);
  }
}

export const keyed = (spec: KeyedSpec): Grouping => ({
  keys: spec.keys,
  stage: spec.stage,
  open: spec.open ?? ((execution, shared) => new KeyedGroups(spec, execution, shared)),
});
