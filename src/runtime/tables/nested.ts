// Tables in memory whose rows hold objects and lists.
import type { Codec } from "../codec.js";
import { type Batch, isValid } from "../columns/column.js";
import type { Kernel, RowFunctions } from "../kernels.js";
import { type Field, isObject } from "../types.js";
import { arrowBatches, isArrowTable } from "./arrow.js";
import { openNested } from "./arrow-nested.js";
import { indexOfName, requireColumn } from "./cells.js";
import { partsOf } from "./columns.js";
import { requireRow } from "./rows.js";
import { batchesOf, isResult, partsOfTable, requireColumns } from "./table.js";

/** How an object spells a key, its class's getters included. What every object inherits does not count. */
export function keyIn(value: unknown, name: string): string | undefined {
  for (let owner = value; isObject(owner) && !Array.isArray(owner); owner = Object.getPrototypeOf(owner)) {
    if (owner !== value && Object.getPrototypeOf(owner) === null) break;
    const keys = Object.hasOwn(owner, name) ? [name] : Object.getOwnPropertyNames(owner);
    const key = keys[indexOfName(keys, name)];
    if (key !== undefined && (owner === value || Object.getOwnPropertyDescriptor(owner, key)?.get)) return key;
  }
  return undefined;
}

export function memberAt(value: unknown, path: readonly string[]): unknown {
  let member = value;
  for (const name of path) {
    const key = keyIn(member, name);
    if (key === undefined) return undefined;
    member = (member as Record<string, unknown>)[key];
  }
  return member;
}

/** A batch of rows or of columns as one object for each row, which holds at least the path's first name. */
export function holdersOf(batch: unknown, field: Field): readonly unknown[] {
  if (Array.isArray(batch)) return batch.map(requireRow);
  const columns = requireColumns(batch);
  const names = Object.keys(columns);
  const name = names[requireColumn(names, { ...field, name: field.path?.[0] ?? field.name })];
  const { values, validity } = partsOf(name, columns[name]);
  return Array.from(values, (cell, row) => ({ [name]: isValid(validity, row) ? cell : null }));
}

/** As `batchesOf`, for fields that may be nested, be Arrow's lists, or need a zone. */
export function* nestedBatches(
  table: unknown,
  fields: readonly Field[],
  codec: Codec,
  rowReader: Kernel<RowFunctions>,
): Generator<Batch> {
  const isFlat = fields.every(({ path = [] }) => path.length < 2);
  // A space at the end keeps the field `a.b` apart from a column of that name.
  const flat = fields.map((field) => (field.path ? { ...field, name: `${field.name} ` } : field));
  for (const batch of partsOfTable(table)) {
    if (isResult(batch) || (isFlat && !isArrowTable(batch)))
      yield* batchesOf(new Set([batch]), fields, codec, rowReader);
    else if (isArrowTable(batch)) yield* arrowBatches(batch, fields, codec, openNested);
    else {
      const cellsOf = (field: Field): unknown[] =>
        holdersOf(batch, field).map((row) => memberAt(row, field.path ?? [field.name]));
      yield* batchesOf(Object.fromEntries(flat.map((field) => [field.name, cellsOf(field)])), flat, codec, rowReader);
    }
  }
}
