import type { Batch } from "../columns/column.js";
import { slices } from "../columns/column.js";
import type { Kernel, RowFunctions } from "../kernels.js";
import { Result } from "../results/result.js";
import type { Field } from "../types.js";
import { isArrowTable } from "./arrow.js";
import { arrowBatches } from "./arrow-batches.js";
import { conform, requireColumn } from "./cells.js";
import { columnBatches, isColumnInput, partsOf } from "./columns.js";
import { flattened } from "./nested.js";
import { rowBatches } from "./rows.js";
import type { LazyTable, TableBatch } from "./table.js";
import { isResult, requireColumns } from "./table.js";

function* resultBatches(given: Result<object> | LazyTable, fields: readonly Field[]): Generator<Batch> {
  const result = "toResult" in given ? given.toResult() : given;
  const names = result.fields.map(({ name }) => name);
  const indexes = fields.map((field) => requireColumn(names, field));
  let first = 0;
  // A result of another copy of sinter, as a bundled module is given, may have encodings that this one does not know.
  for (const { length, columns } of result instanceof Result ? result.parts : (result as Result).batches) {
    yield* slices({ length, columns: fields.map((field, at) => conform(columns[indexes[at]], field, first, length)) });
    first += length;
  }
}

/** The named columns of rows in memory, in the fields' order and types. */
export function batchesOf(
  batch: TableBatch,
  fields: readonly Field[],
  rowReader: Kernel<RowFunctions>,
): Iterable<Batch> {
  if (isResult(batch)) return resultBatches(batch, fields);
  if (isArrowTable(batch)) return arrowBatches(batch, fields);
  if (fields.some(({ path = [] }) => path.length > 1)) return columnBatches(...flattened(batch, fields));
  return Array.isArray(batch) ? rowBatches(batch, fields, rowReader) : columnBatches(requireColumns(batch), fields);
}

/** A DataFrame, which has still to be run, and anything that is no table count as empty. */
export function lengthOf(batch: TableBatch): number {
  if (Array.isArray(batch) || isResult(batch)) return (batch as { readonly length?: number }).length ?? 0;
  if (isArrowTable(batch)) return batch.numRows;
  const first = Object.values(batch ?? {}).find(isColumnInput);
  return first ? partsOf("", first).values.length : 0;
}
