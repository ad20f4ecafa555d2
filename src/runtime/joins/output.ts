// The batches that leave a join: the probe side's columns, and then the build side's.

import { ColumnBuilder } from "../columns/builder.js";
import type { Batch, Column } from "../columns/column.js";
import { makeColumn, withRows } from "../columns/column.js";
import { gather, gatherColumn } from "../columns/gather.js";
import type { DataType } from "../types.js";
import type { Pairs } from "./pairs.js";

function bitmapOfMatches(places: Int32Array): Uint8Array {
  const bits = new Uint8Array((places.length + 7) >> 3);
  for (let at = 0; at < places.length; at++) bits[at >> 3] |= (~places[at] >>> 31) << (at & 7);
  return bits;
}

/** As `gatherColumn` for each, but a place of -1 gives NULLs. */
export function gatherPadded(columns: readonly Column[], places: Int32Array): Column[] {
  if (columns.length === 0 || !places.includes(-1)) return columns.map((column) => gatherColumn(column, places));
  const matches = bitmapOfMatches(places);
  const inBounds = places.map((place) => Math.max(place, 0));
  return columns.map((column) => {
    const { values, validity } = gatherColumn(column, inBounds);
    return withRows(column, values, validity?.map((byte, at) => byte & matches[at]) ?? matches);
  });
}

/** Some rows of a batch, with more columns after its own. If the rows are all of them, nothing is copied. */
export function extended(batch: Batch, rows: Int32Array | undefined, added: readonly Column[]): Batch {
  const own = rows ? gather(batch, rows) : batch;
  return { length: own.length, columns: [...own.columns, ...added], lent: own.lent };
}

export function nullColumn(type: DataType, length: number): Column {
  const { values } = new ColumnBuilder(type, length);
  return makeColumn(type, values, new Uint8Array((length + 7) >> 3));
}

/** The pairs, and among them in order a pair with the place -1 for each row from `first` to `end` that has none. */
export function withUnmatched({ rows, places }: Pairs, first: number, end: number): Pairs {
  if (!rows) return { rows, places };
  const all = { rows: new Int32Array(rows.length + end - first), places: new Int32Array(rows.length + end - first) };
  let count = 0;
  let next = first;
  for (let at = 0; at <= rows.length; at++) {
    for (const stop = at < rows.length ? rows[at] : end; next < stop; next++) {
      all.rows[count] = next;
      all.places[count++] = -1;
    }
    if (at === rows.length) break;
    all.rows[count] = rows[at];
    all.places[count++] = places[at];
    next = rows[at] + 1;
  }
  return { rows: all.rows.subarray(0, count), places: all.places.subarray(0, count) };
}
