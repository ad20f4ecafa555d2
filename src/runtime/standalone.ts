// What a standalone module needs beyond a plan's steps. It has no compiler, so its batches are fitted to its code.
import { buildColumn } from "./columns/builder.js";
import { type Column, makeColumn, valueAt, wordsPerRow } from "./columns/column.js";
import type { Kernel } from "./kernels.js";
import type { Program } from "./program.js";
import { State } from "./state/state.js";

function asPlain(column: Column): Column {
  const words = column.values as Int32Array;
  const length = words.length / wordsPerRow(column);
  if (column.encoding === "int64") {
    const values = new Float64Array(length);
    let row = 0;
    for (; row < length && Math.abs(words[2 * row + 1]) < 2 ** 21; row++)
      values[row] = words[2 * row + 1] * 2 ** 32 + (words[2 * row] >>> 0);
    if (row === length) return makeColumn(column.type, values, column.validity);
  }
  return buildColumn(column.type, length, (row) => valueAt(column, row));
}

/**
 * `variants` hold the code for plain columns without NULLs and with them, then, if the kernel reads strings, the same
 * for dictionaries of strings. `read` lists the columns that the code reads.
 */
export const fixedKernel =
  <Functions>(read: readonly number[], variants: readonly Functions[]): Kernel<Functions> =>
  (given) => {
    const columns = [...given];
    const hasDictionaries =
      variants.length > 2 && read.every((at) => given[at].type.kind !== "string" || given[at].dictionary);
    for (const at of read)
      if (given[at].encoding !== "plain" && !(hasDictionaries && given[at].dictionary))
        columns[at] = asPlain(given[at]);
    const hasNulls = read.some((at) => columns[at].validity);
    for (const at of hasNulls ? read : []) {
      const { type, values, validity, encoding, dictionary } = columns[at];
      columns[at] = makeColumn(
        type,
        values,
        validity ?? new Uint8Array((values.length + 7) >> 3).fill(255),
        encoding,
        dictionary,
      );
    }
    return { columns, functions: variants[Number(hasNulls) + 2 * Number(hasDictionaries)] };
  };

export const createState = (program: Program): State => new State(program);

export const constantly =
  <Value>(value: Value): (() => Value) =>
  () =>
    value;
