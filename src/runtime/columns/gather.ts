import type { Value } from "../types.js";
import { type Batch, type Column, isValid, type NumberArray, withRows, wordsPerRow } from "./column.js";

export const emptyLike = <Values extends Column["values"]>(values: Values, length: number): Values =>
  new (values.constructor as new (length: number) => Values)(length);

function gatherWords(source: Int32Array, rows: Int32Array, width: number): Int32Array {
  const words = new Int32Array(rows.length * width);
  if (width === 1) for (let at = 0; at < rows.length; at++) words[at] = source[rows[at]];
  else {
    // A row's words are read together, so that it costs one cache miss.
    for (let word = 0; word < width; word += 2) {
      for (let at = 0; at < rows.length; at++) {
        const from = rows[at] * width + word;
        words[at * width + word] = source[from];
        words[at * width + word + 1] = source[from + 1];
      }
    }
  }
  return words;
}

/** The two commonest classes of array have their own loops, since a loop that meets many is several times as slow. */
export function gatherValues(source: Column["values"], rows: Int32Array, width = 1): Column["values"] {
  if (source instanceof Int32Array) return gatherWords(source, rows, width);
  const values = emptyLike(source, rows.length);
  if (source instanceof Float64Array && values instanceof Float64Array)
    for (let at = 0; at < rows.length; at++) values[at] = source[rows[at]];
  else for (let at = 0; at < rows.length; at++) (values as Value[])[at] = source[rows[at]];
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

/** A batch of columns whose arrays were copied from those of `source`. Text is not copied, so it is still lent. */
export const copiedFrom = (source: Batch, length: number, columns: readonly Column[]): Batch => ({
  length,
  columns,
  lent: columns.some(({ text }) => text) ? source.lent : undefined,
});

export const gather = (batch: Batch, rows: Int32Array): Batch =>
  copiedFrom(
    batch,
    rows.length,
    batch.columns.map((column) => gatherColumn(column, rows)),
  );

/** A dictionary column with each row's entry in the place of its code. Any other is left as it is. */
export function withoutDictionary(column: Column): Column {
  const { dictionary, values, validity } = column;
  if (!dictionary) return column;
  // The code of a NULL row may be anything.
  const codes = validity
    ? Int32Array.from(values as NumberArray, (code, row) => (isValid(validity, row) ? code : 0))
    : values;
  return withRows(dictionary, gatherValues(dictionary.values, codes as Int32Array, wordsPerRow(dictionary)), validity);
}
