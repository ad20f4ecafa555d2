// Finding the table that a query reads, and its columns.

import { suggestion } from "../catalyst/analyzer/suggest.js";
import type { TableUse } from "../catalyst/parser/inspect.js";
import { parseSchema } from "../catalyst/parser/types.js";
import { quoted, SinterError } from "../runtime/errors.js";
import { indexOfName } from "../runtime/tables/cells.js";
import { pathKey } from "../runtime/tables/hidden.js";
import { StreamingTable } from "../runtime/tables/streaming.js";
import { isAsyncTable } from "../runtime/tables/table.js";
import type { Field } from "../runtime/types.js";
import type { Wanted } from "./fields.js";
import { type Described, describeAsync, describeSync } from "./peek.js";

export interface Catalogued {
  readonly tables?: Readonly<Record<string, unknown>> | undefined;
  readonly schemas?: Readonly<Record<string, string>> | undefined;
}

function entry<Entry>(entries: Readonly<Record<string, Entry>> | undefined, name: string): Entry | undefined {
  const names = Object.keys(entries ?? {});
  const at = indexOfName(names, name);
  return at < 0 ? undefined : entries?.[names[at]];
}

/** The table as given, with its columns if a schema declares them. */
function lookUp(
  { table: reference }: TableUse,
  { tables, schemas }: Catalogued,
): { table: unknown; declared: Field[] | undefined } {
  const { name, isPath, span } = reference;
  const [table, schema] = [entry(tables, name), entry(schemas, name)];
  if (table !== undefined || schema !== undefined)
    return { table, declared: schema === undefined ? undefined : parseSchema(schema) };
  const known = Object.keys({ ...tables, ...schemas });
  const remedy = isPath
    ? " Only the command opens a file by name. Pass readFile(path) as a table."
    : suggestion(name, known) || " Pass it in the option tables or schemas.";
  throw new SinterError("TABLE_OR_VIEW_NOT_FOUND", `There is no table ${quoted(name)}.${remedy}`, { span });
}

export const lacksColumn = (failure: unknown): boolean =>
  failure instanceof SinterError && /^(UNRESOLVED_COLUMN|INVALID_EXTRACT_BASE_FIELD_TYPE)/.test(failure.code);

/** Whether a schema is all that a query needs. If not, the table's other columns are looked for. */
export function suffices(declared: readonly Field[], plan: (fields: readonly Field[]) => unknown): boolean {
  try {
    plan(declared);
    return true;
  } catch (error) {
    // An item such as `upper(shop) AS shop` may have been taken to use its own alias.
    return !lacksColumn(error) && !(error instanceof SinterError && error.code === "UNSUPPORTED_FEATURE");
  }
}

/** The schema's columns, and then the table's others as hidden ones: a query can name them, but `*` leaves them out. */
export function withDeclared(declared: readonly Field[] | undefined, described: Described): Described {
  if (!declared) return described;
  const keyOf = ({ name, path = [name] }: Field): string => pathKey(path);
  const taken = new Set(declared.map(keyOf));
  const others = described.fields.filter((field) => !taken.has(keyOf(field)));
  return {
    ...described,
    fields: [...declared, ...others.map((field) => ({ ...field, path: field.path ?? [field.name] }))],
  };
}

/** The columns to look for in the table. Under a schema `*` takes only the declared ones, so only named ones count. */
const wantedUnder = (declared: unknown, use: TableUse): Wanted =>
  declared ? { ...use, names: use.paths.map((path) => path[0]) } : use;

type Planner = (fields: readonly Field[]) => unknown;

/** `plan` is tried on a schema's columns alone, so that the table is looked at only if it must be. */
export function describeTable(use: TableUse, catalogued: Catalogued, plan: Planner): Described {
  const { table, declared } = lookUp(use, catalogued);
  if (declared && (table === undefined || isAsyncTable(table) || suffices(declared, plan)))
    return { table, fields: declared };
  return withDeclared(declared, describeSync(table, wantedUnder(declared, use)));
}

export async function describeTableAsync(use: TableUse, catalogued: Catalogued, plan: Planner): Promise<Described> {
  const { table, declared } = lookUp(use, catalogued);
  if (!isAsyncTable(table) || (declared && suffices(declared, plan))) return describeTable(use, catalogued, plan);
  if (!(table instanceof StreamingTable))
    return withDeclared(declared, await describeAsync(table, wantedUnder(declared, use)));
  const watching = use.names || declared ? undefined : await table.watchingForColumns();
  return withDeclared(declared, { table: watching ?? table, fields: await table.fields() });
}
