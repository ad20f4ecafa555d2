import { type Column, valueAt } from "../columns/column.js";
import { addMonthsInZone, addTimeInZone } from "../functions/zoned.js";
import type { Ordering } from "../sort/order.js";
import { type DataType, type Exact, isFloating } from "../types.js";
import { addMonths, addMonthsToTimestamp } from "../values/calendar.js";
import { compareValues } from "../values/compare.js";
import { addExact } from "../values/exact.js";
import type { Ranges } from "./context.js";

/**
 * `offset` is negative for PRECEDING, and 0 for CURRENT ROW. It counts rows, or the units that the ORDER BY key is held
 * in, or months.
 */
export interface FrameBound {
  readonly offset: Exact;
  readonly inMonths: boolean;
  /** For a key of instants, outside UTC: the zone whose calendar the offset follows. */
  readonly zone?: string | undefined;
}

export interface WindowFrame {
  readonly unit: "rows" | "range";
  /** Null for UNBOUNDED. */
  readonly start: FrameBound | null;
  readonly end: FrameBound | null;
}

export interface SortedRows {
  readonly length: number;
  readonly partitions: Ranges;
  readonly peers: Ranges;
  /** The first ORDER BY key, if there is one. */
  readonly key: (Ordering & { readonly values: Column }) | undefined;
}

function shifted(value: Exact, type: DataType, offset: Exact, { inMonths, zone }: FrameBound): Exact {
  if (zone) return (inMonths ? addMonthsInZone : addTimeInZone)(value, offset, zone);
  if (inMonths)
    return type.kind === "date"
      ? addMonths(value as number, offset as number)
      : addMonthsToTimestamp(value, offset as number);
  if (!isFloating(type)) return addExact(value, offset);
  const sum = (value as number) + (offset as number);
  return type.kind === "float" ? Math.fround(sum) : sum;
}

function rangeEdges({ length, partitions, peers, key }: SortedRows, bound: FrameBound, isEnd: boolean): Int32Array {
  const peerEdges = isEnd ? peers.ends : peers.starts;
  if (bound.offset === 0 || !key) return peerEdges;
  const { values, descending, nullsFirst } = key;
  const offset = descending ? -bound.offset : bound.offset;
  const edges = new Int32Array(length);
  let edge = 0;
  for (let row = 0; row < length; row++) {
    const value = valueAt(values, row);
    if (value === null) {
      edges[row] = peerEdges[row];
      continue;
    }
    const target = shifted(value as Exact, values.type, offset, bound);
    const isBeforeEdge = (other: number): boolean => {
      const otherValue = valueAt(values, other);
      if (otherValue === null) return nullsFirst;
      const order = compareValues(otherValue, target) * (descending ? -1 : 1);
      return isEnd ? order <= 0 : order < 0;
    };
    edge = Math.max(edge, partitions.starts[row]);
    // Months can move an edge back: 30 March 23:00 less a month is later than 31 March 01:00 less a month.
    // So can days, where the clocks change.
    while ((bound.inMonths || bound.zone) && edge > partitions.starts[row] && !isBeforeEdge(edge - 1)) edge--;
    while (edge < partitions.ends[row] && isBeforeEdge(edge)) edge++;
    edges[row] = edge;
  }
  return edges;
}

function edgesOf(rows: SortedRows, unit: WindowFrame["unit"], bound: FrameBound | null, isEnd: boolean): Int32Array {
  const { starts, ends } = rows.partitions;
  if (bound === null) return isEnd ? ends : starts;
  if (unit === "range") return rangeEdges(rows, bound, isEnd);
  const offset = Number(bound.offset) + (isEnd ? 1 : 0);
  const edges = new Int32Array(rows.length);
  for (let row = 0; row < edges.length; row++) edges[row] = Math.min(Math.max(row + offset, starts[row]), ends[row]);
  return edges;
}

/** Each row's frame. It is empty if its end is not after its start. */
export const framesOf = (rows: SortedRows, { unit, start, end }: WindowFrame): Ranges => ({
  starts: edgesOf(rows, unit, start, false),
  ends: edgesOf(rows, unit, end, true),
});
