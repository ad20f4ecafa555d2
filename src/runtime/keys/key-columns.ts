// Between a key table's words and ordinary values and columns.
import { ColumnBuilder } from "../columns/builder.js";
import { type Batch, type Column, makeColumn, type NumberArray, valueAt } from "../columns/column.js";
import { BLOCK_ROWS } from "../kernels.js";
import type { Exact, Value } from "../types.js";
import { lowHalf } from "../values/exact.js";
import type { KeyTable } from "./key-table.js";
import { doubleFromWords, doubleHighWord, doubleLowWord, longFromWords, longHighWord } from "./words.js";

/** Writes one column's part of the pending key at `at`, whose words start as 0. */
export function setPendingKey(keys: KeyTable, index: number, at: number, value: Value): void {
  const { form, word, nullWord, nullBit } = keys.layout.columns[index];
  const { pending } = keys;
  const base = at * keys.layout.width;
  if (value === null) pending[base + nullWord] |= nullBit;
  else if (form === "interned") pending[base + word] = keys.interners[index].idOf(value);
  else if (form === "small") pending[base + word] = Number(value);
  else if (form === "long") {
    pending[base + word] = lowHalf(value as Exact);
    pending[base + word + 1] = longHighWord(value as Exact, pending[base + word]);
  } else {
    pending[base + word] = doubleLowWord(value as number);
    pending[base + word + 1] = doubleHighWord(value as number);
  }
}

function setPendingColumn(keys: KeyTable, index: number, column: Column, start: number, count: number): void {
  const { pending } = keys;
  const { width, columns } = keys.layout;
  const { form, word } = columns[index];
  const values = column.values as NumberArray;
  if (column.validity === null && column.dictionary) {
    const ids = keys.interners[index].idsOf(column.dictionary);
    for (let at = 0; at < count; at++) pending[at * width + word] = ids[values[start + at]];
  } else if (
    column.validity === null &&
    form === "small" &&
    values instanceof Int32Array &&
    column.encoding === "plain"
  ) {
    for (let at = 0; at < count; at++) pending[at * width + word] = values[start + at];
  } else {
    for (let at = 0; at < count; at++) setPendingKey(keys, index, at, valueAt(column, start + at));
  }
}

/** The group of each row of a batch of keys. Adds those that are new. */
export function groupsOf(keys: KeyTable, { length, columns }: Batch): Int32Array {
  const groups = new Int32Array(length);
  for (let start = 0; start < length && columns.length > 0; start += BLOCK_ROWS) {
    const count = Math.min(BLOCK_ROWS, length - start);
    keys.pending.fill(0);
    for (const [index, column] of columns.entries()) setPendingColumn(keys, index, column, start, count);
    keys.find(count);
    groups.set(keys.groups.subarray(0, count), start);
  }
  return groups;
}

function keyColumn(keys: KeyTable, index: number): Column {
  const { words, count } = keys;
  const { width, columns } = keys.layout;
  const { type, form, word, nullWord, nullBit } = columns[index];
  const { values } = keys.interners[index];
  const isWord = type.kind === "string" || (form === "small" && type.kind !== "boolean");
  const builder = new ColumnBuilder(isWord ? { kind: "int" } : type, count);
  const direct = builder.values as Int32Array;
  for (let group = 0; group < count; group++) {
    const low = words[group * width + word];
    if (form === "interned" ? low === 0 : words[group * width + nullWord] & nullBit) builder.setNull(group);
    else if (isWord) direct[group] = low;
    else if (form === "small" || form === "interned") builder.set(group, form === "small" ? low : values[low]);
    else builder.set(group, (form === "long" ? longFromWords : doubleFromWords)(low, words[group * width + word + 1]));
  }
  const column = builder.finish();
  if (type.kind === "string") return makeColumn(type, direct, column.validity, "dictionary", values as string[]);
  return makeColumn(type, column.values, column.validity);
}

/** The key of each group. */
export const keyColumns = (keys: KeyTable): Column[] => keys.layout.columns.map((_, index) => keyColumn(keys, index));
