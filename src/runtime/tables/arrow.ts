// Tables of flechette and apache-arrow, read through the shape that they share. Neither library is imported.
import { buildColumn } from "../columns/builder.js";
import {
  type Batch,
  type Column,
  isValid,
  makeColumn,
  type NumberArray,
  sliceBatch,
  sliceBits,
  valueAt,
} from "../columns/column.js";
import {
  BIGINT,
  type DataType,
  decimalType,
  type Exact,
  type Field,
  type SimpleKind,
  STRING,
  type Value,
} from "../types.js";
import { exact, floorDivide, multiplyExact } from "../values/exact.js";
import { BATCH_ROWS, conform, invalidTable, requireColumn } from "./cells.js";

interface ArrowType {
  readonly typeId: number;
  readonly bitWidth?: number;
  readonly signed?: boolean;
  readonly isSigned?: boolean;
  readonly precision?: number;
  readonly scale?: number;
  readonly unit?: number;
  readonly dictionary?: ArrowType;
}

interface Chunk {
  readonly length: number;
  readonly nullCount: number;
  /** apache-arrow's slices move their bitmaps by this many bits. */
  readonly offset?: number;
  readonly validity?: Uint8Array | null;
  readonly nullBitmap?: Uint8Array | null;
  readonly values: NumberArray | BigInt64Array;
  readonly offsets?: Int32Array | BigInt64Array;
  readonly valueOffsets?: Int32Array | BigInt64Array;
  readonly dictionary?: Vector;
}

interface Vector {
  readonly data: readonly Chunk[];
  at(index: number): unknown;
}

/** A table of apache-arrow or @uwdata/flechette. */
export interface ArrowTable {
  readonly numRows: number;
  readonly schema: { readonly fields: readonly { readonly name: string; readonly type: unknown }[] };
  getChildAt(index: number): unknown;
}

// Arrow's type ids.
const [DICTIONARY, INTEGER, FLOATING, DECIMAL, STRING_VIEW] = [-1, 2, 3, 7, 24];
const SIMPLE_KINDS: Readonly<Record<number, SimpleKind>> = {
  1: "void",
  5: "string",
  6: "boolean",
  8: "date",
  10: "timestamp",
  20: "string",
  24: "string",
};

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

function dataType(type: ArrowType): DataType {
  const { typeId, bitWidth = 128, precision = 0, scale = 0 } = type;
  if (typeId === DICTIONARY) return dataType(type.dictionary as ArrowType);
  if (typeId === INTEGER) {
    const kind = (["tinyint", "smallint", "int", "bigint"] as const)[
      Math.log2(bitWidth) - ((type.signed ?? type.isSigned) ? 3 : 2)
    ];
    return kind ? { kind } : decimalType(20, 0);
  }
  if (typeId === FLOATING) return { kind: precision === 2 ? "double" : "float" };
  if (typeId === DECIMAL && bitWidth <= 128 && precision <= 38 && scale >= 0 && scale <= precision)
    return decimalType(precision, scale);
  return SIMPLE_KINDS[typeId]
    ? { kind: SIMPLE_KINDS[typeId] }
    : { kind: "unsupported", name: OTHER_TYPES[typeId] ?? `Arrow type ${typeId}` };
}

export const arrowFields = (table: ArrowTable): Field[] =>
  table.schema.fields.map(({ name, type }) => ({ name, type: dataType(type as ArrowType), nullable: true }));

function decodeStrings(chunk: Chunk): string[] {
  const offsets = (chunk.valueOffsets ?? chunk.offsets) as Int32Array | BigInt64Array;
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true, fatal: true });
  const decode = (bytes: Uint8Array): string => {
    try {
      return decoder.decode(bytes);
    } catch {
      throw invalidTable("An Arrow string is not valid UTF-8.");
    }
  };
  const strings: string[] = [];
  // One call decodes a run of strings. If they are all ASCII, byte offsets then cut them apart.
  for (let start = 0; start < chunk.length; start += 1024) {
    const end = Math.min(start + 1024, chunk.length);
    const base = Number(offsets[start]);
    const bytes = (chunk.values as Uint8Array).slice(base, Number(offsets[end]));
    const text = decode(bytes);
    for (let row = start; row < end; row++) {
      const [from, to] = [Number(offsets[row]) - base, Number(offsets[row + 1]) - base];
      strings.push(text.length === bytes.length ? text.slice(from, to) : decode(bytes.subarray(from, to)));
    }
  }
  return strings;
}

type Dictionaries = Map<Vector, { readonly entries: Value[]; readonly hasNull: boolean }>;

