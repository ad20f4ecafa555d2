import type { Batch } from "../columns/column.js";
import { slices } from "../columns/column.js";
import type { Run } from "../execution/run.js";
import type { DataType } from "../types.js";
import { HashedTable } from "./hashed-table.js";
import { type KeyTable, keysOnly } from "./key-table.js";

/** Numbers the distinct keys of one batch, and then looks up others without adding them. No key is text or an array. */
export class KeyNumbers {
  readonly #keys: KeyTable;
  readonly #table: HashedTable;

  constructor(types: readonly DataType[], own: Batch, run: Run) {
    this.#keys = keysOnly(types, run);
    const { layout, table } = this.#keys;
    this.#table = new HashedTable(layout, table.buffers, own.length, run.thresholds);
    for (const part of slices(own)) this.#keys.writeBlocks(part, (block, _, count) => this.#table.insert(block, count));
  }

  get count(): number {
    return this.#table.count;
  }

  get bytes(): number {
    return this.#table.bytes;
  }

  /** A key that it lacks gets -1. */
  lookUp(keys: Batch, numbers: Int32Array): void {
    this.#keys.writeBlocks(keys, (block, start, count) => numbers.set(this.#table.lookUp(block, count), start));
  }
}
