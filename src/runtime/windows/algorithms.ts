// The window functions that are not aggregates.
import { type Column, isValid, valueAt } from "../columns/column.js";
import type { Value } from "../types.js";
import type { WindowContext } from "./context.js";

type RowResult = (row: number) => Value;

export const rowNumber =
  ({ partitions }: WindowContext): RowResult =>
  (row) =>
    row - partitions.starts[row] + 1;

export const rank =
  ({ partitions, peers }: WindowContext): RowResult =>
  (row) =>
    peers.starts[row] - partitions.starts[row] + 1;

export function denseRank({ partitions, peers }: WindowContext): RowResult {
  let current = 0;
  return (row) => {
    if (row === partitions.starts[row]) current = 0;
    if (row === peers.starts[row]) current++;
    return current;
  };
}

export const percentRank =
  ({ partitions: { starts, ends }, peers }: WindowContext): RowResult =>
  (row) =>
    (peers.starts[row] - starts[row]) / Math.max(ends[row] - starts[row] - 1, 1);

export const cumulativeDistribution =
  ({ partitions: { starts, ends }, peers }: WindowContext): RowResult =>
  (row) =>
    (peers.ends[row] - starts[row]) / (ends[row] - starts[row]);

/** The first buckets take one row more than the others. */
export const ntile =
  ({ partitions: { starts, ends } }: WindowContext, buckets: number): RowResult =>
  (row) => {
    const size = Math.floor((ends[row] - starts[row]) / buckets);
    const larger = (ends[row] - starts[row]) % buckets;
    const position = row - starts[row];
    return 1 + Math.floor(position < larger * (size + 1) ? position / (size + 1) : (position - larger) / size);
  };

/** The rows that count, and for each row how many of them come before it. */
function countedRows(column: Column, length: number, ignoreNulls: boolean): { rows: Int32Array; before: Int32Array } {
  const rows = new Int32Array(length);
  const before = new Int32Array(length + 1);
  for (let row = 0; row < length; row++) {
    rows[before[row]] = row;
    before[row + 1] = before[row] + Number(!ignoreNulls || isValid(column.validity, row));
  }
  return { rows, before };
}

/** lead, and with a negative offset lag. The second input is the default. */
export function offsetValue(
  { length, partitions, inputs: [values, defaults] }: WindowContext,
  offset: number,
  ignoreNulls: boolean,
): RowResult {
  if (offset === 0) return (row) => valueAt(values, row);
  const { rows, before } = countedRows(values, length, ignoreNulls);
  return (row) => {
    const at = offset < 0 ? before[row] + offset : before[row + 1] + offset - 1;
    const exists = at >= before[partitions.starts[row]] && at < before[partitions.ends[row]];
    return exists ? valueAt(values, rows[at]) : valueAt(defaults, row);
  };
}

export function nthValue(
  { length, frames, inputs: [values] }: WindowContext,
  n: number,
  ignoreNulls: boolean,
): RowResult {
  const { rows, before } = countedRows(values, length, ignoreNulls);
  return (row) => {
    const at = before[frames.starts[row]] + n - 1;
    return at < before[frames.ends[row]] ? valueAt(values, rows[at]) : null;
  };
}
