import { buildColumn } from "../columns/builder.js";
import { type Column, isValid, makeColumn, type NumberArray, valueAt } from "../columns/column.js";
import type { SinterError } from "../errors.js";
import { BIGINT, type DataType, type Exact, type Value } from "../types.js";
import { exact, floorDivide, multiplyExact } from "../values/exact.js";
import { type ArrowType, type Chunk, FLOATING, INTEGER } from "./arrow-types.js";
import { invalidTable } from "./cells.js";

/** A chunk that is neither empty nor a dictionary. */
export interface OpenChunk {
  readonly chunk: Chunk;
  readonly arrowType: ArrowType;
  readonly type: DataType;
  readonly validity: Uint8Array | null;
  /** Whether it holds the entries of a dictionary. */
  readonly isDictionary: boolean;
  /** The library's own reader, for the layouts that are rare. */
  readonly cell: (row: number) => unknown;
}

export type ChunkReader = (open: OpenChunk) => Column;

export const copyCells = ({ type, chunk, validity }: OpenChunk, read: (row: number) => unknown): Column =>
  buildColumn(type, chunk.length, (row) => (isValid(validity, row) ? (read(row) as Value) : null));

/** apache-arrow pads an array with zeros, which would count as rows. */
export const unpadded = ({ values, length }: Chunk): NumberArray => (values as NumberArray).subarray(0, length);

const viewWords = ({ chunk: { values, length }, validity }: OpenChunk, type: DataType, width: number): Column =>
  makeColumn(
    type,
    new Int32Array(values.buffer, values.byteOffset, length * width),
    validity,
    width === 1 ? "plain" : width === 2 ? "int64" : "int128",
  );

export const notUtf8 = (): SinterError => invalidTable("An Arrow string is not valid UTF-8.");

/** Numbers and booleans, and strings slowly. */
const readNumberChunk: ChunkReader = (open) => {
  const { chunk, type, validity, arrowType } = open;
  const { typeId, precision, bitWidth } = arrowType;
  // Arrow's precision 0 is a 16-bit float, which the library decodes.
  if (type.kind === "string" || (typeId === FLOATING && precision === 0)) return copyCells(open, open.cell);
  if (type.kind === "boolean")
    return copyCells(open, (row) => isValid(chunk.values as Uint8Array, (chunk.offset ?? 0) + row));
  return typeId === INTEGER && bitWidth === 64 ? viewWords(open, type, 2) : makeColumn(type, unpadded(chunk), validity);
};

export const readDecimalChunk: ChunkReader = (open) => {
  const { typeId, bitWidth = 128 } = open.arrowType;
  if (open.type.kind !== "decimal") return readNumberChunk(open);
  if (typeId === INTEGER) return copyCells(open, (row) => exact(open.chunk.values[row] as bigint));
  return viewWords(open, open.type, bitWidth / 32);
};

/** Nanoseconds are cut to microseconds. */
export const readTimeChunk: ChunkReader = (open) => {
  const { type } = open;
  const { unit } = open.arrowType;
  // Arrow's units are 0 to 3 for a timestamp's s, ms, µs and ns, and 0 and 1 for a date's days and ms.
  if (type.kind !== "timestamp" && (type.kind !== "date" || unit === 0)) return readNumberChunk(open);
  if (unit === 2) return viewWords(open, type, 2);
  const ticks = viewWords(open, BIGINT, 2);
  const factor = type.kind === "date" ? 86_400_000 : unit === 0 ? 1_000_000 : 1000;
  const convert = type.kind === "date" || unit === 3 ? floorDivide : multiplyExact;
  return copyCells(open, (row) => convert(valueAt(ticks, row) as Exact, factor));
};
