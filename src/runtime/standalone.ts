// What a standalone module needs beyond a plan's steps. It has no compiler, so its batches are fitted to its code.

import { plainColumn } from "./columns/builder.js";
import { type Column, dictionaryColumn, makeColumn, rowCount, withRows } from "./columns/column.js";
import { sequence } from "./columns/typed-arrays.js";
import { SinterError } from "./errors.js";
import type { Kernel } from "./kernels.js";
import type { Program, StateIdentity } from "./program.js";
import { State } from "./state/state.js";
import { type DataType, isExact } from "./types.js";

/** The version of what modules may import and must supply. Modules of release 0.1.0 name none, and count as 1. */
export const CONTRACT = 2;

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

/** Strings that have no dictionary are their own. */
export const asDictionary = (column: Column): Column =>
  column.dictionary ? column : dictionaryColumn(sequence(rowCount(column)), column.validity, column);

export const fitFor = (type: DataType): Fit =>
  type.kind === "string" ? asDictionary : isExact(type) ? asNumbers : plainColumn;

type Fit = (column: Column) => Column;

/** `variants` hold the code for columns without NULLs, if that is worth having, and with them. `read` lists the columns that the code reads. */
export const moduleKernel =
  <Functions>(
    read: readonly (readonly [at: number, fit: Fit])[],
    variants: readonly Functions[],
    isFused = false,
  ): Kernel<Functions> =>
  (given) => {
    const columns = [...given];
    const hasNulls = variants.length === 1 || read.some(([at]) => given[at].validity);
    for (const [at, refit] of read) {
      const column = refit(given[at]);
      const bits = column.validity ?? (hasNulls ? new Uint8Array((column.values.length + 7) >> 3).fill(255) : null);
      columns[at] = withRows(column, column.values, bits);
    }
    // A fused loop copies columns into typed arrays, which cannot hold a bigint.
    const isUnfit = isFused && read.some(([at]) => Array.isArray(columns[at].values));
    return { columns, functions: isUnfit ? ({} as Functions) : variants[hasNulls ? variants.length - 1 : 0] };
  };

/** `contract` is the version that a module was made for. */
export function requireContract(contract: number): void {
  if (contract > CONTRACT) throw new SinterError("UNSUPPORTED_MODULE_VERSION", "Upgrade sinter to run this module.");
}

export const openState = (program: Program, identity: StateIdentity): State => new State(program, identity);
