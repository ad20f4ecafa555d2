// Between a key table's words and ordinary values and columns.
import { ColumnBuilder } from "../columns/builder.js";
import { type Batch, type Column, isValid, makeColumn, type NumberArray, valueAt } from "../columns/column.js";
import type { Value } from "../types.js";
import type { KeyTable } from "./key-table.js";
import { passes } from "./passes.js";

/** Writes one column's part of the pending key at `at`. Its words start as 0. */
export function setPendingKey(keys: KeyTable, index: number, at: number, value: Value): void {
  const { columns, blockRows } = keys.layout;
  const { form, word, nullWord, nullBit } = columns[index];
  const { pending } = passes;
  const first = word * blockRows + at;
  if (value === null) pending[nullWord * blockRows + at] |= nullBit;
  else {
    pending[first] = form.low(value, keys.interners[index]);
    if (form.high) pending[first + blockRows] = form.high(value, pending[first]);
  }
}

export function clearPending({ layout }: KeyTable): void {
  passes.pending.fill(0, 0, layout.width * layout.blockRows);
}

/** The group of each row of a batch of keys. Adds those that are new. */
export function groupsOf(keys: KeyTable, { length, columns }: Batch): Int32Array {
  const groups = new Int32Array(length);
  const { blockRows } = keys.layout;
  for (let start = 0; start < length && columns.length > 0; start += blockRows) {
    const count = Math.min(blockRows, length - start);
    clearPending(keys);
    for (const [index, column] of columns.entries()) {
      const { form, word } = keys.layout.columns[index];
      const { values, validity, dictionary, encoding } = column;
      const first = word * blockRows;
      const isDirect =
        dictionary !== null || (!form.read && !form.high && encoding === "plain" && values instanceof Int32Array);
      if (isDirect) passes.pending.set((values as NumberArray).subarray(start, start + count), first);
      if (dictionary) {
        const ids = keys.interners[index].idsOf(dictionary.values as string[]);
        for (let at = first; at < first + count; at++) passes.pending[at] = ids[passes.pending[at]];
      }
      for (let at = 0; at < count && (validity || !isDirect); at++) {
        if (isDirect && isValid(validity, start + at)) continue;
        passes.pending[first + at] = 0;
        setPendingKey(keys, index, at, valueAt(column, start + at));
      }
    }
    keys.find(count);
    groups.set(passes.groups.subarray(0, count), start);
  }
  return groups;
}

function keyColumn(keys: KeyTable, index: number): Column {
  const { words, count, layout, interners } = keys;
  const { width, columns } = layout;
  const { type, form, word, nullWord, nullBit } = columns[index];
  const isText = type.kind === "string";
  const builder = new ColumnBuilder(isText ? { kind: "int" } : type, count);
  const direct = builder.values;
  for (let group = 0; group < count; group++) {
    const low = words[group * width + word];
    if (nullBit === 0 ? low === 0 : words[group * width + nullWord] & nullBit) builder.setNull(group);
    else if (form.read)
      builder.set(group, form.read(low, form.high ? words[group * width + word + 1] : 0, interners[index]));
    else direct[group] = low;
  }
  const { values, validity } = builder.finish();
  if (form.column) return form.column(keys, word, type, validity);
  return makeColumn(
    type,
    values,
    validity,
    isText ? "dictionary" : "plain",
    isText ? makeColumn(type, interners[index].values) : null,
  );
}

/** The key of each group. */
export const keyColumns = (keys: KeyTable): Column[] => keys.layout.columns.map((_, index) => keyColumn(keys, index));
