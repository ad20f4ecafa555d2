// States that are lists of values. Like every imperative state they start as null.

import { SinterError } from "../../errors.js";
import { checkRoomFor } from "../../memory/heap.js";
import type { Ordering } from "../../sort/order.js";
import type { DataType, Value } from "../../types.js";
import { compareValues } from "../../values/compare.js";
import { isOfType } from "../../values/validate.js";

/** Below the longest string that V8 can make. */
const MAX_JOINED_LENGTH = 500_000_000;

export function append(list: Value[] | null, value: Value): Value[] {
  if (list === null) return [value];
  list.push(value);
  return list;
}

/** As `append`. A function of its own sees only arrays of doubles, which V8 then keeps unboxed. */
export function appendNumber(list: number[] | null, value: number): number[] {
  // `[0.5].slice(1)` is an empty array that V8 already holds as doubles.
  const numbers = list ?? [0.5].slice(1);
  numbers.push(value);
  return numbers;
}

export const appendRow = (list: Value[] | null, ...row: Value[]): Value[] => append(list, row);

export function mergeLists(list: Value[] | null, other: readonly Value[]): Value[] {
  if (list === null) return other.slice();
  for (const value of other) list.push(value);
  return list;
}

export const copyList = (list: readonly Value[] | null): Value[] => list?.slice() ?? [];

/** Each row is a string, then its sort keys. */
export function joinRows(
  rows: readonly Value[][] | null,
  delimiter: string,
  orderings: readonly Ordering[],
): string | null {
  if (rows === null) return null;
  const sorted = rows.toSorted((a, b) => {
    for (const [at, { descending, nullsFirst }] of orderings.entries()) {
      const order = compareValues(a[at + 1], b[at + 1]);
      const isReversed = a[at + 1] === null || b[at + 1] === null ? !nullsFirst : descending;
      if (order !== 0) return isReversed ? -order : order;
    }
    return 0;
  });
  const texts = sorted.map(([text]) => text as string);
  const length = texts.reduce((sum, text) => sum + text.length + delimiter.length, 0);
  if (length > MAX_JOINED_LENGTH)
    throw new SinterError("MEMORY_LIMIT_EXCEEDED", `listagg can give at most ${MAX_JOINED_LENGTH} characters.`);
  checkRoomFor(length, 0);
  return texts.join(delimiter);
}

export const isRowList = (rows: unknown, types: readonly DataType[]): boolean =>
  Array.isArray(rows) &&
  rows.every((row) => Array.isArray(row) && row[0] !== null && types.every((type, at) => isOfType(row[at], type)));
