import type { BufferLayout } from "../aggregates/buffers.js";
import { Buffers } from "../aggregates/buffers.js";
import type { Batch } from "../columns/column.js";
import type { Run } from "../execution/run.js";
import type { Interner } from "../keys/interner.js";
import { internersUsage } from "../keys/interner.js";
import { keyColumns, writeKeys } from "../keys/key-columns.js";
import type { KeyLayout } from "../keys/layout.js";
import { headerOf, keyLayout } from "../keys/layout.js";
import type { Usage } from "../memory/budget.js";
import { addUsage, offHeap } from "../memory/sizes.js";
import type { DataType } from "../types.js";
import { chooseTable, reviewTable } from "./choice.js";
import { indexedLoops } from "./indexed-loops.js";
import type { KeyBlock } from "./scratch.js";
import type { GroupTable } from "./table.js";
import { NoTable } from "./table.js";

/** Groups with their keys and slots. It keeps them in the kind of table that suits the keys so far. */
export class KeyTable {
  table: GroupTable;
  /** By key column. Only those of text and arrays have one. */
  readonly interners: readonly Interner[];
  /** How many rows have come, or are about to. */
  expectedRows = 0;

  /** `shared` are the interners of another table that has the same first keys. */
  constructor(
    readonly layout: KeyLayout,
    readonly run: Run,
    slots: BufferLayout,
    private readonly shared: readonly Interner[] = [],
    isFiltered = false,
  ) {
    this.interners = layout.columns.map(
      ({ form }, key) => shared[key] ?? form.interner?.(run.thresholds.smallDictionary, isFiltered),
    );
    this.table = new NoTable(new Buffers(slots));
  }

  get count(): number {
    return this.table.count;
  }

  /** Without the interners that it shares. */
  usage(): Usage {
    return addUsage(offHeap(this.table.bytes), internersUsage(this.interners.slice(this.shared.length)));
  }

  /** The ordinal of each row's key. Adds those that are new. */
  insert(keys: Batch): Int32Array {
    const ordinals = new Int32Array(keys.length);
    if (this.layout.width === 0) return ordinals;
    this.forEachBlock(keys, (block, start, count) => {
      this.insertBlock(block, count);
      ordinals.set(this.ordinalsOf(block, count), start);
    });
    return ordinals;
  }

  /** The key of each group, by ordinal. */
  keys(): Batch {
    return { length: this.table.count, columns: keyColumns(this.layout, this.interners, this.table) };
  }

  // The rest is for this folder, which works a block at a time.

  /** Says that so many more rows are about to come. */
  expect(rows: number): void {
    this.expectedRows += rows;
    this.table = reviewTable(this, rows);
  }

  /** As `writeBlocks`, for keys that are about to be inserted. */
  forEachBlock(keys: Batch, take: (block: KeyBlock, start: number, count: number) => void): void {
    this.expect(keys.length);
    this.writeBlocks(keys, take);
  }

  /** Writes the keys of a batch to the scratch memory, a block at a time. */
  writeBlocks(keys: Batch, take: (block: KeyBlock, start: number, count: number) => void): void {
    const { layout } = this;
    for (let start = 0; start < keys.length; start += layout.blockRows) {
      const count = Math.min(layout.blockRows, keys.length - start);
      const block = this.run.scratch.block.reserve(layout);
      writeKeys(layout, this.interners, keys.columns, start, count, block.keys);
      take(block, start, count);
    }
  }

  /** The rows of the block's first `count` keys in the table's buffers. Adds those that are new. */
  insertBlock(block: KeyBlock, count: number): Int32Array {
    // Sorted input has whole blocks of one key, which take one search.
    const distinct = isOneKey(this.layout, block.keys, count) ? 1 : count;
    let rows = distinct === 0 ? block.groups : this.table.insert(block, distinct);
    while (!rows) {
      this.table = chooseTable(this, this.table.inOrder(), distinct);
      rows = this.table.insert(block, distinct);
    }
    return distinct < count ? rows.fill(rows[0], 0, count) : rows;
  }

  /** Turns the rows that `insertBlock` gave into ordinals. */
  ordinalsOf(block: KeyBlock, count: number): Int32Array {
    const { rows, buffers } = this.table;
    if (rows) block.loops(indexedLoops).readOrdinals(buffers.numbers, buffers.layout.width, count);
    return block.groups.subarray(0, count);
  }
}

function isOneKey({ width, blockRows }: KeyLayout, keys: Int32Array, count: number): boolean {
  if (count < 2) return false;
  for (let first = 0; first < width * blockRows; first += blockRows) {
    if (keys[first + count - 1] !== keys[first]) return false;
    let bits = 0;
    for (let at = first; at < first + count; at++) bits |= keys[at] ^ keys[first];
    if (bits !== 0) return false;
  }
  return true;
}

/** A table without slots, which only numbers the keys. */
export function keysOnly(types: readonly DataType[], run: Run): KeyTable {
  const layout = keyLayout(types);
  const header = headerOf(layout);
  return new KeyTable(layout, run, { slots: [], width: header, header, objectWidth: 0 });
}
