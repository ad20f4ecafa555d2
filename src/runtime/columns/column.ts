import type { DataType, Exact, Value } from "../types.js";
import { exact, fromHalves } from "../values/exact.js";

export type NumberArray =
  Int8Array | Uint8Array | Int16Array | Uint16Array | Int32Array | Uint32Array | Float32Array | Float64Array;

/**
 * How `values` holds a column:
 * - plain: one value a row, as `DataType` describes it. Booleans are 0 and 1.
 * - int64, int128: an Int32Array of two or four little-endian words a row, for `Exact` types.
 * - dictionary: an index into `dictionary` a row, for strings.
 */
export type Encoding = "plain" | "int64" | "int128" | "dictionary";

/** Never changed once made. What `values` holds in a NULL row is arbitrary. */
export interface Column {
  readonly type: DataType;
  readonly encoding: Encoding;
  readonly values: NumberArray | readonly Value[];
  /** Arrow's bitmap, from bit 0: a set bit marks a value. Null if the column has no NULL. */
  readonly validity: Uint8Array | null;
  /** Batches that share this array are grouped without looking at its strings again. It may grow at its end. */
  readonly dictionary: readonly string[] | null;
}

export interface Batch {
  readonly length: number;
  readonly columns: readonly Column[];
}

/** Every column is made here, so that all have one hidden class. */
export function makeColumn(
  type: DataType,
  values: Column["values"],
  validity: Uint8Array | null = null,
  encoding: Encoding = "plain",
  dictionary: readonly string[] | null = null,
): Column {
  // Node's Buffer is a Uint8Array whose `slice` does not copy.
  if (values instanceof Uint8Array) values = new Uint8Array(values.buffer, values.byteOffset, values.length);
  return { type, encoding, values, validity, dictionary };
}

export const isValid = (validity: Uint8Array | null, row: number): boolean =>
  validity === null || (validity[row >> 3] & (1 << (row & 7))) !== 0;

/** The bits of the 32 rows from `first`, a multiple of 32. Those of rows from `end` on are 0. */
export function validWord(validity: Uint8Array, first: number, end: number): number {
  const at = first >> 3;
  if (end - first >= 32)
    return validity[at] | (validity[at + 1] << 8) | (validity[at + 2] << 16) | (validity[at + 3] << 24);
  let bits = 0;
  for (let row = first; row < end; row++) bits |= Number(isValid(validity, row)) << (row - first);
  return bits;
}

export function readInt128(words: ArrayLike<number>, row: number): Exact {
  const at = 4 * row;
  const sign = words[at + 1] >> 31;
  const low = fromHalves(words[at], words[at + 1]);
  if (words[at + 2] === sign && words[at + 3] === sign) return low;
  return exact((BigInt(fromHalves(words[at + 2], words[at + 3])) << 64n) + BigInt.asUintN(64, BigInt(low)));
}

/** One cell of any column. Hot loops read `values` themselves. */
export function valueAt(column: Column, row: number): Value {
  if (!isValid(column.validity, row)) return null;
  const numbers = column.values as NumberArray;
  switch (column.encoding) {
    case "plain":
      return column.type.kind === "boolean" ? numbers[row] !== 0 : column.values[row];
    case "int64":
      return fromHalves(numbers[2 * row], numbers[2 * row + 1]);
    case "int128":
      return readInt128(numbers, row);
    case "dictionary":
      return (column.dictionary as readonly string[])[numbers[row]];
  }
}

export const wordsPerRow = ({ encoding }: { readonly encoding: Encoding }): number =>
  encoding === "int64" ? 2 : encoding === "int128" ? 4 : 1;

/** Bits `start` to `end` of a bitmap: a view if `start` is on a byte's edge, otherwise a copy. */
export function sliceBits(bits: Uint8Array, start: number, end: number): Uint8Array {
  const bytes = bits.subarray(start >> 3, (end + 7) >> 3);
  const shift = start & 7;
  return shift === 0 ? bytes : bytes.map((byte, at) => (byte >> shift) | ((bytes[at + 1] ?? 0) << (8 - shift)));
}

/** Typed arrays are viewed, not copied. */
export function sliceBatch(batch: Batch, start: number, end: number): Batch {
  if (start === 0 && end === batch.length) return batch;
  const columns = batch.columns.map((column) => {
    const { type, values, validity, encoding, dictionary } = column;
    const width = wordsPerRow(column);
    const part = ArrayBuffer.isView(values) ? values.subarray(width * start, width * end) : values.slice(start, end);
    return makeColumn(type, part, validity && sliceBits(validity, start, end), encoding, dictionary);
  });
  return { length: end - start, columns };
}
