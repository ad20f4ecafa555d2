import { textColumn } from "../text/text-column.js";
import type { Utf8 } from "../text/utf8.js";
import type { Value } from "../types.js";
import { ColumnBuilder } from "./builder.js";
import { type Batch, type Column, isValid, type NumberArray, valueAt, withRows, wordsPerRow } from "./column.js";

const emptyLike = <Values extends Column["values"]>(values: Values, length: number): Values =>
  new (values.constructor as new (length: number) => Values)(length);

/** The two commonest classes of array have their own loops, since a loop that meets many is several times as slow. */
export function gatherValues(source: Column["values"], rows: Int32Array, width = 1): Column["values"] {
  const values = emptyLike(source, rows.length * width);
  if (source instanceof Float64Array && values instanceof Float64Array)
    for (let at = 0; at < rows.length; at++) values[at] = source[rows[at]];
  else if (source instanceof Int32Array && values instanceof Int32Array) {
    for (let word = 0; word < width; word++)
      for (let at = 0; at < rows.length; at++) values[at * width + word] = source[rows[at] * width + word];
  } else for (let at = 0; at < rows.length; at++) (values as Value[])[at] = source[rows[at]];
  return values;
}

/** A copy of these rows, in this order. Text and dictionaries are shared. */
export function gatherColumn(column: Column, rows: Int32Array): Column {
  const source = column.validity;
  const validity = source && new Uint8Array((rows.length + 7) >> 3);
  for (let at = 0; source && validity && at < rows.length; at++)
    validity[at >> 3] |= ((source[rows[at] >> 3] >> (rows[at] & 7)) & 1) << (at & 7);
  return withRows(column, gatherValues(column.values, rows, wordsPerRow(column)), validity);
}

export const gather = ({ columns }: Batch, rows: Int32Array): Batch => ({
  length: rows.length,
  columns: columns.map((column) => gatherColumn(column, rows)),
});

/** A bytes column with a copy of just its own text. */
export function compactText({ values, validity, text }: Column): Column {
  const [source, from] = [(text as Utf8).bytes, values as Int32Array];
  const spans = new Int32Array(from.length);
  let size = 0;
  for (let at = 0; at < from.length; at += 2) size += from[at + 1] - from[at];
  const bytes = new Uint8Array(size);
  for (let at = 0, to = 0; at < from.length; at += 2) {
    spans[at] = to;
    // A view costs as much as copying some 30 bytes one by one.
    if (from[at + 1] - from[at] > 32) bytes.set(source.subarray(from[at], from[at + 1]), to);
    else for (let byte = from[at]; byte < from[at + 1]; byte++) bytes[to + byte - from[at]] = source[byte];
    to += from[at + 1] - from[at];
    spans[at + 1] = to;
  }
  return textColumn(spans, validity && Uint8Array.from(validity), { bytes });
}

/** A table's batch is only lent: it views the caller's arrays, or a reader's buffers. This copy can be kept. */
export const ownedBatch = ({ length, columns }: Batch, isLent = (_: Column): boolean => true): Batch => ({
  length,
  columns: columns.map((column) => {
    if (!isLent(column)) return column;
    const { values, validity, text } = column;
    return text ? compactText(column) : withRows(column, values.slice(), validity && Uint8Array.from(validity));
  }),
});

/** The memory that a column views. */
export const buffersOf = ({ values, validity, text }: Column): ArrayBufferLike[] =>
  [values, validity, text?.bytes].flatMap((part) => (ArrayBuffer.isView(part) ? part.buffer : []));

function concatenateColumn(batches: readonly Batch[], index: number, length: number): Column {
  const first = batches[0].columns[index];
  const isAlike = batches.every(({ columns }) => {
    const { values, encoding, dictionary, text } = columns[index];
    const isSameKind = values.constructor === first.values.constructor && encoding === first.encoding;
    return isSameKind && dictionary === first.dictionary && text === first.text;
  });
  const builder = new ColumnBuilder(first.type, length);
  const typed =
    isAlike && ArrayBuffer.isView(first.values) ? emptyLike(first.values, length * wordsPerRow(first)) : null;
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
  return typed ? withRows(first, typed, built.validity) : built;
}

/** One or more batches as one. */
export function concatenate(batches: readonly Batch[]): Batch {
  if (batches.length === 1) return batches[0];
  const length = batches.reduce((sum, batch) => sum + batch.length, 0);
  return { length, columns: batches[0].columns.map((_, index) => concatenateColumn(batches, index, length)) };
}
