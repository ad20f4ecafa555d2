// Arrow from batches that are at hand, with no waiting.
import * as flechette from "@uwdata/flechette";
import type { Batch } from "../../runtime/columns/column.js";
import { SinterError } from "../../runtime/errors.js";
import type { Result } from "../../runtime/results/result.js";
import { isResult } from "../../runtime/tables/table.js";
import type { Field } from "../../runtime/types.js";
import { concatenate } from "../bytes/source.js";
import { ArrowEncoder, type ArrowFormat } from "./arrow/encoder.js";

/** Arrow IPC as chunks, which may be kept. */
export function* writeArrow(
  fields: readonly Field[],
  batches: Iterable<Batch>,
  format: ArrowFormat = "file",
): Generator<Uint8Array> {
  const encoder = new ArrowEncoder(fields, format);
  for (const batch of batches) yield* encoder.encode(batch);
  yield* encoder.finish();
}

/** A result as a table of flechette, whose own options say how its values are read. */
export function toArrow(result: Result<object>, options?: flechette.ExtractionOptions): flechette.Table {
  if (!isResult(result) || !result.parts) throw new SinterError("INVALID_ARGUMENT", "toArrow takes a query's result.");
  // Only flechette's reader applies the options.
  return flechette.tableFromIPC(concatenate([...writeArrow(result.fields, result.parts, "stream")]), options);
}
