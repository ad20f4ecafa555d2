// Key tables without slots, which only number the keys.
import type { Batch } from "../columns/column.js";
import { headerOf, type KeyLayout } from "../keys/layout.js";
import type { Execution } from "../steps/step.js";
import { KeyTable } from "./key-table.js";
import type { GroupTable } from "./table.js";

export const keysOnly = (layout: KeyLayout, execution: Execution): KeyTable =>
  new KeyTable(layout, execution, { slots: [], width: headerOf(layout), header: headerOf(layout), objectWidth: 0 });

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
