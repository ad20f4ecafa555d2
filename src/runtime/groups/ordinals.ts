// Key tables without slots, which only number the keys.
import type { Batch } from "../columns/column.js";
import { headerOf, type KeyLayout } from "../keys/layout.js";
import type { Execution } from "../steps/step.js";
import { KeyTable } from "./key-table.js";
import { neverInlined, type Scratch } from "./scratch.js";

export const keysOnly = (layout: KeyLayout, execution: Execution): KeyTable =>
  new KeyTable(layout, execution, { slots: [], width: headerOf(layout), header: headerOf(layout), objectWidth: 0 });

const ordinalLoops = ({ groups }: Scratch) =>
  neverInlined({
    readOrdinals(numbers: Float64Array, width: number, count: number): void {
      for (let at = 0; at < count; at++) groups[at] = numbers[Math.imul(groups[at], width)] - 1;
    },
  });

/** Replaces the first `count` rows that `find` left in the scratch memory by their ordinals. */
export function toOrdinals({ table: { rows, buffers }, execution }: KeyTable, count: number): void {
  if (rows) execution.scratch.part(ordinalLoops).readOrdinals(buffers.numbers, buffers.layout.width, count);
}

/** The ordinal of each key of a batch. Adds those that are new. */
export function ordinalsOf(table: KeyTable, keys: Batch): Int32Array {
  const ordinals = new Int32Array(keys.length);
  if (table.layout.width === 0) return ordinals;
  table.findAll(keys, (rows, start, count) => {
    toOrdinals(table, count);
    ordinals.set(rows.subarray(0, count), start);
  });
  return ordinals;
}
