import { SinterError } from "../errors.js";
import type { Result } from "../results/result.js";
import { isObject } from "../types.js";
import { type ArrowTable, isArrowTable } from "./arrow.js";
import { indexOfName, invalidTable } from "./cells.js";
import { type ColumnsInput, isColumnInput } from "./columns.js";
import type { StreamingTable } from "./streaming.js";

/** A DataFrame. It has the shape of a result, and runs when its rows are read. */
export interface LazyTable {
  toResult(): Result<object>;
}

/** Rows in memory: an array of objects, an object of columns, an Arrow table, a result or a DataFrame. */
export type TableBatch = readonly object[] | ColumnsInput | ArrowTable | Result<object> | LazyTable;
export type Table = TableBatch | Iterable<TableBatch>;
export type AsyncTable = Table | AsyncIterable<TableBatch> | StreamingTable;

/** By shape, since a bundled module has a copy of the class. */
export const isResult = (input: unknown): input is Result<object> =>
  typeof (input as Result | null)?.toText === "function";

function looksLikeBatch(first: unknown): boolean {
  if (Array.isArray(first)) return first.length === 0 || isObject(first[0]);
  if (isResult(first) || isArrowTable(first)) return true;
  const cells = isObject(first) ? Object.values(first) : [];
  return cells.length > 0 && cells.every(isColumnInput);
}

/** Whether the table is a sequence of batches, as against one batch. */
export function isSequence(table: unknown): table is Iterable<TableBatch> {
  if (Array.isArray(table)) return looksLikeBatch(table[0]);
  return isObject(table) && Symbol.iterator in table && !isArrowTable(table) && !ArrayBuffer.isView(table);
}

/** By shape, as `isResult` is. */
export const isStreamingTable = (table: unknown): table is StreamingTable =>
  typeof (table as StreamingTable | null)?.scanPortably === "function";

export const isAsyncTable = (table: unknown): table is StreamingTable | AsyncIterable<unknown> =>
  isStreamingTable(table) || (isObject(table) && Symbol.asyncIterator in table);

const asyncTable = (): SinterError =>
  new SinterError("ASYNC_TABLE", "This table is read asynchronously. Use sqlAsync or runAsync.");

export function requireColumns(batch: unknown): ColumnsInput {
  if (isAsyncTable(batch)) throw asyncTable();
  if (isObject(batch) && !(Symbol.iterator in batch) && !(batch instanceof Promise)) return batch as ColumnsInput;
  throw invalidTable("A table is an array of objects, an object of columns, an Arrow table or a result.");
}

/** The entry of an object of tables or schemas: as spelt, or else in any letter case. */
export function entryNamed<Entry>(
  entries: Readonly<Record<string, Entry>> | undefined,
  name: string,
): Entry | undefined {
  const names = Object.keys(entries ?? {});
  const at = indexOfName(names, name);
  return at < 0 ? undefined : entries?.[names[at]];
}
