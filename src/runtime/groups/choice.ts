// Which kind of table suits the keys so far.
import type { Buffers } from "../aggregates/buffers.js";
import { TABLE_NUMBERS } from "./benches.js";
import { HashedTable } from "./hashed-table.js";
import { IndexedTable } from "./indexed-table.js";
import { KeySet, SET_WORDS } from "./key-set.js";
import type { KeyTable } from "./key-table.js";
import { planRanges } from "./ranges.js";
import type { GroupTable } from "./table.js";

/** An indexed table may have this many rows for each group. */
const ROWS_PER_GROUP = 4;

/**
 * Makes a table of the groups in `ordered`, which is the old table's `inOrder()`. It has room for the first `count`
 * keys of the scratch memory too.
 */
export type TableMaker = (keys: KeyTable, ordered: Buffers, count: number) => GroupTable;

/** Undefined if the table would have more than `limit` rows. */
function indexedWithin(limit: number, keys: KeyTable, ordered: Buffers, count: number): IndexedTable | undefined {
  const { layout, execution, table } = keys;
  const outgrown = table instanceof IndexedTable ? table.ranges : undefined;
  const plan = planRanges(layout, ordered, execution.scratch.keys, count, limit, outgrown);
  return plan && new IndexedTable(layout, plan.ranges, plan.rowCount, ordered, execution);
}

/** Undefined if the keys are too far apart. A table that is small beside the input may be mostly empty. */
function compactTable(keys: KeyTable, ordered: Buffers, count: number): IndexedTable | undefined {
  const { thresholds, memoryLimit } = keys.execution;
  const { width, objectWidth } = ordered.layout;
  const beside = objectWidth > 0 ? 0 : Math.min(8 * keys.expectedRows, TABLE_NUMBERS);
  const numbers = Math.max(thresholds.smallTable, beside, ROWS_PER_GROUP * ordered.count * width);
  const limit = Math.min(numbers, memoryLimit / 16, 2 ** 29) / width;
  return keys.layout.shortcuts?.looksSparse(keys, ordered, count, limit)
    ? undefined
    : indexedWithin(limit, keys, ordered, count);
}

export const hashedTable: TableMaker = ({ layout, execution, table }, ordered, count) =>
  new HashedTable(layout, ordered, count, execution, table);

/** For one key of text, whose ids are always compact. */
export const indexedTable: TableMaker = (keys, ordered, count) =>
  indexedWithin(Infinity, keys, ordered, count) as IndexedTable;

export const eitherTable: TableMaker = (keys, ordered, count) =>
  compactTable(keys, ordered, count) ?? hashedTable(keys, ordered, count);

/** A few groups usually show that keys are far apart, which saves going through them all. */
export function looksSparse({ layout, execution }: KeyTable, ordered: Buffers, count: number, limit: number): boolean {
  const some = { ...ordered, count: Math.min(ordered.count, 512) };
  return !planRanges(layout, some, execution.scratch.keys, count, limit, undefined);
}

/** For a DISTINCT set. */
export const setTable: TableMaker = (keys, ordered, count) => {
  const { layout, execution } = keys;
  // A `KeySet` is never replaced, so it is chosen only if no length of input would afford an indexed table.
  const isSet = layout.width <= SET_WORDS && looksSparse(keys, ordered, count, 4 * TABLE_NUMBERS);
  return isSet ? new KeySet(layout, ordered, execution) : eitherTable(keys, ordered, count);
};

/** A hashed table is looked at again each time that the input doubles, since a longer input affords a sparser table. */
export function reviewTable(keys: KeyTable, newRows: number): GroupTable {
  const { table, expectedRows } = keys;
  const rowsBefore = expectedRows - newRows;
  const isDue = rowsBefore <= TABLE_NUMBERS && Math.clz32(expectedRows) < Math.clz32(rowsBefore);
  return (isDue && table instanceof HashedTable && compactTable(keys, table.buffers, 0)) || table;
}
