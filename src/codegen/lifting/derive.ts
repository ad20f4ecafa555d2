// Makes the columns that `lift` asks for.
import type { Expression } from "../../catalyst/expressions/expression.js";
import {
  type Column,
  dictionaryColumn,
  isValid,
  type NumberArray,
  rowCount,
  withRows,
} from "../../runtime/columns/column.js";
import { SinterError } from "../../runtime/errors.js";
import type { Kernel, ProjectFunctions } from "../../runtime/kernels.js";
import { project } from "../../runtime/steps/project.js";
import { measureText } from "../../runtime/text/measure.js";
import { PlainPool } from "../../runtime/text/pool.js";
import type { Utf8 } from "../../runtime/text/utf8.js";
import type { ByteForm } from "./byte-forms.js";

/** Makes a lifted column from the one that it depends on. Gives undefined if the loop must do the work itself. */
export type Derive = (column: Column) => Column | undefined;

/** Several kernels may ask the same of one batch: a scan's filter, and then the step's. */
const measured = /* @__PURE__ */ new WeakMap<Column, Map<string, Column>>();

export const byMeasure =
  ({ measure, key }: ByteForm): Derive =>
  (column) => {
    const known = measured.get(column) ?? new Map<string, Column>();
    measured.set(column, known);
    if (!known.has(key)) known.set(key, measureText(measure, column));
    return known.get(key);
  };

/**
 * Computes the expression once for each entry of the column's dictionary. An entry that fails is an error only if a row
 * reaches it, so such a dictionary is left to the loop.
 */
export function byEntry({ type }: Expression, kernel: Kernel<ProjectFunctions>): Derive {
  const known = new WeakMap<Column, readonly [entries: Column, present: Uint8Array | null] | undefined>();
  return ({ values, validity, dictionary }) => {
    const codes = values as NumberArray;
    const given = dictionary as Column;
    if (!known.has(given)) {
      try {
        const [results] = project({ outputs: [type], kernel }, { length: rowCount(given), columns: [given] }).columns;
        known.set(given, [withRows(results, results.values, null), results.validity]);
      } catch (error) {
        if (!(error instanceof SinterError)) throw error;
        known.set(given, undefined);
      }
    }
    const [entries, present] = known.get(given) ?? [];
    if (!entries || !present) return entries && dictionaryColumn(codes, validity, entries);
    const bits = new Uint8Array((codes.length + 7) >> 3);
    for (let row = 0; row < codes.length; row++)
      bits[row >> 3] |= +(isValid(validity, row) && isValid(present, codes[row])) << (row & 7);
    return dictionaryColumn(codes, bits, entries);
  };
}

const encoded = /* @__PURE__ */ new WeakMap<Column, Column>();

/** A bytes column as a dictionary of its own distinct texts. */
export function dictionaryOfBytes(column: Column): Column {
  if (!encoded.has(column)) {
    const pool = new PlainPool();
    const codes = new Int32Array(rowCount(column));
    pool.intern((column.text as Utf8).bytes, column.values as Int32Array, codes);
    encoded.set(column, dictionaryColumn(codes, column.validity, pool.entries()));
  }
  return encoded.get(column) as Column;
}
