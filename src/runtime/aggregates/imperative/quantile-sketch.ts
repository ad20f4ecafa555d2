// Greenwald and Khanna's summary. A value's rank is known to within `count / accuracy`, however summaries are merged.

import type { Value } from "../../types.js";
import { BIGINT, type DataType } from "../../types.js";
import { compareValues } from "../../values/compare.js";
import { isListOf } from "../../values/validate.js";

/** Sorted samples. The least rank of one is the sum of the gaps up to it; its true rank is at most `slack` higher. */
interface Samples {
  readonly values: Value[];
  readonly gaps: number[];
  readonly slacks: number[];
}

interface Summary extends Samples {
  readonly accuracy: number;
  /** Values that are not yet among the samples. */
  readonly waiting: Value[];
}

const LEAST_WAITING = 4096;

function interleave(a: Samples, b: Samples): Samples {
  const merged: Samples = { values: [], gaps: [], slacks: [] };
  for (let i = 0, j = 0; i < a.values.length || j < b.values.length; ) {
    const takesA = j === b.values.length || (i < a.values.length && compareValues(a.values[i], b.values[j]) <= 0);
    const from = takesA ? a : b;
    const other = takesA ? b : a;
    const next = takesA ? j : i;
    const at = takesA ? i++ : j++;
    merged.values.push(from.values[at]);
    merged.gaps.push(from.gaps[at]);
    // Rows of the other side that its next sample stands for may lie on either side of this value.
    merged.slacks.push(from.slacks[at] + (next < other.values.length ? other.gaps[next] + other.slacks[next] - 1 : 0));
  }
  return merged;
}

function allSamples(summary: Summary): Samples {
  const values = summary.waiting.toSorted(compareValues);
  return interleave(summary, { values, gaps: values.map(() => 1), slacks: values.map(() => 0) });
}

const totalOf = (gaps: readonly number[]): number => gaps.reduce((sum, gap) => sum + gap, 0);

/** Drops each sample that its successor can stand for. The least and the greatest stay. */
function compress({ values, gaps, slacks }: Samples, accuracy: number): Summary {
  const widest = (2 * totalOf(gaps)) / accuracy;
  const kept: Summary = { accuracy, values: [], gaps: [], slacks: [], waiting: [] };
  let gap = 0;
  for (let at = 0; at < values.length; at++) {
    gap += gaps[at];
    if (at > 0 && at + 1 < values.length && gap + gaps[at + 1] + slacks[at + 1] <= widest) continue;
    kept.values.push(values[at]);
    kept.gaps.push(gap);
    kept.slacks.push(slacks[at]);
    gap = 0;
  }
  return kept;
}

const emptySummary = (accuracy: number): Summary => ({ accuracy, values: [], gaps: [], slacks: [], waiting: [] });

export function addQuantile(state: Summary | null, value: Value, accuracy: number): Summary {
  const summary = state ?? emptySummary(accuracy);
  summary.waiting.push(value);
  const isFull = summary.waiting.length >= Math.max(LEAST_WAITING, summary.values.length);
  return isFull ? compress(allSamples(summary), accuracy) : summary;
}

export function mergeQuantiles(state: Summary | null, other: Summary): Summary {
  let summary = state ?? emptySummary(other.accuracy);
  if (other.values.length > 0) summary = compress(interleave(allSamples(summary), other), other.accuracy);
  for (const value of other.waiting) summary = addQuantile(summary, value, other.accuracy);
  return summary;
}

export function estimateQuantiles(summary: Summary | null, fractions: number | readonly number[]): Value {
  if (summary === null || (typeof fractions !== "number" && fractions.length === 0)) return null;
  const { values, gaps, slacks } = allSamples(summary);
  const quantile = (fraction: number): Value => {
    const rank = Math.ceil(fraction * totalOf(gaps));
    let best = 0;
    let leastError = Infinity;
    for (let at = 0, leastRank = 0; at < values.length; at++) {
      leastRank += gaps[at];
      const error = Math.max(rank - leastRank, leastRank + slacks[at] - rank);
      if (error < leastError) {
        best = at;
        leastError = error;
      }
    }
    return values[best];
  };
  return typeof fractions === "number" ? quantile(fractions) : fractions.map(quantile);
}

export function isSummary(state: unknown, type: DataType, accuracy: number): boolean {
  const summary = state as Partial<Summary>;
  const { values, gaps, slacks, waiting } = summary;
  if (summary.accuracy !== accuracy || !isListOf(values, type) || !isListOf(waiting, type)) return false;
  return (
    values.length + waiting.length > 0 &&
    [gaps, slacks].every(
      (list) => isListOf(list, BIGINT) && list.length === values.length && list.every(Number.isFinite),
    )
  );
}
