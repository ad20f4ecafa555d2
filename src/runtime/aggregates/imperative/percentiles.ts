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

/** From this many values on, a sample pays. */
const SAMPLED_VALUES = 4096;

/** Moves the values from `low` to `high` to the front, in one pass. Gives how many those are, and how many are less. */
function moveBand(values: Float64Array, low: number, high: number): [inside: number, less: number] {
  let [inside, less] = [0, 0];
  for (let at = 0; at < values.length; at++) {
    const value = values[at];
    values[at] = values[inside];
    values[inside] = value;
    less += +(value < low);
    inside += +(value >= low) & +(value <= high);
  }
  return [inside, less];
}

/** After Floyd and Rivest: two values of a sample that the value of this rank most likely lies between. */
function likelyBand(values: Float64Array, rank: number): [low: number, high: number] {
  const size = Math.floor(2 * Math.sqrt(values.length));
  const step = values.length / size;
  const sample = new Float64Array(size).map((_, at) => values[Math.floor(at * step)]).sort();
  const [middle, margin] = [Math.floor(rank / step), Math.ceil(1.5 * Math.sqrt(size))];
  return [sample[middle - margin] ?? -Infinity, sample[middle + margin] ?? Infinity];
}

function neighboursIn(values: Float64Array, rank: number): readonly [number, number] {
  let [inside, less] = values.length < SAMPLED_VALUES ? [0, 0] : moveBand(values, ...likelyBand(values, rank));
  // With no sample, or one that missed the rank, the band is every value but NaN, which sorts last.
  if (rank < less || rank + 1 >= less + inside) [inside, less] = moveBand(values, -Infinity, Infinity);
  const place = rank - less;
  if (place >= inside) return [Number.NaN, Number.NaN];
  select(values.subarray(0, inside), place);
  let next = place + 1 < inside ? Infinity : Number.NaN;
  for (let at = place + 1; at < inside; at++) if (values[at] < next) next = values[at];
  return [values[place], next];
}

export function listPercentiles(
  list: readonly number[] | Float64Array | null,
  fractions: Fractions,
  isDiscrete: boolean,
  descending: boolean,
): number | number[] | null {
  if (list === null) return null;
  // Selection reorders the values. A typed array comes from `readPaged`, and is a copy already.
  const values = list instanceof Float64Array ? list : new Float64Array(list);
  return percentiles(list.length, (rank) => neighboursIn(values, rank), fractions, isDiscrete, descending);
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
