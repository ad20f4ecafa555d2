import { buildColumn } from "../columns/builder.js";
import type { Batch } from "../columns/column.js";
import { BATCH_ROWS } from "../tables/cells.js";
import { BIGINT, type DataType, type Exact, type Value } from "../types.js";
import { addExact, multiplyExact } from "../values/exact.js";

/** Rows that the query itself supplies. */
export type Generated = () => Iterable<Batch>;

export const valuesSource =
  ({ types, rows }: { readonly types: readonly DataType[]; readonly rows: readonly (readonly Value[])[] }): Generated =>
  () => [
    { length: rows.length, columns: types.map((type, at) => buildColumn(type, rows.length, (row) => rows[row][at])) },
  ];

export const rangeSource = ({
  start,
  step,
  count,
}: {
  readonly start: Exact;
  readonly step: Exact;
  readonly count: number;
}): Generated =>
  function* () {
    for (let first = 0; first < count; first += BATCH_ROWS) {
      const length = Math.min(BATCH_ROWS, count - first);
      yield {
        length,
        columns: [buildColumn(BIGINT, length, (row) => addExact(start, multiplyExact(first + row, step)))],
      };
    }
  };
