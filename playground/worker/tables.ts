import { SinterError, sql } from "../../src/index.js";
import { type ReadOptions, readTable } from "../../src/io/index.js";
import { Budget } from "../../src/runtime/memory/budget.js";
import { BatchStore } from "../../src/runtime/memory/store.js";
import { Result } from "../../src/runtime/results/result.js";
import { FileSource } from "../../src/runtime/sources/file-source.js";
import { Sources, withRetries } from "../../src/runtime/sources/source.js";
import type { Field } from "../../src/runtime/types.js";
import type { Finding } from "../../src/runtime/warnings.js";
import { warningsOf } from "../../src/runtime/warnings.js";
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

/** All that a query can name, with the file's hidden columns and spellings. */
async function readWhole(source: FileSource): Promise<Result> {
  const readable = (await source.fields({ names: undefined, paths: [] })).filter(
    ({ type }) => type.kind !== "unsupported",
  );
  // Any query may come to depend on a spelling, so every value is held against it.
  const fields = readable.map(
    (field): Field => ({ ...field, spelling: field.spelling && { ...field.spelling, use: "order" } }),
  );
  const store = new BatchStore(new Budget(MEMORY_LIMIT));
  const findings: Finding[] = [];
  for await (const batch of source.scan({ fields }, { findings })) store.add(batch);
  return new Result({ fields, bigint: false }, store.batches, warningsOf(findings, false));
}

function readFile(file: File, options: string): Promise<Result> {
  const source = new FileSource(readTable(file, parseOptions(options)), false);
  return withRetries(Sources.of("t", source), () => readWhole(source));
}

/** Decodes the rows once, so that the engines' times hold no parsing. */
export async function loadTable(source: Source): Promise<LoadedTable> {
  const start = performance.now();
  const [name, rows] =
    "file" in source
      ? ["t", await readFile(source.file, source.options)]
      : [source.dataset, sql("SELECT * FROM t", { tables: { t: DATASETS[source.dataset]() } })];
  const summary = { name, rowCount: rows.numRows, columns: rows.schema, loadMilliseconds: performance.now() - start };
  return { summary, tables: { [name]: rows } };
}
