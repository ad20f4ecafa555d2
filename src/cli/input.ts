// From flags to a parsed query and the tables that it reads.

import type { Parsed } from "../api/compilation.js";
import { parse } from "../api/compilation.js";
import type { AsyncSqlOptions } from "../api/sql.js";
import { suggestion } from "../catalyst/analyzer/suggest.js";
import type { TableReference } from "../catalyst/parser/table-uses.js";
import { tableUses } from "../catalyst/parser/table-uses.js";
import { parseSchema } from "../catalyst/parser/types.js";
import type { FileTable } from "../io/file-table.js";
import { openFiles, openStandardInput } from "../node/read-file.js";
import { quoted, SinterError } from "../runtime/errors.js";
import { typeName } from "../runtime/types.js";
import { invalidUsage } from "./failure.js";
import type { QueryFlags, ReaderFlags } from "./flags.js";
import { queryText } from "./query-text.js";
import { assignment, queryOptions } from "./settings.js";

export interface Input {
  readonly parsed: Parsed;
  readonly options: AsyncSqlOptions;
  /** The tables that are not only declared. */
  readonly files: readonly FileTable[];
}

const sameName = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();

/** The columns of the --schema flags to whose name, if any, `applies` says yes. */
export function declaredColumns({ schema = [] }: ReaderFlags, applies: (name: string | undefined) => boolean): string {
  return schema
    .flatMap((text) => {
      const [, name, columns] = /^(?:([^=`]+)=)?(.*)$/s.exec(text) as RegExpExecArray;
      return applies(name?.trim()) ? columns : [];
    })
    .join(", ");
}

export function openTable(paths: readonly string[], flags: ReaderFlags, columns: string): FileTable {
  const { encoding, delimiter, quoting, header, skip, units, totals, ragged, verbatim, decimal, dateOrder } = flags;
  const types = Object.fromEntries(
    (columns ? parseSchema(columns) : []).map(({ name, type }) => [name, typeName(type)]),
  );
  const options = {
    ...{ encoding, delimiter, quoting, header, skip, units, totals, ragged, verbatim, decimal, dateOrder, types },
    format: flags.inputFormat,
    nulls: flags.null,
    footer: flags.footer,
    records: flags.records,
  };
  if (paths.includes("")) throw invalidUsage("The path of the table is empty.");
  if (!paths.includes("-")) return openFiles(paths, options);
  if (paths.length > 1) throw invalidUsage("Standard input cannot be combined with files in one table.");
  if (process.stdin.isTTY) throw invalidUsage("The table is to come from standard input, but nothing is piped in.");
  return openStandardInput(options);
}

function missingTable({ name, span }: TableReference, known: readonly string[]): SinterError {
  const remedy = name.includes(".")
    ? ` For a file, put its name in single quotes: FROM ${quoted(name)}.`
    : suggestion(name, known) || ` Name its file with -t ${quoted(`${name}=data.csv`)}, or write FROM 'data.csv'.`;
  return new SinterError("TABLE_OR_VIEW_NOT_FOUND", `There is no table ${quoted(name)}.${remedy}`, { span });
}

/** Whether a --schema with this name is for the table. */
function isDeclaredFor(
  own: TableReference,
  name: string | undefined,
  references: readonly TableReference[],
  bound: readonly (readonly string[])[],
): boolean {
  const read = references.map((reference) => quoted(reference.name)).join(" and ");
  if (name === undefined) {
    if (references.length === 1) return true;
    throw invalidUsage(
      `The query reads ${read}, so --schema must say which it is for: --schema ${quoted(`${own.name}=column type`)}.`,
    );
  }
  if (sameName(name, own.name)) return true;
  if (
    [...references.map((other) => other.name), ...bound.map(([other]) => other)].some((other) => sameName(other, name))
  )
    return false;
  // The one file in FROM has no name of its own, so any will do.
  if (own.isPath && references.length === 1) return true;
  throw invalidUsage(`--schema names the table ${quoted(name)}, but the query reads ${read}.`);
}

/** With `needsRows` false, --schema alone may stand for a table. */
export async function openInput(sql: string | undefined, flags: QueryFlags, needsRows: boolean): Promise<Input> {
  const options = await queryOptions(flags);
  const parsed = parse(await queryText(sql, flags), options);
  const bound = (flags.table ?? []).map((text) => assignment("-t", text, "t=sales.csv"));
  const references = tableUses(parsed.query).map(({ table }) => table);
  const pathsOf = ({ name, isPath }: TableReference): string[] =>
    isPath ? [name] : bound.filter(([table]) => sameName(table, name)).map(([, path]) => path);
  if (references.filter((reference) => pathsOf(reference).includes("-")).length > 1)
    throw invalidUsage("Standard input can be only one of the tables.");

  const tables: [string, FileTable][] = [];
  const schemas: [string, string][] = [];
  for (const reference of references) {
    const columns = declaredColumns(flags, (table) => isDeclaredFor(reference, table, references, bound));
    const paths = pathsOf(reference);
    if (paths.length > 0) tables.push([reference.name, openTable(paths, flags, columns)]);
    else if (columns && !needsRows) schemas.push([reference.name, columns]);
    else
      throw missingTable(
        reference,
        bound.map(([table]) => table),
      );
  }
  const given = { tables: Object.fromEntries(tables), schemas: Object.fromEntries(schemas) };
  return { parsed, options: { ...options, ...given }, files: tables.map(([, files]) => files) };
}
