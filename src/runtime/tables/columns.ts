// A table given as an object of columns.

import { ColumnBuilder } from "../columns/builder.js";
import {
  BATCH_ROWS,
  type Batch,
  type Column,
  isValid,
  makeColumn,
  type NumberArray,
  sliceBits,
} from "../columns/column.js";
import { quoted } from "../errors.js";
import { type DataType, decimalType, type Field, type SimpleKind } from "../types.js";
import { COPIED_ROWS, conform, invalidTable, readCell, requireColumn, typeOfCells } from "./cells.js";

type Values = NumberArray | BigInt64Array | BigUint64Array | readonly unknown[];

/** A typed array, a plain array, or either with Arrow's bitmap, in which a set bit marks a value. */
export type ColumnInput = Values | { readonly values: Values; readonly validity?: Uint8Array | null | undefined };
export type ColumnsInput = Readonly<Record<string, ColumnInput>>;

const TYPED_ARRAY_KINDS: Readonly<Record<string, SimpleKind>> = {
  Int8Array: "tinyint",
  Uint8Array: "smallint",
  Uint8ClampedArray: "smallint",
  Int16Array: "smallint",
  Uint16Array: "int",
  Int32Array: "int",
  Uint32Array: "bigint",
  BigInt64Array: "bigint",
  Float32Array: "float",
  Float64Array: "double",
};

const isValues = (input: unknown): input is Values =>
  Array.isArray(input) || (ArrayBuffer.isView(input) && "length" in input);

export const isColumnInput = (input: unknown): input is ColumnInput =>
  isValues(input) || isValues((input as { values?: unknown } | null)?.values);

interface Parts {
  readonly values: Values;
  readonly validity: Uint8Array | null;
}

export function partsOf(name: string, input: unknown): Parts {
  if (!isColumnInput(input))
    throw invalidTable(`Column ${quoted(name)} is not an array, a typed array or { values, validity }.`);
  if (isValues(input)) return { values: input, validity: null };
  const { values, validity = null } = input;
  if (validity === null || (validity instanceof Uint8Array && validity.length * 8 >= values.length))
    return { values, validity };
  throw invalidTable(`The validity of column ${quoted(name)} must be a Uint8Array with a bit a row.`);
}

const tagOf = (values: Values): string => (values as NumberArray)[Symbol.toStringTag];

function ownType({ values, validity }: Parts): DataType {
  if (Array.isArray(values)) return typeOfCells(values.length, (row) => (isValid(validity, row) ? values[row] : null));
  const kind = TYPED_ARRAY_KINDS[tagOf(values)];
  return kind
    ? { kind }
    : tagOf(values) === "BigUint64Array"
      ? decimalType(20, 0)
      : { kind: "unsupported", name: tagOf(values) };
}

export const columnFields = (table: ColumnsInput): Field[] =>
  Object.entries(table).map(([name, input]) => ({ name, type: ownType(partsOf(name, input)), nullable: true }));

function copyCells({ values, validity }: Parts, field: Field, start: number, end: number): Column {
  if (field.type.kind === "string" && Array.isArray(values) && validity === null) {
    let row = start;
    while (row < end && typeof values[row] === "string") row++;
    if (row === end) return makeColumn(field.type, values.slice(start, end));
  }
  const builder = new ColumnBuilder(field.type, end - start);
  const doubles = field.type.kind === "double" ? (builder.values as Float64Array) : null;
  for (let row = start; row < end; row++) {
    const value = isValid(validity, row) ? values[row] : null;
    if (doubles !== null && typeof value === "number") doubles[row - start] = value;
    else builder.set(row - start, readCell(value, field, row));
  }
  return builder.finish();
}

/** A view of a typed array, and a checked copy of anything else. */
function readRange(parts: Parts, field: Field, start: number, end: number): Column {
  const { values } = parts;
  const kind = TYPED_ARRAY_KINDS[tagOf(values)];
  if (!kind) return copyCells(parts, field, start, end);
  const validity = parts.validity && sliceBits(parts.validity, start, end);
  const view = (values as NumberArray).subarray(start, end);
  const column =
    tagOf(values) === "BigInt64Array"
      ? makeColumn({ kind }, new Int32Array(view.buffer, view.byteOffset, 2 * view.length), validity, "int64")
      : makeColumn({ kind }, view, validity);
  return conform(column, field, start, end - start);
}

export function* columnBatches(table: ColumnsInput, fields: readonly Field[]): Generator<Batch> {
  const names = Object.keys(table);
  const all = names.map((name) => partsOf(name, table[name]));
  const length = all[0]?.values.length ?? 0;
  const odd = all.findIndex(({ values }) => values.length !== length);
  if (odd >= 0) {
    throw invalidTable(
      `Column ${quoted(names[odd])} has ${all[odd].values.length} rows, but ${quoted(names[0])} has ${length}.`,
    );
  }
  const wanted = fields.map((field) => all[requireColumn(names, field)]);
  const step = wanted.some(({ values }) => Array.isArray(values)) ? COPIED_ROWS : BATCH_ROWS;
  for (let start = 0; start < length; start += step) {
    const end = Math.min(start + step, length);
    yield { length: end - start, columns: fields.map((field, at) => readRange(wanted[at], field, start, end)) };
  }
}
