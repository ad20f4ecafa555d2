// States that count how often each value came.

import { SinterError } from "../../errors.js";
import { mapKey } from "../../keys/forms.js";
import type { DataType, Value } from "../../types.js";
import { compareValues } from "../../values/compare.js";
import { isListOf } from "../../values/validate.js";

export type Counts = Map<Value, [value: Value, count: number]>;

/** The most that a `Map` holds. */
const MAX_VALUES = 2 ** 24;

export function checkFrequency(count: number): number {
  if (count < 0)
    throw new SinterError(
      "NEGATIVE_VALUES_IN_FREQUENCY_EXPRESSION",
      `A frequency cannot be negative, but one is ${count}.`,
    );
  return count;
}

export function addCount(state: Counts | null, value: Value, count: number): Counts {
  checkFrequency(count);
  const counts = state ?? new Map();
  const key = mapKey(value);
  const entry = counts.get(key);
  if (entry) entry[1] += count;
  else if (counts.size === MAX_VALUES) {
    throw new SinterError(
      "MEMORY_LIMIT_EXCEEDED",
      `This aggregate holds at most ${MAX_VALUES} distinct values a group. Use GROUP BY or DISTINCT.`,
    );
  } else if (count > 0) counts.set(key, [value === 0 ? 0 : value, count]);
  return counts;
}

export function mergeCounts(state: Counts | null, other: Counts): Counts {
  const counts = state ?? new Map();
  for (const [value, count] of other.values()) addCount(counts, value, count);
  return counts;
}

export const countedValues = (counts: Counts | null): Value[] => Array.from(counts?.values() ?? [], ([value]) => value);

export function mostFrequent(counts: Counts | null, prefersGreatest: boolean): Value {
  let best: Value = null;
  let most = 0;
  for (const [value, count] of counts?.values() ?? []) {
    if (count > most || (count === most && compareValues(value, best) > 0 === prefersGreatest)) {
      best = value;
      most = count;
    }
  }
  return best;
}

export const isCounts = (counts: unknown, type: DataType, allowsNull = false): boolean =>
  counts instanceof Map &&
  [...counts].every(
    ([key, entry]) =>
      Array.isArray(entry) &&
      isListOf([entry[0]], type, allowsNull) &&
      Object.is(key, mapKey(entry[0])) &&
      typeof entry[1] === "number" &&
      entry[1] > 0,
  );
