import { type BufferLayout, Buffers } from "../aggregates/buffers.js";
import type { Batch } from "../columns/column.js";
import type { Interner } from "../keys/interner.js";
import { keyColumns, writeKeys } from "../keys/key-columns.js";
import { headerOf, type KeyLayout } from "../keys/layout.js";
import type { Execution } from "../steps/step.js";
import type { HashedTable } from "./hashed-table.js";
import { IndexedTable } from "./indexed-table.js";
import { planRanges } from "./ranges.js";
import { TABLE_NUMBERS } from "./scratch.js";
import type { GroupTable } from "./table.js";

/** An indexed table may have this many rows for each group. */
const ROWS_PER_GROUP = 4;

/** Groups with their keys and slots. It keeps them in the kind of table that suits the keys so far. */
export class KeyTable {
  table: GroupTable;
  /** By key column. Only those of text and arrays have one. */
  readonly interners: readonly Interner[];
  /** How many rows have come, or are about to. A table that is small beside the input may be mostly empty. */
  #expectedRows = 0;
  /** From so many rows on, a hashed table is looked at again. */
  #nextReview = 0;

  constructor(
    readonly layout: KeyLayout,
    readonly execution: Execution,
    slots: BufferLayout = { slots: [], width: headerOf(layout), header: headerOf(layout), objectWidth: 0 },
    shared: readonly Interner[] = [],
    isFiltered = false,
  ) {
    this.interners = layout.columns.map(
      ({ form }, key) =>
        shared[key] ?? (form.Interner && new form.Interner(execution.thresholds.smallDictionary, isFiltered)),
    );
    // It has no rows, so the first keys choose its successor.
    const noRanges = layout.columns.map(() => ({ low: 0, size: 0, stride: 0 }));
    this.table = new IndexedTable(layout, noRanges, 0, new Buffers(slots), execution);
  }

  /** An estimate of the memory in use, less that of the first `shared` interners. */
  bytes(shared = 0): number {
    const own = this.interners.slice(shared);
    return own.reduce((sum, interner) => sum + (interner?.bytes ?? 0), this.table.bytes);
  }

  /** Says that so many more rows are about to come. */
  expect(rows: number): void {
    this.#expectedRows += rows;
    const isDue = this.#expectedRows >= this.#nextReview && this.#nextReview <= TABLE_NUMBERS;
    if (isDue && !this.table.rows) this.table = this.#indexed(this.table.buffers, 0) ?? this.table;
  }

  /** The scratch memory's array, for a block of keys to be written to. */
  block(): Int32Array {
    const { scratch } = this.execution;
    scratch.keyWords = Math.max(scratch.keyWords, this.layout.width * this.layout.blockRows);
    return scratch.keys;
  }

  /** Finds or adds the first `count` keys of the block, and leaves their rows in the scratch memory's `groups`. */
  find(count: number): void {
    while (count > 0 && !this.table.find(count)) this.table = this.#successor(count);
  }

  /** Finds or adds the keys of a batch, a block at a time, and tells `found` of their rows. */
  findAll(keys: Batch, found: (rows: Int32Array, start: number, count: number) => void): void {
    const { blockRows } = this.layout;
    this.expect(keys.length);
    for (let start = 0; start < keys.length; start += blockRows) {
      const count = Math.min(blockRows, keys.length - start);
      writeKeys(this.layout, this.interners, keys.columns, start, count, this.block());
      this.find(count);
      found(this.execution.scratch.groups, start, count);
    }
  }

  /** The key of each group, by ordinal. */
  keys(): Batch {
    return { length: this.table.count, columns: keyColumns(this.layout, this.interners, this.table) };
  }

  /** A table of the same groups that has room for the block's keys too. */
  #successor(count: number): GroupTable {
    const { layout, execution, table } = this;
    const ordered = table.inOrder();
    execution.scratch.discard(table.buffers);
    return (
      this.#indexed(ordered, count) ??
      new (layout.Hashed as typeof HashedTable)(layout, ordered, count, execution, table)
    );
  }

  /** Undefined if the keys are too far apart. */
  #indexed(ordered: Buffers, count: number): IndexedTable | undefined {
    const { layout, execution, table } = this;
    const { width, objectWidth } = ordered.layout;
    const beside = objectWidth > 0 ? 0 : Math.min(4 * this.#expectedRows, TABLE_NUMBERS);
    const numbers = Math.max(execution.thresholds.smallTable, beside, ROWS_PER_GROUP * table.count * width);
    const limit = layout.Hashed ? Math.min(numbers, execution.memoryLimit / 16, 2 ** 29) / width : Infinity;
    const outgrown = table instanceof IndexedTable && table.count > 0 ? table.ranges : undefined;
    const planFor = (groups: Buffers) => planRanges(layout, groups, execution.scratch.keys, count, limit, outgrown);
    // The block alone usually shows that keys are far apart, which saves going through all the groups.
    const plan = (table.rows || planFor(new Buffers(ordered.layout))) && planFor(ordered);
    this.#nextReview = 2 * this.#expectedRows;
    return plan && new IndexedTable(layout, plan.ranges, plan.rowCount, ordered, execution);
  }
}

/** Replaces the first `count` rows of a table by their ordinals. */
export function toOrdinals({ rows: order, buffers }: GroupTable, rows: Int32Array, count: number): void {
  const { numbers, layout } = buffers;
  for (let at = 0; order && at < count; at++) rows[at] = numbers[rows[at] * layout.width] - 1;
}

/** The ordinal of each key of a batch. Adds those that are new. */
export function ordinalsOf(table: KeyTable, keys: Batch): Int32Array {
  const ordinals = new Int32Array(keys.length);
  if (table.layout.width === 0) return ordinals;
  table.findAll(keys, (rows, start, count) => {
    toOrdinals(table.table, rows, count);
    ordinals.set(rows.subarray(0, count), start);
  });
  return ordinals;
}
