import { type Result, SinterError, sql, sqlAsync } from "../../src/index.js";
import { type ReadOptions, readTable } from "../../src/io/index.js";
import type { Source, TableSummary } from "../messages.js";
import { DATASETS } from "./datasets.js";

/** For a file's rows, and again for a query's. A browser may close a tab that takes much more. */
export const MEMORY_LIMIT = 2 ** 30;

export interface LoadedTable {
  readonly summary: TableSummary;
  readonly tables: Readonly<Record<string, Result>>;
}

function parseOptions(text: string): ReadOptions {
  try {
    return JSON.parse(text.trim() || "{}");
  } catch {
    throw new SinterError("INVALID_OPTION", 'Write the read options as JSON, such as {"dateOrder": "dmy"}.');
  }
}

/** Leaves out columns of types that no query can read, such as structs. */
async function readWhole(file: File, options: string): Promise<Result> {
  const t = readTable(file, parseOptions(options));
  const readable = (await t.fields()).filter(({ type }) => type.kind !== "unsupported");
  const names = readable.map(({ name }) => `\`${name.replaceAll("`", "``")}\``);
  return sqlAsync(`SELECT ${names.join(", ") || "*"} FROM t`, { tables: { t }, memoryLimit: MEMORY_LIMIT });
}

/** Decodes the rows once, so that the engines' times hold no parsing. */
export async function loadTable(source: Source): Promise<LoadedTable> {
  const start = performance.now();
  const [name, rows] =
    "file" in source
      ? ["t", await readWhole(source.file, source.options)]
      : [source.dataset, sql("SELECT * FROM t", { tables: { t: DATASETS[source.dataset]() } })];
  const summary = { name, rowCount: rows.numRows, columns: rows.schema, loadMilliseconds: performance.now() - start };
  return { summary, tables: { [name]: rows } };
}
