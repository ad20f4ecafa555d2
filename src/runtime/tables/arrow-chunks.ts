import { buildColumn } from "../columns/builder.js";
import { type Column, isValid, makeColumn, type NumberArray, textColumn, valueAt } from "../columns/column.js";
import { areUtf8 } from "../text/utf8.js";
import { BIGINT, type DataType, type Exact, type Value } from "../types.js";
import { exact, floorDivide, multiplyExact } from "../values/exact.js";
import { isSimple } from "../values/simple.js";
import { type ArrowType, type Chunk, FLOATING, INTEGER, STRING_VIEW } from "./arrow-types.js";
import { invalidTable } from "./cells.js";

/** A chunk that is neither empty nor a dictionary. */
export interface OpenChunk {
  readonly chunk: Chunk;
  readonly arrowType: ArrowType;
  readonly type: DataType;
  readonly validity: Uint8Array | null;
  /** The library's own reader, for the layouts that are rare. */
  readonly cell: (row: number) => unknown;
}

export type ChunkReader = (open: OpenChunk) => Column;

export const copyCells = ({ type, chunk, validity }: OpenChunk, read: (row: number) => unknown): Column =>
  buildColumn(type, chunk.length, (row) => (isValid(validity, row) ? (read(row) as Value) : null));

const viewWords = ({ chunk: { values, length }, validity }: OpenChunk, type: DataType, width: number): Column =>
  makeColumn(
    type,
    new Int32Array(values.buffer, values.byteOffset, length * width),
    validity,
    width === 2 ? "int64" : "int128",
  );

/** A view of the chunk's bytes. Offsets of 64 bits are narrowed, so such a chunk may hold at most 2 GiB. */
function textChunk({ chunk, validity }: OpenChunk): Column {
  const offsets = (chunk.valueOffsets ?? chunk.offsets) as Int32Array | BigInt64Array;
  const base = Number(offsets[0]);
  const bytes = (chunk.values as Uint8Array).subarray(base, Number(offsets[chunk.length]));
  if (bytes.length >= 2 ** 31) throw invalidTable("A chunk of Arrow strings may hold at most 2 GiB.");
  const step = offsets.BYTES_PER_ELEMENT / 4;
  const words = new Int32Array(offsets.buffer, offsets.byteOffset, step * (chunk.length + 1));
  const spans = new Int32Array(2 * chunk.length);
  let isSound = true;
  for (let row = 0; row < chunk.length; row++) {
    spans[2 * row] = words[step * row] - base;
    spans[2 * row + 1] = words[step * row + step] - base;
    isSound &&= spans[2 * row] <= spans[2 * row + 1];
  }
  if (!isSound || spans[spans.length - 1] > bytes.length || !areUtf8(bytes, spans))
    throw invalidTable("An Arrow string is not valid UTF-8.");
  return textColumn(spans, validity, { bytes });
}

/** Numbers and booleans. */
export const readNumberChunk: ChunkReader = (open) => {
  const { chunk, type, validity, arrowType } = open;
  const { typeId, precision, bitWidth } = arrowType;
  if (typeId === FLOATING && precision === 0) return copyCells(open, open.cell);
  if (type.kind === "boolean")
    return copyCells(open, (row) => isValid(chunk.values as Uint8Array, (chunk.offset ?? 0) + row));
  return typeId === INTEGER && bitWidth === 64
    ? viewWords(open, type, 2)
    : makeColumn(type, chunk.values as NumberArray, validity);
};

export const readSimpleChunk: ChunkReader = (open) => {
  if (open.type.kind !== "string") return readNumberChunk(open);
  return open.arrowType.typeId === STRING_VIEW ? copyCells(open, open.cell) : textChunk(open);
};

/** Nanoseconds are cut to microseconds. */
export const readAnyChunk: ChunkReader = (open) => {
  const { chunk, type, arrowType } = open;
  const { typeId, unit, bitWidth = 128 } = arrowType;
  if (isSimple(type) || (type.kind === "date" && unit === 0) || (type.kind === "decimal" && bitWidth === 32))
    return readSimpleChunk(open);
  if (typeId === INTEGER) return copyCells(open, (row) => exact(chunk.values[row] as bigint));
  if (type.kind === "decimal" || unit === 2) return viewWords(open, type, type.kind === "decimal" ? bitWidth / 32 : 2);
  const ticks = viewWords(open, BIGINT, 2);
  const factor = type.kind === "date" ? 86_400_000 : unit === 0 ? 1_000_000 : 1000;
  const convert = type.kind === "date" || unit === 3 ? floorDivide : multiplyExact;
  return copyCells(open, (row) => convert(valueAt(ticks, row) as Exact, factor));
};
