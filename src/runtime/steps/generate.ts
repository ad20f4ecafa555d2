import { buildColumn } from "../columns/builder.js";
import type { Column } from "../columns/column.js";
import { valueAt } from "../columns/column.js";
import { sequence } from "../columns/typed-arrays.js";
import { extended } from "../joins/output.js";
import { pairsOf } from "../joins/pairs.js";
import type { DataType, Value } from "../types.js";
import { INT } from "../types.js";
import type { Step } from "./step.js";

export interface GenerateSpec {
  /** An array for each row, or without `element` a number of copies. */
  readonly column: number;
  /** So many of the first columns are passed on. */
  readonly width: number;
  readonly element?: DataType | undefined;
  /** Whether each element's position comes before it. */
  readonly hasPosition: boolean;
  /** Whether a row without elements comes out once, with NULLs. */
  readonly isOuter: boolean;
}

/** Repeats each row for each element of an array. */
export const generateStep = ({ column, width, element, hasPosition, isOuter }: GenerateSpec): Step => ({
  kind: "generate",
  open: () => ({
    *push(batch) {
      const values = Array.from({ length: batch.length }, (_, row) => valueAt(batch.columns[column], row));
      const counts = Int32Array.from(values, (value) =>
        Array.isArray(value) ? value.length : Math.max(Number(value), 0),
      );
      const ends = counts.map((count) => Math.max(count, Number(isOuter)));
      const own = { ...batch, columns: batch.columns.slice(0, width) };
      for (const { rows, places } of pairsOf({
        rows: sequence(batch.length),
        starts: new Int32Array(batch.length),
        ends,
      })) {
        const added: Column[] = [];
        const elementAt = (at: number): Value => (values[rows[at]] as readonly Value[] | null)?.[places[at]] ?? null;
        if (hasPosition) added.push(buildColumn(INT, rows.length, (at) => (counts[rows[at]] > 0 ? places[at] : null)));
        if (element) added.push(buildColumn(element, rows.length, elementAt));
        yield extended(own, rows, added);
      }
    },
  }),
});
