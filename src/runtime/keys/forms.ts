// How each type of key becomes words. A small integer, whatever its type, has its own value as the first word and 0 as
// the second, so a compact range of them can index a table.

import { buildColumn } from "../columns/builder.js";
import { type Column, dictionaryColumn, makeColumn } from "../columns/column.js";
import type { DataType, Exact, Value } from "../types.js";
import { highHalf, lowHalf } from "../values/exact.js";
import { type Interner, ValueInterner } from "./interner.js";
import { TextInterner } from "./text-interner.js";

export interface KeyForm {
  readonly words: number;
  /** Present if the key's word is an id that an interner gives. */
  readonly interner?: (smallDictionary: number, isFiltered: boolean) => Interner;
  word(value: Value, index: number, interner: Interner): number;
  /** The keys that have these words, one key after another. The array is used up. */
  column(words: Int32Array, type: DataType, interner: Interner): Column;
}

/** The second word of an integer. `low` is the first, `lowHalf(value)`. */
export const longHighWord = (value: Exact, low: number): number => (highHalf(value) - (low >> 31)) | 0;

/**
 * Any word of an integer. Those after the first have its sign (0 or -1) subtracted, so that they are 0 for a small
 * integer, even a negative one.
 */
export function integerWord(value: Exact, index: number): number {
  if (index < 2) return longWord(value, index);
  const word = typeof value === "number" ? -(value < 0) : lowHalf(value >> BigInt(32 * index));
  return (word - (lowHalf(value) >> 31)) | 0;
}

export const longWord = (value: Exact, index: number): number =>
  index === 0 ? lowHalf(value) : longHighWord(value, lowHalf(value));

const integerForm = (width: number, word: typeof integerWord): KeyForm => ({
  words: width,
  word,
  column(words, type) {
    for (let at = 0; at < words.length; at += width)
      for (let upper = 1; upper < width; upper++) words[at + upper] += words[at] >> 31;
    return makeColumn(type, words, null, width === 2 ? "int64" : "int128");
  },
});

const DOUBLE_BITS = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));
/**
 * A second word of 0 marks a 32-bit integer. Any other double's high half is XORed with this, so that it is never 0.
 * This is the high half of a NaN that no key has, since all NaNs become one.
 */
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

/** An interner's id for a value that is not text. */
export const internedId = (value: Value, interner: Interner): number =>
  interner.idOf(String(mapKey(value)), withoutNegativeZero(value));

export const SMALL_KEY: KeyForm = { words: 1, word: Number, column: (words, type) => makeColumn(type, words) };
export const LONG_KEY: KeyForm = /* @__PURE__ */ integerForm(2, longWord);
/** Decimals of more than 18 digits. */
export const WIDE_KEY: KeyForm = /* @__PURE__ */ integerForm(4, integerWord);

export const DOUBLE_KEY: KeyForm = {
  words: 2,
  word: (value, index) => (index === 0 ? doubleLowWord : doubleHighWord)(value as number),
  column: (words, type) =>
    buildColumn(type, words.length / 2, (row) => doubleFromWords(words[2 * row], words[2 * row + 1])),
};

export const TEXT_KEY: KeyForm = {
  words: 1,
  interner: (smallDictionary, isFiltered) => new TextInterner(smallDictionary, isFiltered),
  word: (value, _, interner) => (interner as TextInterner).idOfText(value as string),
  column(ids, _, interner) {
    for (let row = 0; row < ids.length; row++) ids[row] = Math.max(ids[row] - 1, 0);
    return dictionaryColumn(ids, null, (interner as TextInterner).entries());
  },
};

/** Arrays. */
export const OTHER_KEY: KeyForm = {
  words: 1,
  interner: () => new ValueInterner(),
  word: (value, _, interner) => internedId(value, interner),
  column(ids, type, interner) {
    const { values } = interner as ValueInterner;
    return buildColumn(type, ids.length, (row) => values[ids[row] - 1] ?? null);
  },
};