/** `cell` is the library's own reader, for the layouts that are rare. */
function readChunk(
  chunk: Chunk,
  arrowType: ArrowType,
  cell: (row: number) => unknown,
  dictionaries: Dictionaries,
): Column {
  const { length, values, offset = 0, dictionary } = chunk;
  const { typeId, unit } = arrowType;
  const type = dataType(arrowType);
  const bitmap = chunk.validity ?? chunk.nullBitmap;
  const validity = chunk.nullCount > 0 && bitmap?.length ? sliceBits(bitmap, offset, offset + length) : null;
  const copy = (read: (row: number) => Value): Column =>
    buildColumn(type, length, (row) => (isValid(validity, row) ? read(row) : null));
  const words = (as: DataType, encoding: "int64" | "int128"): Column =>
    makeColumn(
      as,
      new Int32Array(values.buffer, values.byteOffset, length * (encoding === "int64" ? 2 : 4)),
      validity,
      encoding,
    );
  const isLong = values?.BYTES_PER_ELEMENT === 8;

  if (type.kind === "void" || length === 0) return buildColumn(type, length, () => null);
  if (typeId === DICTIONARY && dictionary) {
    if (!dictionaries.has(dictionary)) {
      const entries: Value[] = [];
      for (const { length, columns } of readVector(dictionary, arrowType.dictionary as ArrowType, dictionaries)) {
        for (let row = 0; row < length; row++) entries.push(valueAt(columns[0], row));
      }
      dictionaries.set(dictionary, { entries, hasNull: entries.includes(null) });
    }
    const { entries = [], hasNull } = dictionaries.get(dictionary) ?? {};
    if (type.kind !== "string" || hasNull || isLong) return copy((row) => entries[Number(values[row])] ?? null);
    return makeColumn(STRING, values as NumberArray, validity, "dictionary", entries as string[]);
  }
  if (typeId === STRING_VIEW || (typeId === FLOATING && arrowType.precision === 0))
    return copy((row) => cell(row) as Value);
  if (type.kind === "string") return makeColumn(type, decodeStrings(chunk), validity);
  if (type.kind === "boolean") return copy((row) => isValid(values as Uint8Array, offset + row));
  if (typeId === DECIMAL && arrowType.bitWidth !== 32)
    return words(type, arrowType.bitWidth === 64 ? "int64" : "int128");
  if (typeId === INTEGER && isLong)
    return type.kind === "bigint" ? words(type, "int64") : copy((row) => exact(values[row] as bigint));
  if (type.kind === "timestamp" || (type.kind === "date" && unit === 1)) {
    if (unit === 2) return words(type, "int64");
    const ticks = words(BIGINT, "int64");
    const factor = type.kind === "date" ? 86_400_000 : unit === 0 ? 1_000_000 : 1000;
    const convert = type.kind === "date" || unit === 3 ? floorDivide : multiplyExact;
    return copy((row) => convert(valueAt(ticks, row) as Exact, factor));
  }
  return makeColumn(type, values as NumberArray, validity);
}

function* readVector(vector: Vector, type: ArrowType, dictionaries: Dictionaries): Generator<Batch> {
  let first = 0;
  for (const chunk of vector.data) {
    if (chunk.length > 0)
      yield { length: chunk.length, columns: [readChunk(chunk, type, (row) => vector.at(first + row), dictionaries)] };
    first += chunk.length;
  }
}

/** Numbers and dictionary indexes are viewed in place. Nanoseconds are cut to microseconds. */
export function* arrowBatches(table: ArrowTable, fields: readonly Field[]): Generator<Batch> {
  const names = table.schema.fields.map(({ name }) => name);
  const dictionaries: Dictionaries = new Map();
  const cursors = fields.map(({ name }) => {
    const at = requireColumn(names, name);
    const chunks = readVector(table.getChildAt(at) as Vector, table.schema.fields[at].type as ArrowType, dictionaries);
    return { chunks, chunk: { length: 0, columns: [] } as Batch, used: 0 };
  });
  for (let start = 0; start < table.numRows; ) {
    let length = Math.min(BATCH_ROWS, table.numRows - start);
    for (const cursor of cursors) {
      if (cursor.used === cursor.chunk.length) Object.assign(cursor, { chunk: cursor.chunks.next().value, used: 0 });
      length = Math.min(length, cursor.chunk.length - cursor.used);
    }
    const columns = cursors.map((cursor, at) => {
      cursor.used += length;
      return conform(sliceBatch(cursor.chunk, cursor.used - length, cursor.used).columns[0], fields[at], start, length);
    });
    yield { length, columns };
    start += length;
  }
}
