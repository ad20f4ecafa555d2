import { buildColumn } from "../columns/builder.js";
import { type Column, isValid, makeColumn, type NumberArray, valueAt } from "../columns/column.js";
import { BIGINT, type DataType, type Exact, type Value } from "../types.js";
import { exact, floorDivide, multiplyExact } from "../values/exact.js";
import { viewText } from "./arrow-text.js";
import { type ArrowType, type Chunk, FLOATING, INTEGER, STRING_VIEW } from "./arrow-types.js";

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

/** Counts of a unit that is not the type's own. */
function convertTicks(open: OpenChunk, convert: (ticks: Exact, factor: number) => Exact, factor: number): Column {
  const ticks = viewWords(open, BIGINT, 2);
  return copyCells(open, (row) => convert(valueAt(ticks, row) as Exact, factor));
}

/** A view of the chunk where its layout allows, and otherwise a copy. Nanoseconds are cut to microseconds. */
export function readChunk(open: OpenChunk): Column {
  const { chunk, type, validity } = open;
  // Arrow's units are 0 to 3 for a timestamp's s, ms, µs and ns, and 0 and 1 for a date's days and ms.
  const { typeId, precision, bitWidth, unit } = open.arrowType;
  switch (type.kind) {
    case "string": {
      const viewed = typeId === STRING_VIEW ? undefined : viewText(chunk, validity, open.isDictionary);
      return viewed ?? copyCells(open, open.cell);
    }
    case "boolean":
      return copyCells(open, (row) => isValid(chunk.values as Uint8Array, (chunk.offset ?? 0) + row));
    case "decimal":
      if (typeId === INTEGER) return copyCells(open, (row) => exact(chunk.values[row] as bigint));
      return viewWords(open, type, (bitWidth ?? 128) / 32);
    case "date":
      return unit === 0 ? makeColumn(type, unpadded(chunk), validity) : convertTicks(open, floorDivide, 86_400_000);
    case "timestamp":
      if (unit === 2) return viewWords(open, type, 2);
      if (unit === 3) return convertTicks(open, floorDivide, 1000);
      return convertTicks(open, multiplyExact, unit === 0 ? 1_000_000 : 1000);
    default:
      // Arrow's precision 0 is a 16-bit float, which the library decodes.
      if (typeId === FLOATING && precision === 0) return copyCells(open, open.cell);
      if (typeId === INTEGER && bitWidth === 64) return viewWords(open, type, 2);
      return makeColumn(type, unpadded(chunk), validity);
  }
}
