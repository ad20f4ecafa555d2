// flechette trusts what it reads. These checks turn damage into errors, where it would give holes or exhaust memory.
// Fields of the metadata go by their numbers in Arrow's Schema.fbs and Message.fbs.
import type { Table } from "@uwdata/flechette";
import { type Column, type DataType, Type } from "@uwdata/flechette";
import { vectorsTo } from "../../runtime/tables/arrow-nested.js";
import type { Vector } from "../../runtime/tables/arrow-types.js";
import type { Field } from "../../runtime/types.js";
import type { FlatTable } from "./flat-table.js";

const DEEPEST_TYPE = 200;

/** Checks the lengths in a list of custom keys and values. `structs` throws at one that is too long. */
function checkPairs(table: FlatTable, field: number): void {
  for (const pair of table.tables(field)) for (const text of [0, 1]) pair.structs(text, 1);
}

/**
 * Visits every list in a schema, so that a length beyond the metadata is found before anything is allocated for it. It
 * also changes the schema in place: flechette refuses a whole file for a 128-bit integer, so that type becomes binary
 * of 16 bytes, which has the same layout.
 */
export function checkSchema(schema: FlatTable): void {
  if (schema.byte(0) !== 0) throw new Error("it is big-endian");
  // A field takes at least four bytes, so more fields than that can only come from pointers that repeat.
  let budget = schema.view.byteLength / 4;
  const checkField = (field: FlatTable, depth: number): void => {
    if (depth > DEEPEST_TYPE || --budget < 0) throw new Error(`a type is nested more than ${DEEPEST_TYPE} deep`);
    if (depth === 0 && field.locate(0) === 0) throw new Error("a column has no name");
    if (field.byte(2) === Type.Union) field.table(3).structs(1, 4);
    if (field.byte(2) === Type.Int && field.table(3).int(0) > 64) {
      field.view.setUint8(field.locate(2), Type.FixedSizeBinary);
      field.view.setInt32(field.table(3).locate(0), field.table(3).int(0) >> 3, true);
    }
    // flechette raises ten to the scale, even for a column that is not used.
    if (field.byte(2) === Type.Decimal && Math.abs(field.table(3).int(1)) > 1000)
      throw new Error("a decimal's scale is out of range");
    checkPairs(field, 6);
    for (const child of field.tables(5)) checkField(child, depth + 1);
  };
  checkPairs(schema, 2);
  for (const field of schema.tables(1)) checkField(field, 0);
}

export function checkRecordBatch(message: FlatTable, batch: FlatTable): void {
  const longAt = (at: number): number => Number(batch.view.getBigUint64(at, true));
  const [firstNode] = batch.structs(1, 16);
  const buffers = batch.structs(2, 16);
  checkPairs(message, 4);
  if (batch.long(0) < 0 || (firstNode && longAt(firstNode) !== batch.long(0)))
    throw new Error("a batch's counts of rows disagree");
  if (
    buffers.some((at) => longAt(at) + longAt(at + 8) > message.long(3)) ||
    batch.structs(4, 8).some((at) => longAt(at) > buffers.length)
  ) {
    throw new Error("a buffer lies outside its batch");
  }
}

interface Chunk {
  readonly length: number;
  readonly nullCount: number;
  readonly validity?: Uint8Array | null;
  readonly values?: Uint8Array | Int32Array | BigInt64Array;
  readonly offsets?: Int32Array | BigInt64Array;
  readonly dictionary?: Column<unknown>;
  readonly children?: readonly Chunk[];
}

function areOffsetsInOrder({ length, offsets = new Int32Array(0) }: Chunk, most = 0): boolean {
  for (let row = 0; row < length; row++) if (!(offsets[row] <= offsets[row + 1])) return false;
  return offsets[0] >= 0 && offsets[length] <= most;
}

function areIndexesInRange({ length, nullCount, validity, values = new Int32Array(0), dictionary }: Chunk): boolean {
  const size = dictionary?.length ?? 0;
  for (let row = 0; row < length; row++) {
    if (values[row] >= 0 && values[row] < size) continue;
    if (nullCount === 0 || !validity || validity[row >> 3] & (1 << (row & 7))) return false;
  }
  return true;
}

function isSound(chunk: Chunk, type: DataType): boolean {
  const { length, nullCount, validity, values, dictionary } = chunk;
  if (length === 0 || type.typeId === Type.Null) return length >= 0;
  if (length < 0 || (nullCount > 0 && 8 * (validity?.length ?? 0) < length)) return false;
  if (type.typeId === Type.Utf8 || type.typeId === Type.LargeUtf8) return areOffsetsInOrder(chunk, values?.length);
  // Only the fields of a struct that are read are checked.
  if (type.typeId === Type.Struct) return true;
  if (type.typeId === Type.List || type.typeId === Type.LargeList || type.typeId === Type.FixedSizeList) {
    const [elements] = chunk.children ?? [];
    const fits =
      "stride" in type
        ? type.stride >= 0 && length * type.stride <= elements.length
        : areOffsetsInOrder(chunk, elements.length);
    return fits && isSound(elements, type.children[0].type);
  }
  if (type.typeId === Type.Dictionary) {
    return (
      areIndexesInRange(chunk) &&
      (dictionary?.data ?? []).every((entries) => isSound(entries as Chunk, type.dictionary))
    );
  }
  const bits =
    type.typeId === Type.Bool
      ? 1
      : type.typeId === Type.Utf8View
        ? 128
        : type.typeId === Type.Decimal
          ? type.bitWidth
          : 8 * (values?.BYTES_PER_ELEMENT ?? 1);
  return 8 * (values?.byteLength ?? 0) >= length * bits;
}

/** Checks a field, and the structs that it is in, against the lengths of the record batches that it came from. */
export function checkColumn(table: Table, field: Field, lengths: readonly number[]): void {
  const rows = lengths.reduce((sum, length) => sum + length, 0);
  const { vectors, types } = vectorsTo(table, field);
  const isWhole = (vector: Vector, at: number): boolean =>
    vector.data.reduce((sum, { length }) => sum + length, 0) === rows &&
    vector.data.every(
      (chunk, index) =>
        chunk.length === vectors[0].data[index].length && isSound(chunk as Chunk, types[at] as DataType),
    );
  if (!vectors.every(isWhole)) throw new Error("a column's buffers do not hold its rows");
}
