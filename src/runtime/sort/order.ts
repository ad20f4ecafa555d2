// Sorting works on words that order as the values do, so one radix sort serves every type.

import { type Column, isValid, valueAt } from "../columns/column.js";
import { sequence } from "../columns/typed-arrays.js";
import { internedId } from "../keys/forms.js";
import { ValueInterner } from "../keys/interner.js";
import { type Exact, isExact, isFloating, isReference } from "../types.js";
import { compareValues } from "../values/compare.js";
import { highHalf, lowHalf } from "../values/exact.js";
import { TextKey } from "./text-key.js";

export interface Ordering {
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

export interface SortKey extends Ordering {
  readonly column: number;
}

const SIGN = 1 << 31;

/** For arrays and wide decimals: each row's place among the column's distinct values. */
function valueRanks(column: Column, length: number): Int32Array {
  const interner = new ValueInterner();
  const ids = new Int32Array(length).map((_, row) =>
    isValid(column.validity, row) ? internedId(valueAt(column, row), interner) : 0,
  );
  const { values } = interner;
  const order = sequence(values.length).sort((a, b) => compareValues(values[a], values[b]));
  const places = new Int32Array(order.length + 1);
  for (let place = 0; place < order.length; place++) places[order[place] + 1] = place;
  return ids.map((id) => places[id]);
}

function textRanks(column: Column): Int32Array {
  const key = new TextKey();
  return key.ranks(key.encode(column));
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

function ascendingWords(column: Column, length: number): Int32Array[] {
  const { type } = column;
  if (type.kind === "string") return [textRanks(column)];
  const isRanked = isReference(type) || (type.kind === "decimal" && type.precision > 18);
  return isRanked ? [valueRanks(column, length)] : numberWords(column, length);
}

/** Turns ascending words, which it may change, into those of an ordering. They must be equal in all NULL rows. */
export function orderedWords(words: Int32Array[], validity: Uint8Array | null, ordering: Ordering): Int32Array[] {
  const { length } = words[0];
  if (ordering.descending) for (const word of words) for (let row = 0; row < length; row++) word[row] = ~word[row];
  if (validity === null) return words;
  return [new Int32Array(length).map((_, row) => Number(isValid(validity, row) === ordering.nullsFirst)), ...words];
}

/** Unsigned words, the most significant first, that are equal for equal values and otherwise order as asked. */
export const sortWords = (column: Column, length: number, ordering: Ordering): Int32Array[] =>
  orderedWords(ascendingWords(column, length), column.validity, ordering);
