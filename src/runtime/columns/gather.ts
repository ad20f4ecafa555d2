import { neverInlined } from "../never-inlined.js";
import type { Value } from "../types.js";
import { type Batch, type Column, isValid, type NumberArray, withRows, wordsPerRow } from "./column.js";

export const emptyLike = <Values extends Column["values"]>(values: Values, length: number): Values =>
  new (values.constructor as new (length: number) => Values)(length);

/** The commonest classes of array have their own loops, since a loop that meets many is several times as slow. */
const LOOPS = /* @__PURE__ */ neverInlined({
  words(source: Int32Array, rows: Int32Array, target: Int32Array): void {
    for (let at = 0; at < rows.length; at++) target[at] = source[rows[at]];
  },

  /** Two of each row's words are read together, so that they cost one cache miss. */
  wordPairs(source: Int32Array, rows: Int32Array, target: Int32Array, width: number, word: number): void {
    for (let at = 0; at < rows.length; at++) {
      const from = rows[at] * width + word;
      target[at * width + word] = source[from];
      target[at * width + word + 1] = source[from + 1];
    }
  },

  bytes(source: Uint8Array, rows: Int32Array, target: Uint8Array): void {
    for (let at = 0; at < rows.length; at++) target[at] = source[rows[at]];
  },

  doubles(source: Float64Array, rows: Int32Array, target: Float64Array): void {
    for (let at = 0; at < rows.length; at++) target[at] = source[rows[at]];
  },

  bits(source: Uint8Array, rows: Int32Array, target: Uint8Array): void {
    let byte = 0;
    for (let at = 0; at < rows.length; at++) {
      const bit = (source[rows[at] >> 3] >> (rows[at] & 7)) & 1;
      byte = at & 7 ? byte | (bit << (at & 7)) : bit;
      target[at >> 3] = byte;
    }
  },
});

export function gatherValues(source: Column["values"], rows: Int32Array, width = 1): Column["values"] {
  const target = emptyLike(source, rows.length * width);
  if (source instanceof Float64Array) LOOPS.doubles(source, rows, target as Float64Array);
  else if (source instanceof Uint8Array) LOOPS.bytes(source, rows, target as Uint8Array);
  else if (!(source instanceof Int32Array))
    for (let at = 0; at < rows.length; at++) (target as Value[])[at] = source[rows[at]];
  else if (width === 1) LOOPS.words(source, rows, target as Int32Array);
  else for (let word = 0; word < width; word += 2) LOOPS.wordPairs(source, rows, target as Int32Array, width, word);
  return target;
}

export const gatherInts = (source: Int32Array, rows: Int32Array): Int32Array =>
  gatherValues(source, rows) as Int32Array;

/** A copy of these rows, in this order. Text and dictionaries are shared. */
export function gatherColumn(column: Column, rows: Int32Array): Column {
  const validity = column.validity && new Uint8Array((rows.length + 7) >> 3);
  if (column.validity && validity) LOOPS.bits(column.validity, rows, validity);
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
