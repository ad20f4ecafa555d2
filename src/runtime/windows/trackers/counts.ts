// Aggregates over moving frames that depend on how often each value is in the frame.
import { estimateFromRegisters, hashOf, rankOfHash } from "../../aggregates/imperative/distinct-sketch.js";
import { type Batch, valueAt } from "../../columns/column.js";
import { sortWords } from "../../sort/order.js";
import { sortedRows } from "../../sort/radix.js";
import type { Value } from "../../types.js";
import { runsOf } from "../context.js";
import type { Tracker } from "../tracking.js";
import { WeightTree } from "./tree.js";

/** Sorts the rows by their words. A row's id is the place, in that order, of the first row that equals it. */
function identify(words: readonly Int32Array[], length: number): { order: Int32Array; ids: Int32Array } {
  const order = sortedRows(words, length);
  const { starts } = runsOf(words, order);
  const ids = new Int32Array(length);
  for (let place = 0; place < length; place++) ids[order[place]] = starts[place];
  return { order, ids };
}

/**
 * Keeps each value's count with its first row in the frame, and 0 with its other rows. `report` hears of each change,
 * with the row's place in the order of values. That row stands for the value, as it does in `addCount`.
 */
function countValues(
  { length, columns: [values] }: Batch,
  descending: boolean,
  report: (count: number, place: number, row: number) => void,
): { order: Int32Array; move: Tracker["move"]; valueOfRow: (row: number) => Value } {
  const { order, ids } = identify(sortWords(values, length, { descending, nullsFirst: true }), length);
  const counts = new Int32Array(length);
  // For each id, how many of its rows have left. Equal rows keep their order, so its first in the frame is next.
  const gone = new Int32Array(length);
  return {
    order,
    move(row, change) {
      const id = ids[row];
      if (change < 0) report(0, id + gone[id]++, row);
      counts[id] += change;
      if (counts[id] > 0) report(counts[id], id + gone[id], order[id + gone[id]]);
    },
    valueOfRow(row) {
      const value = valueAt(values, row);
      return value === 0 ? 0 : value;
    },
  };
}

export function trackMostFrequent(inputs: Batch, prefersGreatest: boolean): Tracker {
  const tree = new WeightTree(inputs.length, true);
  const { order, move, valueOfRow } = countValues(inputs, prefersGreatest, (count, place) => tree.set(place, count));
  return { move, result: (count) => (count > 0 ? valueOfRow(order[tree.firstAbove(tree.root - 1)]) : null) };
}

/** The distinct values, in order of first appearance. */
export function trackSet(inputs: Batch): Tracker {
  const tree = new WeightTree(inputs.length);
  const { move, valueOfRow } = countValues(inputs, false, (count, _, row) => tree.set(row, Math.min(count, 1)));
  return { move, result: () => Array.from({ length: tree.root }, (_, at) => valueOfRow(tree.firstAbove(at))) };
}

/** Gives a function that moves a row, and tells whether it is the only one in the frame with these words. */
function aloneness(words: readonly Int32Array[], length: number): (row: number, change: number) => boolean {
  const { ids } = identify(words, length);
  const counts = new Int32Array(length);
  return (row, change) => {
    counts[ids[row]] += change;
    return counts[ids[row]] === Math.max(change, 0);
  };
}

/**
 * What `estimateDistinct` gives for a sketch of the frame, at a cost that does not depend on the number of registers.
 * A register is the greatest rank among its hashes, so it is kept as a set of bits, one for each rank in the frame.
 */
export function trackDistinct({ length, columns: [values] }: Batch, bits: number): Tracker {
  const size = 2 ** bits;
  const hashes = new Float64Array(length).map((_, row) => hashOf(valueAt(values, row)));
  const wordsOf = (word: (hash: number) => number): Int32Array => new Int32Array(hashes.map(word));
  const registers = wordsOf((hash) => hash % size);
  const ranks = wordsOf(rankOfHash);
  const isAloneInHash = aloneness([wordsOf((hash) => hash / 2 ** 32), wordsOf((hash) => hash)], length);
  const isAloneInRank = aloneness([registers, ranks], length);
  const { ids } = identify([registers], length);
  const rankSets = new Int32Array(length);
  // 2^-rank of a register that is not empty, in units of 2^-28. Their sum is an integer up to 2^53, and so is exact.
  const termOf = (set: number): number => set && 1 << (Math.clz32(set) - 3);
  let distinct = 0;
  let empty = size;
  let sum = 0;
  return {
    move(row, change) {
      if (isAloneInHash(row, change)) distinct += change;
      if (!isAloneInRank(row, change)) return;
      const before = rankSets[ids[row]];
      const after = before ^ (1 << ranks[row]);
      rankSets[ids[row]] = after;
      if (before === 0 || after === 0) empty -= change;
      sum += termOf(after) - termOf(before);
    },
    result: () => (distinct > size / 8 ? estimateFromRegisters(size, empty, sum / 2 ** 28) : distinct),
  };
}
