// Percentiles and leading rows over moving frames. The values are sorted once, and a tree over that order counts those
// in the frame.

import { checkFrequency } from "../../aggregates/imperative/counts.js";
import { percentiles } from "../../aggregates/imperative/percentiles.js";
import { type Batch, type Column, valueAt } from "../../columns/column.js";
import { sortWords } from "../../sort/order.js";
import { sortedRows } from "../../sort/radix.js";
import type { Value } from "../../types.js";
import type { Tracker } from "../tracking.js";
import { WeightTree } from "./tree.js";

type Fractions = number | readonly number[];

interface Ranked {
  readonly tree: WeightTree;
  readonly move: Tracker["move"];
  /** Ranks count from 0. Beyond the last it gives NaN. */
  readonly valueAtRank: (rank: number, column?: Column) => Value;
}

function rankValues(
  { length, columns: [values] }: Batch,
  weightOf: (row: number) => number,
  descending = false,
): Ranked {
  const order = sortedRows(sortWords(values, length, { descending, nullsFirst: true }), length);
  const places = new Int32Array(length);
  for (let place = 0; place < length; place++) places[order[place]] = place;
  const tree = new WeightTree(length);
  return {
    tree,
    move: (row, change) => tree.set(places[row], change > 0 ? weightOf(row) : 0),
    valueAtRank: (rank, column = values) =>
      rank < tree.root ? valueAt(column, order[tree.firstAbove(rank)]) : Number.NaN,
  };
}

/** A second input says how many times each row counts. */
export function trackPercentiles(
  inputs: Batch,
  fractions: Fractions,
  isDiscrete: boolean,
  descending: boolean,
): Tracker {
  const frequencies = inputs.columns[1];
  const { tree, move, valueAtRank } = rankValues(inputs, (row) =>
    frequencies ? checkFrequency(valueAt(frequencies, row) as number) : 1,
  );
  // Values that are counted by frequency have no -0.0, and adding 0 removes it. Adding -0.0 changes nothing.
  const zero = frequencies ? 0 : -0;
  const neighbours = (rank: number): [number, number] => [
    (valueAtRank(rank) as number) + zero,
    (valueAtRank(rank + 1) as number) + zero,
  ];
  return { move, result: () => percentiles(tree.root, neighbours, fractions, isDiscrete, descending) };
}

/** What `estimateQuantiles` gives while its summary still holds every value: the discrete percentile. */
export function trackQuantiles(inputs: Batch, fractions: Fractions): Tracker {
  const { move, valueAtRank } = rankValues(inputs, () => 1);
  // A discrete percentile does no arithmetic on the value and never reads the next, so any type passes through.
  const neighbours = (rank: number): [number, number] => [valueAtRank(rank) as number, 0];
  return { move, result: (count) => percentiles(count, neighbours, fractions, true, false) };
}

/** For `max_by` and `min_by` with a count. The inputs are the key and the value. */
export function trackTopN(inputs: Batch, most: number, sign: number): Tracker {
  const { move, valueAtRank } = rankValues(inputs, () => 1, sign < 0);
  const result = (count: number): Value =>
    count > 0 ? Array.from({ length: Math.min(count, most) }, (_, rank) => valueAtRank(rank, inputs.columns[1])) : null;
  return { move, result };
}
