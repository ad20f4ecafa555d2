// What a standalone module needs beyond a plan's steps. It has no compiler, so its batches are fitted to its code.

import { buildColumn } from "./columns/builder.js";
import { type Column, makeColumn, valueAt, wordsPerRow } from "./columns/column.js";
import { sequence } from "./columns/typed-arrays.js";
import type { Kernel } from "./kernels.js";
import type { Program, StateIdentity } from "./program.js";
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

/** `variants` hold the code for columns without NULLs, if that is worth having, and with them. `read` lists the columns that the code reads. */
export const fixedKernel =
  <Functions>(read: readonly number[], variants: readonly Functions[], isFused = false): Kernel<Functions> =>
  (given) => {
    const columns = [...given];
    const hasNulls = variants.length === 1 || read.some((at) => given[at].validity);
    for (const at of read) {
      const { type, values, validity, dictionary } = given[at].encoding.startsWith("int")
        ? asPlain(given[at])
        : given[at];
      const bits = validity ?? (hasNulls ? new Uint8Array((values.length + 7) >> 3).fill(255) : null);
      // Plain strings are their own dictionary.
      const needsCodes = type.kind === "string" && !dictionary;
      columns[at] = makeColumn(
        type,
        needsCodes ? sequence(values.length) : values,
        bits,
        type.kind === "string" ? "dictionary" : "plain",
        needsCodes ? makeColumn(type, values) : dictionary,
      );
    }
    // A fused loop copies columns into typed arrays, which cannot hold a bigint.
    const isUnfit = isFused && read.some((at) => Array.isArray(columns[at].values));
    return { columns, functions: isUnfit ? ({} as Functions) : variants[hasNulls ? variants.length - 1 : 0] };
  };

export const createState = (program: Program, identity: StateIdentity): State => new State(program, identity);
