// The batches that leave a join: the probe side's columns, and then the build side's.

import { ColumnBuilder } from "../columns/builder.js";
import type { Batch, Column } from "../columns/column.js";
import { makeColumn, withRows } from "../columns/column.js";
import { gather, gatherColumn } from "../columns/gather.js";
import type { DataType } from "../types.js";
import type { Pairs } from "./pairs.js";

/** Gives the bitmap of the places that are not -1, and writes those, or else 0, to `inBounds`. */
function splitMatches(places: Int32Array, inBounds: Int32Array): Uint8Array {
  const bits = new Uint8Array((places.length + 7) >> 3);
  for (let at = 0; at < places.length; at++) {
    bits[at >> 3] |= (~places[at] >>> 31) << (at & 7);
    inBounds[at] = places[at] & ~(places[at] >> 31);
  }
  return bits;
}

/** As `gatherColumn` for each, but a place of -1 gives NULLs. */
export function gatherPadded(columns: readonly Column[], places: Int32Array): Column[] {
  if (columns.length === 0 || !places.includes(-1)) return columns.map((column) => gatherColumn(column, places));
  const inBounds = new Int32Array(places.length);
  const matches = splitMatches(places, inBounds);
  return columns.map((column) => {
    const { values, validity } = gatherColumn(column, inBounds);
    for (let at = 0; validity && at < validity.length; at++) validity[at] &= matches[at];
    return withRows(column, values, validity ?? matches);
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

/** Whether the rows are those of a batch of this length, each once. */
export function isEachOnce(rows: Int32Array, length: number): boolean {
  let at = 0;
  while (at < rows.length && rows[at] === at) at++;
  return at === length && rows.length === length;
}

/** Whether some row comes twice, or before `first`. The rows do not descend. */
export function hasRepeat(rows: Int32Array, first: number): boolean {
  for (let at = 1; at < rows.length; at++) if (rows[at] === rows[at - 1]) return true;
  return rows[0] < first;
}

export function setMarks(marks: Uint8Array, positions: Int32Array): void {
  for (let at = 0; at < positions.length; at++) marks[positions[at]] = 1;
}

/** 1 for each place that is not -1. */
export function marksOf(places: Int32Array): Uint8Array {
  const marks = new Uint8Array(places.length);
  for (let at = 0; at < places.length; at++) marks[at] = ~places[at] >>> 31;
  return marks;
}

export function rowsMarked(marks: Uint8Array, wanted: number): Int32Array {
  const rows = new Int32Array(marks.length);
  let count = 0;
  for (let row = 0; row < marks.length; row++) {
    rows[count] = row;
    count += 1 ^ marks[row] ^ wanted;
  }
  return rows.subarray(0, count);
}
