// Sorting works on words that order as the values do, so one radix sort serves every type.

import { type Column, isValid, valueAt } from "../columns/column.js";
import { sequence } from "../columns/typed-arrays.js";
import { internedId } from "../keys/forms.js";
import { ValueInterner } from "../keys/interner.js";
import { type Exact, isExact, isFloating, isReference } from "../types.js";
import { compareValues } from "../values/compare.js";
import { highHalf, lowHalf } from "../values/exact.js";
import { rankTexts } from "./text.js";

export interface Ordering {
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

export interface SortKey extends Ordering {
  readonly column: number;
}

const SIGN = 1 << 31;

/** `ids` number each row's value from 1, with 0 for NULL. `order` lists the distinct ids less 1, by their values. */
export type Ranked = readonly [ids: Int32Array, order: Int32Array];

function rankAny(column: Column, length: number): Ranked {
  const interner = new ValueInterner();
  const ids = new Int32Array(length).map((_, row) =>
    isValid(column.validity, row) ? internedId(valueAt(column, row), interner) : 0,
  );
  const { values } = interner;
  return [ids, sequence(values.length).sort((a, b) => compareValues(values[a], values[b]))];
}

/** For types that have no words of their own: each row's place among the column's distinct values. */
function rankWords(column: Column, length: number): Int32Array[] {
  const [words, order] = (column.type.kind === "string" ? rankTexts : rankAny)(column, length);
  const ranks = new Int32Array(order.length + 1);
  for (let rank = 0; rank < order.length; rank++) ranks[order[rank] + 1] = rank;
  for (let row = 0; row < length; row++) words[row] = ranks[words[row]];
  return [words];
}

function numberWords(column: Column, length: number): Int32Array[] {
  const floating = isFloating(column.type);
  const high = new Int32Array(length);
  const low = new Int32Array(floating || isExact(column.type) ? length : 0);
  const bits = new DataView(new ArrayBuffer(8));
  for (let row = 0; row < length; row++) {
    const value = (valueAt(column, row) ?? 0) as Exact;
    if (floating) {
      // Adding 0 makes -0.0 equal to 0.0. Negative doubles order backwards.
      bits.setFloat64(0, (value as number) + 0);
      const flip = value < 0 ? -1 : 0;
      high[row] = Number.isNaN(value) ? -1 : bits.getInt32(0) ^ (flip | SIGN);
      low[row] = Number.isNaN(value) ? -1 : bits.getInt32(4) ^ flip;
    } else if (low.length > 0) {
      high[row] = highHalf(value) ^ SIGN;
      low[row] = lowHalf(value);
    } else high[row] = Number(value) ^ SIGN;
  }
  return low.length > 0 ? [high, low] : [high];
}

/** Unsigned words, the most significant first, that are equal for equal values and otherwise order as asked. */
export function sortWords(column: Column, length: number, { descending, nullsFirst }: Ordering): Int32Array[] {
  const { type, validity } = column;
  const isRanked = isReference(type) || (type.kind === "decimal" && type.precision > 18);
  const words = isRanked ? rankWords(column, length) : numberWords(column, length);
  if (descending) for (const word of words) for (let row = 0; row < length; row++) word[row] = ~word[row];
  if (validity === null) return words;
  return [new Int32Array(length).map((_, row) => Number(isValid(validity, row) === nullsFirst)), ...words];
}
