import { SinterError, sql } from "../../src/index.js";
import { type ReadOptions, readTable } from "../../src/io/index.js";
import { FULL_CODEC } from "../../src/runtime/codec.js";
import type { Batch } from "../../src/runtime/columns/column.js";
import { ownedBatch } from "../../src/runtime/columns/gather.js";
import { Result } from "../../src/runtime/results/result.js";
import { beginRun, retainingSink } from "../../src/runtime/steps/step.js";
import type { StreamingTable } from "../../src/runtime/tables/streaming.js";
import { widenedTable } from "../../src/runtime/tables/widening.js";
import type { Field } from "../../src/runtime/types.js";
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

/** All that a query can name, with the file's hidden columns and spellings. Starts again if the sample misled. */
async function readWhole(table: StreamingTable): Promise<Result> {
  const readable = (await table.fields()).filter(({ type }) => type.kind !== "unsupported");
  // Any query may come to depend on a spelling, so every value is held against it.
  const fields = readable.map(
    (field): Field => ({ ...field, spelling: field.spelling && { ...field.spelling, use: "order" } }),
  );
  const execution = beginRun({ memoryLimit: MEMORY_LIMIT });
  const kept: Batch[] = [];
  const sink = retainingSink(execution, (batches) => kept.push(...batches));
  try {
    for await (const batch of table.scan({ fields, findings: execution.findings })) sink.push(ownedBatch(batch));
  } catch (error) {
    const widened = widenedTable(error);
    if (widened) return readWhole(widened);
    throw error;
  }
  sink.finish();
  return new Result({ fields, bigint: false, codec: FULL_CODEC }, kept, warningsOf(execution.findings, false));
}

async function readFile(file: File, options: string): Promise<Result> {
  const table = readTable(file, parseOptions(options));
  return readWhole((await table.watchingForColumns()) ?? table);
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
