// A standalone module has no compiler, so its batches are fitted to its kernels.

import { plainColumn } from "./columns/builder.js";
import { type Column, dictionaryColumn, makeColumn, rowCount, withRows } from "./columns/column.js";
import { sequence } from "./columns/typed-arrays.js";
import type { Kernel } from "./kernels.js";
import { type DataType, isExact } from "./types.js";

/** A plain column of `Exact` values. 64-bit integers go straight to doubles if all are safe, which is quicker. */
export function asNumbers(column: Column): Column {
  const words = column.values as Int32Array;
  const length = rowCount(column);
  if (column.encoding === "int64") {
    const values = new Float64Array(length);
    let row = 0;
    for (; row < length && Math.abs(words[2 * row + 1]) < 2 ** 21; row++)
      values[row] = words[2 * row + 1] * 2 ** 32 + (words[2 * row] >>> 0);
    if (row === length) return makeColumn(column.type, values, column.validity);
  }
  return plainColumn(column);
}

/** A string column as a dictionary column. If it is none yet, each row becomes an entry. */
export const asDictionary = (column: Column): Column =>
  column.dictionary ? column : dictionaryColumn(sequence(rowCount(column)), column.validity, column);

export const fitFor = (type: DataType): Fit =>
  type.kind === "string" ? asDictionary : isExact(type) ? asNumbers : plainColumn;

/** Puts a column into the encoding that a module's code was generated for. */
type Fit = (column: Column) => Column;

type Fits = readonly (readonly [at: number, fit: Fit])[];

/** `read` lists the columns that the code reads. The code takes them with a bitmap or without. */
export const fittedKernel =
  <Functions>(read: Fits, functions: Functions): Kernel<Functions> =>
  (given) => {
    const columns = [...given];
    for (const [at, refit] of read) columns[at] = refit(given[at]);
    return { columns, functions };
  };

/** `variants` hold the code for columns without bitmaps, if that is worth having, and for columns that all have one. */
export const moduleKernel =
  <Functions>(read: Fits, variants: readonly Functions[]): Kernel<Functions> =>
  (given) => {
    const hasNulls = variants.length === 1 || read.some(([at]) => given[at].validity);
    const { columns, functions } = fittedKernel(read, variants[hasNulls ? variants.length - 1 : 0])(given);
    const withBitmap = (column: Column, at: number): Column =>
      !hasNulls || column.validity || !read.some(([other]) => other === at)
        ? column
        : withRows(column, column.values, new Uint8Array((column.values.length + 7) >> 3).fill(255));
    return { columns: columns.map(withBitmap), functions };
  };
