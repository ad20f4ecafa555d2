import type { Batch } from "../../runtime/columns/column.js";
import type { Field } from "../../runtime/types.js";
import { type CsvOptions, writeCsv } from "./csv.js";
import { writeJson, writeJsonLines } from "./json.js";

export type OutputFormat = "csv" | "json" | "jsonl" | "arrow" | "parquet";

export interface WriteOptions extends CsvOptions {
  /** Arrow's stream format in place of its file format. */
  readonly stream?: boolean | undefined;
}

/** A table as chunks to write in order. The libraries for Arrow and Parquet are loaded only when needed. */
export async function* writeTable(
  format: OutputFormat,
  fields: readonly Field[],
  batches: Iterable<Batch>,
  options: WriteOptions = {},
): AsyncGenerator<string | Uint8Array> {
  if (format === "csv") yield* writeCsv(fields, batches, options);
  else if (format === "json") yield* writeJson(fields, batches);
  else if (format === "jsonl") yield* writeJsonLines(fields, batches);
  else if (format === "parquet") yield* (await import("./parquet.js")).writeParquet(fields, batches);
  else yield* (await import("./arrow.js")).writeArrow(fields, batches, options.stream ? "stream" : "file");
}
