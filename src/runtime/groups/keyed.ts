import { pageBytes } from "../aggregates/buffers.js";
import type { Batch } from "../columns/column.js";
import { sequence } from "../columns/typed-arrays.js";
import {
  BLOCK_ROWS,
  CHUNK_ROWS,
  type FusedFunctions,
  type GroupedFunctions,
  type Kernel,
  type Specialized,
} from "../kernels.js";
import type { Interner } from "../keys/interner.js";
import type { KeyLayout } from "../keys/layout.js";
import type { Execution } from "../steps/step.js";
import type { Value } from "../types.js";
import type { Grouping, Groups, PartialGroups, Stage } from "./groups.js";
import { IndexedTable } from "./indexed-table.js";
import { KeyTable } from "./key-table.js";
import { TABLE_NUMBERS } from "./scratch.js";

export interface KeyedSpec {
  readonly keys: KeyLayout;
  readonly stage: Stage<GroupedFunctions>;
  /** The one loop for an indexed table, and the bench of the scratch memory that it works on. */
  readonly fused?: { readonly kernel: Kernel<FusedFunctions>; readonly bench: number } | undefined;
  readonly result?: Grouping["result"];
  /** For keys of text under a filter: drops rows ahead of the kernels, which intern the text of every row. */
  readonly prefilter?: ((batch: Batch, smallDictionary: number) => Batch) | undefined;
}

/** A GROUP BY with keys. Rows go through the fused loop while that can take them, and otherwise through passes. */
export class KeyedGroups implements Groups {
  readonly keys: KeyTable;
  /** A user's function may run a query of its own, so the update's lists cannot stay in the scratch memory. */
  readonly #lists = [new Int32Array(BLOCK_ROWS), new Int32Array(BLOCK_ROWS)];
  /** The rows that took the passes since the table last moved into the scratch memory. */
  #slowRows = 0;
  #benchNumbers: Float64Array | undefined;
  #fusedCalls = 0;

  constructor(
    private readonly spec: KeyedSpec,
    private readonly execution: Execution,
    private readonly shared: readonly Interner[] = [],
  ) {
    this.keys = new KeyTable(spec.keys, execution, spec.stage.layout, shared, spec.prefilter !== undefined);
  }

  get bytes(): number {
    return this.keys.bytes(this.shared.length) + pageBytes(this.keys.table.buffers);
  }

  get objects(): Value[] {
    return this.keys.table.buffers.objects;
  }

  update(given: Batch): void {
    const { stage, keys, fused, prefilter } = this.spec;
    const { length, columns } = prefilter?.(given, this.execution.thresholds.smallDictionary) ?? given;
    let passes: Specialized<GroupedFunctions> | undefined;
    let loop: Specialized<FusedFunctions> | undefined;
    this.keys.expect(length);
    for (let start = 0; start < length; start += CHUNK_ROWS) {
      const end = Math.min(start + CHUNK_ROWS, length);
      for (let row = start, isLoaded = false; row < end; ) {
        const table = fused && this.#tableOnBench(fused.bench);
        if (table) loop ??= fused.kernel(columns);
        if (table && loop?.functions.update) {
          if (!isLoaded) loop.functions.load?.(loop.columns, start, end, this.keys.interners);
          isLoaded = true;
          row = start + this.#runFused(loop, table, start, row - start, end - start);
          if (row === end) break;
        }
        passes ??= stage.update(columns);
        const next = Math.min(row + keys.blockRows, end);
        this.#runPasses(passes, row, next);
        row = next;
      }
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

  close(): void {
    this.execution.scratch.discard(this.keys.table.buffers);
  }

  /** The rows so far must outweigh the move, so that two aggregations cannot trade the memory back and forth. */
  #tableOnBench(index: number): IndexedTable | undefined {
    const { scratch, thresholds } = this.execution;
    const { table } = this.keys;
    const { numbers } = table.buffers;
    // A table without groups has no rows yet, not even that of NULL.
    if (!(table instanceof IndexedTable) || table.count === 0) return undefined;
    if (numbers === this.#benchNumbers) return table;
    if (numbers.length > TABLE_NUMBERS || this.#slowRows < Math.max(thresholds.warmUpRows, numbers.length >> 3))
      return undefined;
    scratch.bench(index).admit(table.buffers);
    this.#benchNumbers = table.buffers.numbers;
    this.#slowRows = 0;
    return table;
  }

  /** Takes rows of the loaded chunk while their keys are in range, and returns the first that it did not take. */
  #runFused(
    kernel: Specialized<FusedFunctions>,
    table: IndexedTable,
    start: number,
    from: number,
    end: number,
  ): number {
    const { update } = kernel.functions;
    const readAhead = table.usedBytes > this.execution.thresholds.cachedBytes ? kernel.functions.readAhead : undefined;
    // Calls are short until V8 has had time to optimise, for the reason that `BLOCK_ROWS` gives.
    const step = this.#fusedCalls++ < 64 ? BLOCK_ROWS / 4 : readAhead ? BLOCK_ROWS : CHUNK_ROWS;
    let row = from;
    for (let to = from; update && row === to && row < end; ) {
      to = Math.min(row + step, end);
      readAhead?.call(null, kernel.columns, start, row, to, table, this.keys.interners);
      // `call` keeps V8 from inlining a kernel here, where its loop would lose its constants.
      row = update.call(null, kernel.columns, start, row, to, table, this.keys.interners);
    }
    return row;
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
    this.#slowRows += end - start;
  }
}

export const keyed = (spec: KeyedSpec): Grouping => ({
  keys: spec.keys,
  stage: spec.stage,
  result: spec.result,
  open: (execution, shared) => new KeyedGroups(spec, execution, shared),
});
