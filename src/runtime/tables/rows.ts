// A table given as an array of objects.

import { ColumnBuilder } from "../columns/builder.js";
import type { Batch } from "../columns/column.js";
import type { Kernel, RowFunctions } from "../kernels.js";
import type { Field } from "../types.js";
import { COPIED_ROWS, indexOfName, invalidTable, readCell, typeOfCells } from "./cells.js";

export type Row = Readonly<Record<string, unknown>>;

const SAMPLE_ROWS = 64;

export function requireRow(row: unknown, index: number): Row {
  if (typeof row === "object" && row !== null && !Array.isArray(row)) return row as Row;
  throw invalidTable(`The row at index ${index} is not an object.`);
}

/** What every object inherits, such as `constructor`, is not a cell. */
const cellOf = (row: Row, name: string): unknown =>
  name in Object.prototype && !Object.hasOwn(row, name) ? null : row[name];

/** The keys of the first rows if they include all that is wanted, otherwise those of every row. */
function keysOf(rows: readonly unknown[], wanted: readonly string[] | undefined): string[] {
  const keys = new Set<string>();
  let previous: string[] = [];
  for (let index = 0; index < rows.length; index++) {
    if (index === SAMPLE_ROWS && wanted?.every((name) => indexOfName([...keys], name) >= 0)) break;
    const own = Object.keys(requireRow(rows[index], index));
    for (let at = 0; at < own.length; at++) if (own[at] !== previous[at]) keys.add(own[at]);
    previous = own;
  }
  return [...keys];
}

/** A column has the type of its first value. With `wanted`, other columns may be left out. */
export function rowFields(rows: readonly unknown[], wanted: readonly string[] | undefined): Field[] {
  // No rows tell no names, so every name is a column of NULLs.
  const names = rows.length === 0 ? (wanted ?? []) : keysOf(rows, wanted);
  return names.map((name) => {
    const isUsed = wanted === undefined || indexOfName(wanted, name) >= 0;
    const type = typeOfCells(isUsed ? rows.length : 0, (index) => cellOf(requireRow(rows[index], index), name));
    return { name, type, nullable: true };
  });
}

export function* rowBatches(
  rows: readonly unknown[],
  fields: readonly Field[],
  kernel: Kernel<RowFunctions>,
): Generator<Batch> {
  const keys = keysOf(
    rows,
    fields.flatMap(({ name, path }) => (path ? [] : name)),
  );
  const names = fields.map(({ name }) => keys[indexOfName(keys, name)] ?? name);
  const { readRows } = kernel([]).functions;
  for (let start = 0; start < rows.length; start += COPIED_ROWS) {
    const end = Math.min(start + COPIED_ROWS, rows.length);
    const outputs = fields.map(({ type }) => new ColumnBuilder(type, end - start));
    const readSlowly = (at: number, index: number): void =>
      outputs[at].set(index - start, readCell(cellOf(rows[index] as Row, names[at]), fields[at], index));
    const stopped = readRows(rows, start, end, names, outputs, readSlowly);
    if (stopped < end) requireRow(rows[stopped], stopped);
    yield { length: end - start, columns: outputs.map((output) => output.finish()) };
  }
}
