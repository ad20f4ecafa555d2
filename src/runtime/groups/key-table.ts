import { type BufferLayout, Buffers } from "../aggregates/buffers.js";
import type { Batch } from "../columns/column.js";
import type { Interner } from "../keys/interner.js";
import { keyColumns, writeKeys } from "../keys/key-columns.js";
import type { KeyLayout } from "../keys/layout.js";
import type { Execution } from "../steps/step.js";
import { type GroupTable, NoTable } from "./table.js";

/** Groups with their keys and slots. It keeps them in the kind of table that suits the keys so far. */
export class KeyTable {
  table: GroupTable;
  /** By key column. Only those of text and arrays have one. */
  readonly interners: readonly Interner[];
  /** How many rows have come, or are about to. */
  expectedRows = 0;

  constructor(
    readonly layout: KeyLayout,
    readonly execution: Execution,
    slots: BufferLayout,
    shared: readonly Interner[] = [],
    isFiltered = false,
  ) {
    this.interners = layout.columns.map(
      ({ form }, key) =>
        shared[key] ?? (form.Interner && new form.Interner(execution.thresholds.smallDictionary, isFiltered)),
    );
    this.table = new NoTable(new Buffers(slots));
  }

  /** An estimate of the memory in use, less that of the first `shared` interners. */
  bytes(shared = 0): number {
    return this.interners.slice(shared).reduce((sum, interner) => sum + (interner?.bytes ?? 0), this.table.bytes);
  }

  /** Says that so many more rows are about to come. */
  expect(rows: number): void {
    this.expectedRows += rows;
    this.table = this.layout.shortcuts?.reviewTable(this, rows) ?? this.table;
  }

  /** The scratch memory's array, for a block of keys to be written to. */
  block(): Int32Array {
    const { scratch } = this.execution;
    scratch.keyWords = Math.max(scratch.keyWords, this.layout.width * this.layout.blockRows);
    return scratch.keys;
  }

  /** Finds or adds the first `count` keys of the block, and leaves their rows in the scratch memory's `groups`. */
  find(count: number): void {
    if (this.layout.shortcuts?.findRun(this, count)) return;
    while (count > 0 && !this.table.find(count)) this.table = this.layout.nextTable(this, this.table.inOrder(), count);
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
}
