// Which kind of table suits the keys so far. Those are the groups in `ordered`, which is the old table's `inOrder()`,
// and the first `count` keys of the scratch memory's block.

import type { Buffers } from "../aggregates/buffers.js";
import { HashedTable } from "./hashed-table.js";
import { IndexedTable } from "./indexed-table.js";
import type { KeyTable } from "./key-table.js";
import { TABLE_NUMBERS } from "./pinned.js";
import { planRanges } from "./ranges.js";
import { SortedTable } from "./sorted-table.js";
import type { GroupTable } from "./table.js";

/** An indexed table may have this many rows for each group. */
const ROWS_PER_GROUP = 4;

/** A few groups usually show that keys are far apart, which saves going through them all. */
export function looksSparse({ layout, run }: KeyTable, ordered: Buffers, count: number, limit: number): boolean {
  const some = { ...ordered, count: Math.min(ordered.count, 512) };
  return !planRanges(layout, some, run.scratch.block.keys, count, limit, undefined);
}

/** Undefined if the keys are too far apart. A table that is small beside the input may be mostly empty. */
function indexedTable(keys: KeyTable, ordered: Buffers, count: number): IndexedTable | undefined {
  const { layout, run, table } = keys;
  const { width, objectWidth } = ordered.layout;
  const beside = objectWidth > 0 ? 0 : Math.min(8 * keys.expectedRows, TABLE_NUMBERS);
  const numbers = Math.max(run.thresholds.smallTable, beside, ROWS_PER_GROUP * ordered.count * width);
  const limit = Math.min(numbers, run.memory.limit / 16, 2 ** 29) / width;
  if (looksSparse(keys, ordered, count, limit)) return undefined;
  const outgrown = table instanceof IndexedTable ? table.ranges : undefined;
  const plan = planRanges(layout, ordered, run.scratch.block.keys, count, limit, outgrown);
  return plan && new IndexedTable(layout, plan.ranges, plan.rowCount, ordered, run.thresholds);
}

const holdsKeys = (table: GroupTable): boolean => table instanceof HashedTable || table instanceof SortedTable;

/** Keys that have once come out of order are not tried again. */
const sortedTable = ({ layout, table }: KeyTable, ordered: Buffers): SortedTable | undefined =>
  holdsKeys(table) ? undefined : SortedTable.of(layout, ordered);

/** A table that has the old groups, and may have room for the new keys. */
export const chooseTable = (keys: KeyTable, ordered: Buffers, count: number): GroupTable =>
  indexedTable(keys, ordered, count) ??
  sortedTable(keys, ordered) ??
  new HashedTable(keys.layout, ordered, count, keys.run.thresholds, keys.table);

/** A table that is not indexed is looked at again each time that the input doubles, since a longer input affords a sparser table. */
export function reviewTable(keys: KeyTable, newRows: number): GroupTable {
  const { table, expectedRows } = keys;
  const rowsBefore = expectedRows - newRows;
  const isDue = rowsBefore <= TABLE_NUMBERS && Math.clz32(expectedRows) < Math.clz32(rowsBefore);
  return (isDue && holdsKeys(table) && indexedTable(keys, table.buffers, 0)) || table;
}
