// How each type of key becomes words. A small integer, whatever its type, has its own value as the first word and 0 as
// the second, so a compact range of them can index a directory.
import { type Column, makeColumn } from "../columns/column.js";
import type { DataType, Exact, Value } from "../types.js";
import { highHalf, lowHalf } from "../values/exact.js";
import { Interner } from "./interner.js";
import type { KeyTable } from "./key-table.js";

export interface KeyForm {
  /** Present if the key's word is an id that an interner gives. */
  readonly Interner?: typeof Interner;
  low(value: Value, interner: Interner): number;
  /** Absent if one word is enough. */
  high?(value: Value, low: number): number;
  /** Absent if the first word is the value, or a string's place in the interner. */
  read?(low: number, high: number, interner: Interner): Value;
  /** In place of `read`: makes the column, so that 64-bit integers need not become bigints. */
  column?(keys: KeyTable, word: number, type: DataType, validity: Uint8Array | null): Column;
}

/** The second word of an integer whose first is `lowHalf(value)`. */
export const longHighWord = (value: Exact, low: number): number => (highHalf(value) - (low >> 31)) | 0;

function longColumn(
  { words, count, layout: { width } }: KeyTable,
  word: number,
  type: DataType,
  validity: Uint8Array | null,
): Column {
  const halves = new Int32Array(2 * count);
  for (let group = 0; group < count; group++) {
    halves[2 * group] = words[group * width + word];
    halves[2 * group + 1] = words[group * width + word + 1] + (halves[2 * group] >> 31);
  }
  return makeColumn(type, halves, validity, "int64");
}

const DOUBLE_BITS = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));
/** The high half of a NaN that no key has, since all NaNs become one. */
const UNUSED_NAN = 0x7ff80001;

/** -0.0 groups with 0.0, and every NaN with every other. */
export function doubleLowWord(value: number): number {
  if ((value | 0) === value || Number.isNaN(value)) return value | 0;
  DOUBLE_BITS.setFloat64(0, value, true);
  return DOUBLE_BITS.getInt32(0, true);
}

export function doubleHighWord(value: number): number {
  if ((value | 0) === value) return 0;
  DOUBLE_BITS.setFloat64(0, value, true);
  return (Number.isNaN(value) ? 0x7ff80000 : DOUBLE_BITS.getInt32(4, true)) ^ UNUSED_NAN;
}

function doubleFromWords(low: number, high: number): number {
  if (high === 0) return low;
  DOUBLE_BITS.setInt32(0, low, true);
  DOUBLE_BITS.setInt32(4, high ^ UNUSED_NAN, true);
  return DOUBLE_BITS.getFloat64(0, true);
}

/** Equal arrays have equal text. JSON would confuse NaN with NULL, and has no bigint. */
const arrayText = (value: Value): string =>
  Array.isArray(value)
    ? `[${value.map(arrayText).join()}]`
    : typeof value === "string"
      ? JSON.stringify(value)
      : String(value);

const withoutNegativeZero = (value: Value): Value =>
  Array.isArray(value) ? value.map(withoutNegativeZero) : value === 0 ? 0 : value;

/** What stands for the value in a `Map`. */
export const mapKey = (value: Value): Value => (Array.isArray(value) ? arrayText(value) : value);

/** An interner's id for a value of any type. */
export const internedId = (value: Value, interner: Interner): number =>
  interner.idOf(mapKey(value), withoutNegativeZero(value));

export const SMALL_KEY: KeyForm = { low: Number };
export const LONG_KEY: KeyForm = { low: lowHalf, high: longHighWord, column: longColumn };
export const DOUBLE_KEY: KeyForm = { low: doubleLowWord, high: doubleHighWord, read: doubleFromWords };
export const TEXT_KEY: KeyForm = { Interner, low: (value, interner) => interner.idOf(value) };
/** Wide decimals and arrays. */
export const OTHER_KEY: KeyForm = { Interner, low: internedId, read: (low, _, { values }) => values[low] };
