import type { Text } from "../text/text-column.js";
import type { DataType, Exact, Value } from "../types.js";
import { fromHalves } from "../values/exact.js";

export type NumberArray =
  Int8Array | Uint8Array | Int16Array | Uint16Array | Int32Array | Uint32Array | Float32Array | Float64Array;

/**
 * What `values` holds for each row:
 * - plain: the value, as `DataType` describes it. Booleans are 0 and 1.
 * - int64, int128: two or four words of an Int32Array, the lowest first. For `Exact` types.
 * - bytes: a **span**, which is two words of an Int32Array: where the string's UTF-8 starts and ends in `text`.
 * - dictionary: a **code**, which is a row of `dictionary`. The rows of a dictionary are its **entries**.
 */
export type Encoding = "plain" | "int64" | "int128" | "bytes" | "dictionary";

/** Never changed once made. What `values` holds in a NULL row is arbitrary, but a span is never out of bounds. */
export interface Column {
  readonly type: DataType;
  readonly encoding: Encoding;
  readonly values: NumberArray | readonly Value[];
  /** Arrow's bitmap, from bit 0: a set bit marks a value. Null if the column has no NULL. */
  readonly validity: Uint8Array | null;
  /** Plain or bytes, and without NULLs. Batches that share it also share the work that is done for its entries. */
  readonly dictionary: Column | null;
  readonly text: Text | null;
}

/** The most rows in a batch that passes between operators: a multiple of `BLOCK_ROWS`, and small enough for the cache. */
export const BATCH_ROWS = 65_536;

export interface Batch {
  readonly length: number;
  readonly columns: readonly Column[];
  /**
   * Set if the columns view memory that is not the run's, and says for how long that is good. A reader's buffers last
   * until the next batch is asked for, and the caller's arrays until the end of the run. Dictionaries are never lent.
   */
  readonly lent?: "untilNext" | "untilEnd" | undefined;
}

/** What work gives that has no rows to show, so that its driver can pause or stop. */
export const NO_ROWS: Batch = { length: 0, columns: [] };

export const rowsIn = (batches: readonly Batch[]): number => batches.reduce((sum, { length }) => sum + length, 0);

/** Some of a batch's columns. */
export const pick = ({ length, columns, lent }: Batch, positions: readonly number[]): Batch => ({
  length,
  columns: positions.map((at) => columns[at]),
  lent,
});

/** Every column is made here, so that all have one hidden class. */
export function makeColumn(
  type: DataType,
  values: Column["values"],
  validity: Uint8Array | null = null,
  encoding: Encoding = "plain",
  dictionary: Column | null = null,
  text: Text | null = null,
): Column {
  // Node's Buffer is a Uint8Array whose `slice` does not copy.
  if (values instanceof Uint8Array) values = new Uint8Array(values.buffer, values.byteOffset, values.length);
  return { type, encoding, values, validity, dictionary, text };
}

/** A column of the same kind with other rows. */
export const withRows = (column: Column, values: Column["values"], validity: Uint8Array | null): Column =>
  makeColumn(column.type, values, validity, column.encoding, column.dictionary, column.text);

export const dictionaryColumn = (codes: NumberArray, validity: Uint8Array | null, entries: Column): Column =>
  makeColumn(entries.type, codes, validity, "dictionary", entries);

/** The string in a row of a bytes column, or of a dictionary's entries. */
export const textAt = ({ values, text }: Column, row: number): string =>
  text ? text.decode(values as Int32Array, row) : (values[row] as string);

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
  return (BigInt(fromHalves(words[at + 2], words[at + 3])) << 64n) + BigInt.asUintN(64, BigInt(low));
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
    case "bytes":
      return textAt(column, row);
    case "dictionary":
      return valueAt(column.dictionary as Column, numbers[row]);
  }
}

export const wordsPerRow = ({ encoding }: { readonly encoding: Encoding }): number =>
  encoding === "int64" || encoding === "bytes" ? 2 : encoding === "int128" ? 4 : 1;

export const rowCount = (column: Column): number => column.values.length / wordsPerRow(column);

/** Bits `start` to `end` of a bitmap: a view if `start` is on a byte's edge, otherwise a copy. */
export function sliceBits(bits: Uint8Array, start: number, end: number): Uint8Array {
  const bytes = bits.subarray(start >> 3, (end + 7) >> 3);
  const shift = start & 7;
  return shift === 0 ? bytes : bytes.map((byte, at) => (byte >> shift) | ((bytes[at + 1] ?? 0) << (8 - shift)));
}

/** Typed arrays are viewed, not copied. */
export function sliceColumn(column: Column, start: number, end: number): Column {
  const { values, validity } = column;
  const width = wordsPerRow(column);
  const part = ArrayBuffer.isView(values) ? values.subarray(width * start, width * end) : values.slice(start, end);
  return withRows(column, part, validity && sliceBits(validity, start, end));
}

export const sliceBatch = (batch: Batch, start: number, end: number): Batch =>
  start === 0 && end === batch.length
    ? batch
    : { ...batch, length: end - start, columns: batch.columns.map((column) => sliceColumn(column, start, end)) };

/** A batch of any length as batches of at most `BATCH_ROWS` rows. */
export function* slices(batch: Batch): Generator<Batch> {
  for (let start = 0; start < batch.length; start += BATCH_ROWS)
    yield sliceBatch(batch, start, Math.min(start + BATCH_ROWS, batch.length));
}
