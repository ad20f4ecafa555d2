import type { Batch } from "../../runtime/columns/column.js";
import type { Field } from "../../runtime/types.js";
import type { Encoder } from "./encoder.js";
import { type CsvOptions, csvStyle } from "./text/csv.js";
import { jsonLinesStyle, jsonStyle } from "./text/json.js";
import { RowEncoder } from "./text/row-encoder.js";

export type OutputFormat = "csv" | "json" | "jsonl" | "arrow" | "parquet";

export interface WriteOptions extends CsvOptions {
  /** Arrow's stream format in place of its file format. */
  readonly stream?: boolean | undefined;
}

/** The libraries for Arrow and Parquet are loaded only when needed. */
async function encoderFor(format: OutputFormat, fields: readonly Field[], options: WriteOptions): Promise<Encoder> {
  switch (format) {
    case "csv":
      return new RowEncoder(fields, csvStyle(fields, options));
    case "json":
      return new RowEncoder(fields, jsonStyle(fields));
    case "jsonl":
      return new RowEncoder(fields, jsonLinesStyle(fields));
    case "arrow": {
      const { ArrowEncoder } = await import("./arrow/encoder.js");
      return new ArrowEncoder(fields, options.stream ? "stream" : "file");
    }
    case "parquet": {
      const { ParquetEncoder } = await import("./parquet/encoder.js");
      const { loadSnappy } = await import("./parquet/snappy.js");
      return new ParquetEncoder(fields, await loadSnappy());
    }
  }
}

/**
 * A table as chunks to write in order. A batch need only be good until the next is asked for, and so is a chunk. Nothing
 * comes before the first row or the end of the input, so a query that fails at once writes nothing.
 */
export async function* writeTable(
  format: OutputFormat,
  fields: readonly Field[],
  batches: Iterable<Batch> | AsyncIterable<Batch>,
  options: WriteOptions = {},
): AsyncGenerator<Uint8Array> {
  const encoder = await encoderFor(format, fields, options);
  for await (const batch of batches) yield* encoder.encode(batch);
  yield* encoder.finish();
}
