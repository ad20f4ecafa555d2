import type { Codec } from "../codec.js";
import { buildColumn } from "../columns/builder.js";
import {
  type Batch,
  type Column,
  dictionaryColumn,
  type NumberArray,
  rowCount,
  sliceBatch,
  sliceBits,
  valueAt,
} from "../columns/column.js";
import type { Field } from "../types.js";
import { copyCells, type OpenChunk } from "./arrow-chunks.js";
import { type ArrowType, dataType, type Vector } from "./arrow-types.js";
import { BATCH_ROWS, checkConformable, conform, requireColumn } from "./cells.js";

/** A table of apache-arrow or @uwdata/flechette. */
export interface ArrowTable {
  readonly numRows: number;
  readonly schema: { readonly fields: readonly { readonly name: string; readonly type: unknown }[] };
  getChildAt(index: number): unknown;
}

const OTHER_TYPES: Readonly<Record<number, string>> = {
  4: "binary",
  7: "decimal beyond 38 digits",
  9: "time",
  11: "interval",
  12: "list",
  13: "struct",
  17: "map",
  18: "duration",
};

export const isArrowTable = (input: unknown): input is ArrowTable =>
  typeof (input as ArrowTable | null)?.getChildAt === "function";

export const arrowFields = (table: ArrowTable): Field[] =>
  table.schema.fields.map(({ name, type: arrowType }) => {
    const type = dataType(arrowType as ArrowType);
    const known = OTHER_TYPES[(arrowType as ArrowType).typeId];
    return { name, type: type.kind === "unsupported" && known ? { ...type, name: known } : type, nullable: true };
  });

/** flechette's dictionaries never change, so each is decoded once. */
const fixedDictionaries = /* @__PURE__ */ new WeakMap<Vector, Column>();

function readEntries(codec: Codec, dictionary: Vector, type: ArrowType): Column {
  const parts = Array.from(readVector(codec, dictionary, type, true), ({ columns }) => columns[0]);
  if (parts.length === 1) return parts[0];
  const entries = parts.flatMap((part) => Array.from({ length: rowCount(part) }, (_, row) => valueAt(part, row)));
  return buildColumn(dataType(type), entries.length, (row) => entries[row]);
}

function lookUp(open: OpenChunk, entries: Column): Column {
  const { values } = open.chunk;
  const codes = values.BYTES_PER_ELEMENT < 8 ? (values as NumberArray) : Int32Array.from(values as NumberArray, Number);
  if (open.type.kind === "string" && !entries.validity) return dictionaryColumn(codes, open.validity, entries);
  return copyCells(open, (row) => (codes[row] >>> 0 < rowCount(entries) ? valueAt(entries, codes[row]) : null));
}

function* readVector(codec: Codec, vector: Vector, arrowType: ArrowType, isDictionary = false): Generator<Batch> {
  const type = dataType(arrowType);
  // A vector of apache-arrow can be written to between two reads.
  const dictionaries = "set" in vector ? new WeakMap<Vector, Column>() : fixedDictionaries;
  let first = 0;
  for (const chunk of vector.data) {
    const { length, offset = 0, dictionary } = chunk;
    if (length === 0) continue;
    const bitmap = chunk.validity ?? chunk.nullBitmap;
    const validity = chunk.nullCount > 0 && bitmap?.length ? sliceBits(bitmap, offset, offset + length) : null;
    const open = { chunk, arrowType, type, validity, isDictionary, cell: (row: number) => vector.at(first + row) };
    if (dictionary && !dictionaries.has(dictionary))
      dictionaries.set(dictionary, readEntries(codec, dictionary, arrowType.dictionary as ArrowType));
    const entries = dictionary && dictionaries.get(dictionary);
    const column =
      type.kind === "void" ? copyCells(open, () => null) : entries ? lookUp(open, entries) : codec.readChunk(open);
    yield { length, columns: [column] };
    first += length;
  }
}

/** Numbers and dictionary indexes are viewed in place. */
export function* arrowBatches(table: ArrowTable, fields: readonly Field[], codec: Codec): Generator<Batch> {
  const names = table.schema.fields.map(({ name }) => name);
  const cursors = fields.map((field) => {
    const at = requireColumn(names, field.name);
    const type = table.schema.fields[at].type as ArrowType;
    checkConformable(dataType(type), field);
    return {
      chunks: readVector(codec, table.getChildAt(at) as Vector, type),
      chunk: { length: 0, columns: [] } as Batch,
      used: 0,
    };
  });
  for (let start = 0; start < table.numRows; ) {
    let length = Math.min(BATCH_ROWS, table.numRows - start);
    for (const cursor of cursors) {
      if (cursor.used === cursor.chunk.length) Object.assign(cursor, { chunk: cursor.chunks.next().value, used: 0 });
      length = Math.min(length, cursor.chunk.length - cursor.used);
    }
    const columns = cursors.map((cursor, at) => {
      cursor.used += length;
      return conform(
        codec,
        sliceBatch(cursor.chunk, cursor.used - length, cursor.used).columns[0],
        fields[at],
        start,
        length,
      );
    });
    yield { length, columns };
    start += length;
  }
}
