import { compareValues } from "../../values/compare.js";
import type { Counts } from "./counts.js";

type Fractions = number | readonly number[];

/** The values at a rank, counted from 0, and at the next rank if there is one. */
type Neighbours = (rank: number) => readonly [number, number];

export function percentiles(
  count: number,
  neighbours: Neighbours,
  fractions: Fractions,
  isDiscrete: boolean,
  descending: boolean,
): number | number[] | null {
  const percentile = (fraction: number): number => {
    const position = isDiscrete ? Math.max(Math.ceil(count * fraction), 1) - 1 : (count - 1) * fraction;
    const [floor, ceiling] = [Math.floor(position), Math.ceil(position)];
    const [low, high] = neighbours(descending ? count - 1 - ceiling : floor);
    if (floor === ceiling || low === high) return low;
    const [from, to] = descending ? [high, low] : [low, high];
    // Spark's formula, to the bit, unless the distance between two finite values overflows.
    const overflows = Number.isFinite(from) && Number.isFinite(to) && !Number.isFinite(to - from);
    return overflows ? (ceiling - position) * from + (position - floor) * to : from + (position - floor) * (to - from);
  };
  if (count === 0 || (typeof fractions !== "number" && fractions.length === 0)) return null;
  return typeof fractions === "number" ? percentile(fractions) : fractions.map(percentile);
}

/** Hoare's selection: moves the value of this rank into its place, with no greater one before it and no less after. */
function select(values: Float64Array, rank: number): void {
  let low = 0;
  let high = values.length - 1;
  for (let rounds = 0; low < high; rounds++) {
    // Input made to defeat the choice of pivot is sorted instead.
    if (rounds > 100) {
      values.subarray(low, high + 1).sort();
      return;
    }
    const pivot = values[(low + high) >>> 1];
    // Swapping always and advancing conditionally spares a branch that is mispredicted half the time.
    let less = low;
    for (let at = low; at <= high; at++) {
      const value = values[at];
      values[at] = values[less];
      values[less] = value;
      less += +(value < pivot);
    }
    if (rank < less) {
      high = less - 1;
      continue;
    }
    if (less > low) {
      low = less;
      continue;
    }
    // The pivot was the least value. Set aside all that equal it.
    for (let at = low; at <= high; at++) {
      const value = values[at];
      if (value !== pivot) continue;
      values[at] = values[low];
      values[low++] = value;
    }
    if (rank < low) return;
  }
}

export function listPercentiles(
  list: readonly number[] | Float64Array | null,
  fractions: Fractions,
  isDiscrete: boolean,
  descending: boolean,
): number | number[] | null {
  if (list === null) return null;
  // A typed array is a copy already.
  const all = list instanceof Float64Array ? list : new Float64Array(list);
  let count = 0;
  for (let at = 0; at < all.length; at++) if (!Number.isNaN(all[at])) all[count++] = all[at];
  const values = all.subarray(0, count);
  // NaN sorts last, so a rank beyond `values` holds NaN.
  const neighbours: Neighbours = (rank) => {
    if (rank >= count) return [Number.NaN, Number.NaN];
    select(values, rank);
    let next = rank + 1 < count ? Infinity : Number.NaN;
    for (let at = rank + 1; at < count; at++) if (values[at] < next) next = values[at];
    return [values[rank], next];
  };
  return percentiles(list.length, neighbours, fractions, isDiscrete, descending);
}

export function countedPercentiles(
  counts: Counts | null,
  fractions: Fractions,
  isDiscrete: boolean,
  descending: boolean,
): number | number[] | null {
  const entries = [...(counts?.values() ?? [])].sort(([a], [b]) => compareValues(a, b));
  let total = 0;
  const ends = entries.map(([, count]) => {
    total += count;
    return total;
  });
  const valueAtRank = (rank: number): number => Number(entries[ends.findIndex((end) => end > rank)]?.[0]);
  return percentiles(total, (rank) => [valueAtRank(rank), valueAtRank(rank + 1)], fractions, isDiscrete, descending);
}
