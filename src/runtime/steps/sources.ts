// Where a pipeline's rows come from.

import { buildColumn } from "../columns/builder.js";
import { BATCH_ROWS, slices } from "../columns/column.js";
import type { Generated, Scan } from "../execution/program.js";
import type { Kernel, RowFunctions } from "../kernels.js";
import type { DataType, Exact, Field, Value } from "../types.js";
import { BIGINT } from "../types.js";
import { addExact, multiplyExact } from "../values/exact.js";

export const scanSource = (
  table: string,
  fields: readonly Field[],
  rowReader: Kernel<RowFunctions>,
  hints?: Scan["hints"],
): Scan => ({ kind: "scan", table, fields, rowReader, hints });

export const valuesSource = (types: readonly DataType[], rows: readonly (readonly Value[])[]): Generated => ({
  kind: "generated",
  batches: () =>
    slices({
      length: rows.length,
      columns: types.map((type, at) => buildColumn(type, rows.length, (row) => rows[row][at])),
    }),
});

export const rangeSource = (start: Exact, step: Exact, count: number): Generated => ({
  kind: "generated",
  *batches() {
    for (let first = 0; first < count; first += BATCH_ROWS) {
      const length = Math.min(BATCH_ROWS, count - first);
      const ids = buildColumn(BIGINT, length, (row) => addExact(start, multiplyExact(first + row, step)));
      yield { length, columns: [ids] };
    }
  },
});

/** The output of an earlier pipeline's breaker. */
export const drainSource = (pipeline: number): Generated => ({
  kind: "generated",
  batches: (run) => run.drain(pipeline),
});
