// Several batches as one. Their columns may differ in encoding, and text stays bytes.

import { tooLarge } from "../memory/budget.js";
import { textColumn, textEntries } from "../text/text-column.js";
import type { Utf8 } from "../text/utf8.js";
import { ColumnBuilder } from "./builder.js";
import type { Batch, Column, NumberArray } from "./column.js";
import { dictionaryColumn, isValid, makeColumn, rowCount, valueAt, withRows, wordsPerRow } from "./column.js";
import { encodedText, trimmedText } from "./copy.js";
import { copiedFrom, emptyLike, withoutDictionary } from "./gather.js";
import { sequence } from "./typed-arrays.js";

function joinValidity(columns: readonly Column[], length: number): Uint8Array | null {
  if (columns.every(({ validity }) => validity === null)) return null;
  const bits = new Uint8Array((length + 7) >> 3).fill(255);
  let start = 0;
  for (const column of columns) {
    const { validity } = column;
    const count = rowCount(column);
    for (let row = 0; validity && row < count; row++)
      if (!isValid(validity, row)) bits[(start + row) >> 3] &= ~(1 << ((start + row) & 7));
    start += count;
  }
  return bits;
}

/** Fills `target` with the columns' arrays, one after another. */
function joinValues<Values extends NumberArray>(columns: readonly Column[], target: Values): Values {
  let start = 0;
  for (const { values } of columns) {
    target.set(values as NumberArray, start);
    start += values.length;
  }
  return target;
}

/** The spans and the bytes of text columns that are not dictionaries. */
function joinText(columns: readonly Column[]): [spans: Int32Array, text: Utf8] {
  const parts = columns.map((column) => (column.text ? trimmedText(column) : encodedText(column)));
  const size = parts.reduce((sum, { text }) => sum + (text as Utf8).bytes.length, 0);
  if (size >= 2 ** 31) throw tooLarge("The texts of a column take", 2 ** 31);
  const bytes = new Uint8Array(size);
  const spans = new Int32Array(parts.reduce((sum, { values }) => sum + values.length, 0));
  let used = 0;
  let next = 0;
  for (const { values, text } of parts) {
    const own = values as Int32Array;
    for (let at = 0; at < own.length; at++) spans[next + at] = own[at] + used;
    bytes.set((text as Utf8).bytes, used);
    next += own.length;
    used += (text as Utf8).bytes.length;
  }
  return [spans, { bytes }];
}

/** Text of which some is in dictionaries, as one dictionary. Its entries may repeat. */
function joinDictionaries(columns: readonly Column[], length: number, validity: Uint8Array | null): Column {
  const firstCodes = new Map<Column, number>();
  const codes = new Int32Array(length);
  let entries = 0;
  let start = 0;
  for (const column of columns) {
    const texts = column.dictionary ?? column;
    if (!firstCodes.has(texts)) {
      firstCodes.set(texts, entries);
      entries += rowCount(texts);
    }
    const first = firstCodes.get(texts) as number;
    const count = rowCount(column);
    codes.set(column.dictionary ? (column.values as NumberArray) : sequence(count), start);
    for (let row = start; row < start + count; row++) codes[row] += first;
    start += count;
  }
  return dictionaryColumn(codes, validity, textEntries(...joinText([...firstCodes.keys()])));
}

function entryCount(columns: readonly Column[]): number {
  const distinct = new Set(columns.map((column) => column.dictionary ?? column));
  return [...distinct].reduce((sum, texts) => sum + rowCount(texts), 0);
}

/** Narrow integers as the two words of a 64-bit one. */
function asInt64(column: Column): Column {
  if (column.encoding === "int64") return column;
  const values = column.values as NumberArray;
  const words = new Int32Array(2 * values.length);
  for (let row = 0; row < values.length; row++) {
    words[2 * row] = values[row];
    words[2 * row + 1] = Math.floor(values[row] / 2 ** 32);
  }
  return makeColumn(column.type, words, column.validity, "int64");
}

const areAlike = (a: Column, b: Column): boolean =>
  a.values.constructor === b.values.constructor &&
  a.encoding === b.encoding &&
  a.dictionary === b.dictionary &&
  a.text === b.text;

const isTyped = ({ values }: Column): boolean => ArrayBuffer.isView(values);

function concatenateColumns(given: readonly Column[], length: number): Column {
  const [first] = given;
  const { type } = first;
  const validity = joinValidity(given, length);
  if (isTyped(first) && given.every((column) => areAlike(column, first))) {
    const values = emptyLike(first.values as NumberArray, length * wordsPerRow(first));
    return withRows(first, joinValues(given, values), validity);
  }
  const isText = type.kind === "string" && given.some(isTyped);
  if (isText && given.some(({ dictionary }) => dictionary) && entryCount(given) <= length)
    return joinDictionaries(given, length, validity);

  const columns = given.map(withoutDictionary);
  if (isText) {
    const [spans, text] = joinText(columns);
    return textColumn(spans, validity, text);
  }
  if (columns.every((column) => isTyped(column) && column.encoding === "plain"))
    return makeColumn(type, joinValues(columns, new ColumnBuilder(type, length).values as NumberArray), validity);
  if (columns.every((column) => isTyped(column) && column.encoding !== "int128"))
    return makeColumn(type, joinValues(columns.map(asInt64), new Int32Array(2 * length)), validity, "int64");

  const builder = new ColumnBuilder(type, length);
  let next = 0;
  for (const column of columns) {
    const count = rowCount(column);
    for (let row = 0; row < count; row++) builder.set(next++, valueAt(column, row));
  }
  return builder.finish();
}

/** One or more batches as one. None may be lent only until the next. */
export function concatenate(batches: readonly Batch[]): Batch {
  if (batches.length === 1) return batches[0];
  const length = batches.reduce((sum, batch) => sum + batch.length, 0);
  const columns = batches[0].columns.map((_, at) =>
    concatenateColumns(
      batches.map((batch) => batch.columns[at]),
      length,
    ),
  );
  return copiedFrom(batches.find(({ lent }) => lent) ?? batches[0], length, columns);
}
