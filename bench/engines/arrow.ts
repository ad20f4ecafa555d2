import * as arrow from "@uwdata/flechette";
import { type Column, type Dataset, hasValue, mapValues } from "../data/dataset.js";

const TYPES = {
  double: arrow.float64,
  int: arrow.int32,
  bigint: arrow.int64,
  timestamp: () => arrow.timestamp(arrow.TimeUnit.MICROSECOND, "UTC"),
  dictionary: () => arrow.dictionary(arrow.utf8(), arrow.int32()),
};

type Batch = arrow.Batch<unknown> & { setDictionary(dictionary: arrow.Column<unknown>): void };

function arrowColumn(column: Column): arrow.Column<unknown> {
  const { values, validity, dictionary } = column;
  const type = TYPES[column.type]();
  let nullCount = 0;
  if (validity) for (let row = 0; row < values.length; row++) if (!hasValue(column, row)) nullCount++;
  const BatchOfType = arrow.batchType(type) as unknown as new (parts: object) => Batch;
  const batch = new BatchOfType({
    length: values.length,
    nullCount,
    type,
    validity: validity ?? new Uint8Array(0),
    values,
  });
  // The writer of IPC finds a dictionary by the identity of its type.
  if (dictionary && "dictionary" in type) batch.setDictionary(arrow.columnFromArray([...dictionary], type.dictionary));
  return new arrow.Column([batch]);
}

/** A flechette table over the same buffers. */
export const arrowTable = (data: Dataset): arrow.Table => arrow.tableFromColumns(mapValues(data, arrowColumn));
