// Between the words of keys, and ordinary values and columns.

import { type Column, isValid, type NumberArray, valueAt, withRows } from "../columns/column.js";
import type { KeyList } from "../groups/table.js";
import type { Value } from "../types.js";
import type { Interner } from "./interner.js";
import type { KeyLayout } from "./layout.js";
import type { TextInterner } from "./text-interner.js";

/** Writes one column's part of the key at `at` of a block, whose NULL word starts as 0. */
export function writeKey(
  { columns, blockRows }: KeyLayout,
  key: number,
  value: Value,
  interner: Interner,
  block: Int32Array,
  at: number,
): void {
  const { form, word, nullWord, nullBit } = columns[key];
  for (let part = 0; part < form.words; part++)
    block[(word + part) * blockRows + at] = value === null ? 0 : form.word(value, part, interner);
  if (value === null) block[nullWord * blockRows + at] |= nullBit;
}

function lookUpIds(codes: Int32Array, start: number, end: number, ids: Int32Array): void {
  for (let at = start; at < end; at++) codes[at] = ids[codes[at]];
}

/**
 * A quick `writeKey` for `count` rows of text, or of integers that are held as 32-bit words. The caller must still
 * write the NULLs. False for any other column.
 */
function copyKeyColumn(
  { columns, blockRows }: KeyLayout,
  key: number,
  column: Column,
  interner: Interner,
  [start, count]: readonly [number, number],
  block: Int32Array,
): boolean {
  const { form, word, type } = columns[key];
  const { values, encoding } = column;
  const first = word * blockRows;
  if (type.kind === "string") {
    const ids = (interner as TextInterner).idsOf(column);
    block.set((column.dictionary ? (values as NumberArray) : ids).subarray(start, start + count), first);
    if (column.dictionary) lookUpIds(block, first, first + count, ids);
    return true;
  }
  if (form.interner || !(values instanceof Int32Array)) return false;
  if (encoding === "plain") block.set(values.subarray(start, start + count), first);
  else if (encoding !== "int64" || form.words !== 2) return false;
  for (let at = 0; encoding === "int64" && at < count; at++) {
    block[first + at] = values[2 * (start + at)];
    block[first + blockRows + at] = values[2 * (start + at) + 1] - (block[first + at] >> 31);
  }
  return true;
}

/** Writes the keys of `count` rows from `start` on to a block. */
export function writeKeys(
  layout: KeyLayout,
  interners: readonly Interner[],
  columns: readonly Column[],
  start: number,
  count: number,
  block: Int32Array,
): void {
  block.fill(0, 0, layout.width * layout.blockRows);
  for (const [key, column] of columns.entries()) {
    const { validity } = column;
    const isCopied = copyKeyColumn(layout, key, column, interners[key], [start, count], block);
    for (let at = 0; at < count && (validity || !isCopied); at++) {
      if (!isCopied || !isValid(validity, start + at))
        writeKey(layout, key, valueAt(column, start + at), interners[key], block, at);
    }
  }
}

/** The keys of a table's groups. */
export function keyColumns({ columns }: KeyLayout, interners: readonly Interner[], table: KeyList): Column[] {
  const { count } = table;
  /** The last NULL word that was read, which the next keys share. */
  let nulls = { word: -1, bits: new Int32Array(0) };
  return columns.map(({ type, form, word, nullWord, nullBit }, key) => {
    const words = new Int32Array(form.words * count);
    for (let part = 0; part < form.words; part++) table.readWord(word + part, words.subarray(part), form.words);
    if (nullBit !== 0 && nulls.word !== nullWord) {
      nulls = { word: nullWord, bits: new Int32Array(count) };
      table.readWord(nullWord, nulls.bits, 1);
    }
    const { bits } = nulls;
    let validity: Uint8Array | null = null;
    // An interned key is NULL where its id is 0.
    const mayHaveNulls = nullBit !== 0 || words.includes(0);
    for (let group = 0; mayHaveNulls && group < count; group++) {
      if (nullBit === 0 ? words[group] !== 0 : (bits[group] & nullBit) === 0) continue;
      validity ??= new Uint8Array((count + 7) >> 3).fill(255);
      validity[group >> 3] &= ~(1 << (group & 7));
    }
    const column = form.column(words, type, interners[key]);
    return withRows(column, column.values, validity);
  });
}
