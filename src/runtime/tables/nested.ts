// Tables in memory whose rows hold objects and lists.

import { isValid } from "../columns/column.js";
import { type Field, isObject } from "../types.js";
import { indexOfName, requireColumn } from "./cells.js";
import type { ColumnsInput } from "./columns.js";
import { partsOf } from "./columns.js";
import { requireRow } from "./rows.js";
import { requireColumns } from "./table.js";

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

/** A batch of rows or of columns as flat columns, some of which are the fields of its objects. */
export function flattened(batch: unknown, fields: readonly Field[]): [columns: ColumnsInput, fields: Field[]] {
  // A space at the end keeps the field `a.b` apart from a column of that name.
  const flat = fields.map((field) => (field.path ? { ...field, name: `${field.name} ` } : field));
  const cellsOf = (field: Field): unknown[] =>
    holdersOf(batch, field).map((row) => memberAt(row, field.path ?? [field.name]));
  return [Object.fromEntries(flat.map((field) => [field.name, cellsOf(field)])), flat];
}
