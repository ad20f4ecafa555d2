// A table under a DataFrame.

import { parseSchema } from "../../catalyst/parser/types.js";
import { SinterError } from "../../runtime/errors.js";
import { MemorySource } from "../../runtime/sources/memory-source.js";
import { copied } from "../../runtime/sources/peek.js";
import { invalidTable } from "../../runtime/tables/cells.js";
import { type AsyncTable, isAsyncTable, isSequence, type Table } from "../../runtime/tables/table.js";
import type { Field } from "../../runtime/types.js";

/** A leaf of a frame's query. It holds its table, so that the queries of two frames combine as they are. */
export interface Source {
  readonly kind: "table";
  readonly name: "data";
  readonly table: AsyncTable;
  /** The declared columns. Undefined if they come from the data. */
  readonly schema: string | undefined;
}

const isRecord = (cell: unknown): boolean =>
  typeof cell === "object" && cell !== null && !(cell instanceof Date) && !Array.isArray(cell);

/** Whether each row is an array of cells. An array of batches looks alike, but its inner arrays hold objects. */
const isArrayOfArrays = (data: unknown): data is readonly (readonly unknown[])[] =>
  Array.isArray(data) && Array.isArray(data[0]) && data[0].length > 0 && !isRecord(data[0][0]);

function columnsOf(rows: readonly (readonly unknown[])[], fields: readonly Field[] | undefined): Table {
  const names = fields?.map(({ name }) => name) ?? Array.from(rows[0], (_, at) => `_${at + 1}`);
  if (new Set(names).size < names.length) throw invalidTable("The schema names a column twice.");
  const odd = rows.findIndex((row) => !Array.isArray(row) || row.length !== names.length);
  if (odd >= 0) throw invalidTable(`The row at index ${odd} is not an array of ${names.length} values.`);
  return Object.fromEntries(names.map((name, at) => [name, rows.map((row) => row[at])]));
}

function tableOf(data: unknown, fields: readonly Field[] | undefined): AsyncTable {
  if (isAsyncTable(data)) return data as AsyncTable;
  if (isArrayOfArrays(data)) return columnsOf(data, fields);
  // A frame may run many times, and a generator can be read only once.
  const table = (isSequence(data) && !Array.isArray(data) ? Array.from(data, (batch) => copied(batch)) : data) as Table;
  // Called only so that a table of the wrong shape fails now.
  new MemorySource(Array.isArray(table) ? table.slice(0, 1) : table).fields({ names: [], paths: [] });
  return table;
}

export function sourceOf(data: unknown, schema: string | undefined): Source {
  const table = tableOf(data, schema === undefined ? undefined : parseSchema(schema));
  return { kind: "table", name: "data", table, schema };
}

export const isAsync = ({ table }: Source): boolean => isAsyncTable(table);

/** An asynchronous iterator, such as a generator, gives its rows only once. */
export const isReadOnce = (source: Source): boolean => isAsync(source) && "next" in source.table;

/** An empty array without a schema has no row to name its columns. */
export const isBlank = ({ table, schema }: Source): boolean =>
  schema === undefined && Array.isArray(table) && table.length === 0;

export function requireInMemory(sources: readonly Source[]): void {
  if (!sources.some(isAsync)) return;
  const message = "This DataFrame reads a file or a stream. Use collectAsync, toResultAsync or sqlAsync.";
  throw new SinterError("ASYNC_TABLE", message);
}
