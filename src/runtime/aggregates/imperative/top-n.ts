// The state of `max_by` and `min_by` with a count: pairs of key and value. Once it has `count` pairs, the first `count`
// are in order. Later candidates wait behind them until there are `count` more.
import type { Value } from "../../types.js";
import { compareValues } from "../../values/compare.js";

type Pairs = (readonly Value[])[];

/** `sign` is 1 for the least keys, and -1 for the greatest. Of tied rows the earlier wins. */
const best = (pairs: Pairs, count: number, sign: number): Pairs =>
  pairs.toSorted((a, b) => sign * compareValues(a[0], b[0])).slice(0, count);

export function addTopN(state: Pairs | null, key: Value, value: Value, count: number, sign: number): Pairs {
  const pairs = state ?? [];
  if (pairs.length >= count && sign * compareValues(key, pairs[count - 1][0]) >= 0) return pairs;
  pairs.push([key, value]);
  return pairs.length % count === 0 ? best(pairs, count, sign) : pairs;
}

export const mergeTopN = (state: Pairs | null, other: Pairs, count: number, sign: number): Pairs =>
  best([...(state ?? []), ...other], count, sign);

export const topNValues = (state: Pairs | null, count: number, sign: number): Value[] | null =>
  state && best(state, count, sign).map(([, value]) => value);
