// From flags to a parsed query and the table that it reads.

import type { Parsed } from "../api/compilation.js";
import { parse } from "../api/compilation.js";
import type { AsyncSqlOptions } from "../api/sql.js";
import { suggestion } from "../catalyst/analyzer/suggest.js";
import type { TableReference } from "../catalyst/parser/inspect.js";
import { tableUses } from "../catalyst/parser/inspect.js";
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
  /** Undefined if the query reads no table, or one that is only declared. */
  readonly files: FileTable | undefined;
}

const sameName = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();

/** The columns of the --schema flags that have no name, or one that `applies`. */
export function declaredColumns({ schema = [] }: ReaderFlags, applies: (name: string) => boolean): string {
  return schema
    .flatMap((text) => {
      const [, name, columns] = /^(?:([^=`]+)=)?(.*)$/s.exec(text) as RegExpExecArray;
      return name === undefined || applies(name.trim()) ? columns : [];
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

/** With `needsRows` false, --schema alone may stand for the table. */
export async function openInput(sql: string | undefined, flags: QueryFlags, needsRows: boolean): Promise<Input> {
  const options = await queryOptions(flags);
  const parsed = parse(await queryText(sql, flags), options);
  const bound = (flags.table ?? []).map((text) => assignment("-t", text, "t=sales.csv"));
  const reference = tableUses(parsed.query)[0]?.table;
  if (!reference) return { parsed, options, files: undefined };

  const { name, isPath } = reference;
  const paths = isPath ? [name] : bound.filter(([table]) => sameName(table, name)).map(([, path]) => path);
  const columns = declaredColumns(flags, (table) => {
    if (sameName(table, name)) return true;
    if (bound.some(([other]) => sameName(other, table))) return false;
    // A file in FROM has no name of its own, so any will do.
    if (isPath) return true;
    throw invalidUsage(`--schema names the table ${quoted(table)}, but the query reads ${quoted(name)}.`);
  });
  if (paths.length > 0) {
    const files = openTable(paths, flags, columns);
    return { parsed, options: { ...options, tables: { [name]: files } }, files };
  }
  if (columns && !needsRows) return { parsed, options: { ...options, schemas: { [name]: columns } }, files: undefined };
  throw missingTable(
    reference,
    bound.map(([table]) => table),
  );
}
