// The table under a DataFrame.

import type { Query, Select } from "../../catalyst/parser/syntax.js";
import { tableUses } from "../../catalyst/parser/table-uses.js";
import { parseSchema } from "../../catalyst/parser/types.js";
import { SinterError } from "../../runtime/errors.js";
import { MemorySource } from "../../runtime/sources/memory-source.js";
import { copied } from "../../runtime/sources/peek.js";
import { invalidTable } from "../../runtime/tables/cells.js";
import { type AsyncTable, isAsyncTable, isSequence, type Table } from "../../runtime/tables/table.js";
import { type Field, VOID } from "../../runtime/types.js";
import type { Catalogued } from "../catalogue.js";
import type { Parsed } from "../compilation.js";
import { Plan } from "../plan.js";
import type { RunOptions } from "../run-options.js";
import { withRequest } from "../sql.js";

export const TABLE = { kind: "table", name: "data" } as const;

export interface Source {
  readonly table: AsyncTable;
  /** The declared columns. Undefined if they come from the data. */
  readonly fields: readonly Field[] | undefined;
  /** The same as text. */
  readonly schema: string | undefined;
  /** Queries of a file that must run before the frame's own can be planned. */
  readonly preparations?: readonly ((options: RunOptions) => Promise<void>)[];
}

const isRecord = (cell: unknown): boolean =>
  typeof cell === "object" && cell !== null && !(cell instanceof Date) && !Array.isArray(cell);

/** Whether each row is an array of cells. An array of batches looks alike, but its inner arrays hold objects. */
const isArrayOfArrays = (data: unknown): data is readonly (readonly unknown[])[] =>
  Array.isArray(data) && Array.isArray(data[0]) && data[0].length > 0 && !isRecord(data[0][0]);

function columnsOf(rows: readonly (readonly unknown[])[], fields: Source["fields"]): Table {
  const names = fields?.map(({ name }) => name) ?? Array.from(rows[0], (_, at) => `_${at + 1}`);
  if (new Set(names).size < names.length) throw invalidTable("The schema names a column twice.");
  const odd = rows.findIndex((row) => !Array.isArray(row) || row.length !== names.length);
  if (odd >= 0) throw invalidTable(`The row at index ${odd} is not an array of ${names.length} values.`);
  return Object.fromEntries(names.map((name, at) => [name, rows.map((row) => row[at])]));
}

export function sourceOf(data: unknown, schema: string | undefined): Source {
  const fields = schema === undefined ? undefined : parseSchema(schema);
  if (isAsyncTable(data)) return { table: data as AsyncTable, fields, schema };
  if (isArrayOfArrays(data)) return { table: columnsOf(data, fields), fields, schema };
  // A frame may run many times, and a generator can be read only once.
  const table = (isSequence(data) && !Array.isArray(data) ? Array.from(data, (batch) => copied(batch)) : data) as Table;
  // Called only so that a table of the wrong shape fails now.
  new MemorySource(Array.isArray(table) ? table.slice(0, 1) : table).fields({ names: [], paths: [] });
  return { table, fields, schema };
}

/**
 * The columns of an empty array, which has no row to name them. They are those of `toDF`, or else those that the query
 * reads and does not make.
 */
function namesRead(root: Query): readonly string[] {
  let names: readonly string[] = [];
  for (let query: Query | undefined = root; query && query.kind !== "table"; ) {
    if (query.kind === "alias") {
      names = query.columns ?? [];
      query = query.input;
    } else if (query.kind === "pivot") {
      names = tableUses({ ...query, input: TABLE })[0]?.names ?? [];
      query = query.input;
    } else {
      const select = query as Select;
      const items = select.items.filter(({ value }) => value.kind !== "star");
      const own = tableUses({ ...select, items, from: TABLE })[0]?.names ?? [];
      const passed = names.filter(
        (name) => items.length < select.items.length && !items.some(({ alias }) => alias === name),
      );
      names = [...new Set([...own, ...passed])];
      query = select.from;
    }
  }
  return names;
}

export function requireInMemory(table: AsyncTable): asserts table is Table {
  if (!isAsyncTable(table)) return;
  const message = "This DataFrame reads a file or a stream. Use collectAsync, toResultAsync or sqlAsync.";
  throw new SinterError("ASYNC_TABLE", message);
}

/** The source as the tables and schemas of a query. */
export const cataloguedOf = ({ table, schema }: Source): Catalogued => ({
  tables: { [TABLE.name]: table },
  schemas: schema === undefined ? undefined : { [TABLE.name]: schema },
});

export function planFor(source: Source, parsed: Parsed): Plan {
  const { table, fields } = source;
  if (!fields) requireInMemory(table);
  if (!Array.isArray(table) || table.length > 0)
    return withRequest(parsed, cataloguedOf(source), (request) => new Plan(request));
  const known = fields ?? namesRead(parsed.query).map((name) => ({ name, type: VOID, nullable: true }));
  return new Plan({ ...parsed, tables: [{ name: TABLE.name, fields: known }] });
}
