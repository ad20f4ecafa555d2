import type { Value } from "../types.js";
import { ColumnBuilder } from "./builder.js";
import { type Batch, type Column, isValid, makeColumn, type NumberArray, valueAt, wordsPerRow } from "./column.js";

const emptyLike = (values: Column["values"], length: number): Value[] =>
  new (values.constructor as new (length: number) => Value[])(length);

function gatherColumn(column: Column, rows: Int32Array): Column {
  const width = wordsPerRow(column);
  const source = column.values;
  const values = emptyLike(source, rows.length * width);
  for (let word = 0; word < width; word++) {
    for (let at = 0; at < rows.length; at++) values[at * width + word] = source[rows[at] * width + word];
  }
  const validity = column.validity && new Uint8Array((rows.length + 7) >> 3);
  for (let at = 0; validity && at < rows.length; at++)
    if (isValid(column.validity, rows[at])) validity[at >> 3] |= 1 << (at & 7);
  return makeColumn(column.type, values, validity, column.encoding, column.dictionary);
}

/** A copy of these rows, in this order. */
export const gather = ({ columns }: Batch, rows: Int32Array): Batch => ({
  length: rows.length,
  columns: columns.map((column) => gatherColumn(column, rows)),
});

function concatenateColumn(batches: readonly Batch[], index: number, length: number): Column {
  const first = batches[0].columns[index];
  const isAlike = batches.every(({ columns }) => {
    const { values, encoding, dictionary } = columns[index];
    return (
      values.constructor === first.values.constructor && encoding === first.encoding && dictionary === first.dictionary
    );
  });
  const builder = new ColumnBuilder(first.type, length);
  const typed =
    isAlike && ArrayBuffer.isView(first.values)
      ? (emptyLike(first.values, length * wordsPerRow(first)) as unknown as NumberArray)
      : null;
  let start = 0;
  for (const batch of batches) {
    const column = batch.columns[index];
    const width = wordsPerRow(column);
    typed?.set((column.values as NumberArray).subarray(0, batch.length * width), start * width);
    for (let row = 0; (!typed || column.validity) && row < batch.length; row++) {
      if (!isValid(column.validity, row)) builder.setNull(start + row);
      else if (!typed) builder.set(start + row, valueAt(column, row));
    }
    start += batch.length;
  }
  const built = builder.finish();
  return typed ? makeColumn(first.type, typed, built.validity, first.encoding, first.dictionary) : built;
}

/** One or more batches as one. */
export function concatenate(batches: readonly Batch[]): Batch {
  if (batches.length === 1) return batches[0];
  const length = batches.reduce((sum, batch) => sum + batch.length, 0);
  return { length, columns: batches[0].columns.map((_, index) => concatenateColumn(batches, index, length)) };
}
