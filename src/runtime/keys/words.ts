// A grouping key is a row of 32-bit words. Small integers, whatever their type, have their own value as the first word
// and 0 as any other, so a compact range of them can index a directory.
import { BLOCK_ROWS } from "../kernels.js";
import { type DataType, type Exact, isExact, isFloating, isReference } from "../types.js";
import { fromHalves, highHalf } from "../values/exact.js";

export interface KeyColumn {
  readonly type: DataType;
  /** One word, two words of an integer, two words of a double, or the word that an `Interner` gives. */
  readonly form: "small" | "long" | "floating" | "interned";
  readonly word: number;
  /** The word with this key's NULL bit, and the bit. An interned key needs none: its bit is 0. */
  readonly nullWord: number;
  readonly nullBit: number;
}

export interface KeyLayout {
  readonly columns: readonly KeyColumn[];
  readonly width: number;
  /** How many keys can be pending at once. Their words lie word after word, this far apart. */
  readonly blockRows: number;
}

export const PENDING_WORDS = 65_536;

const NULL_BITS_PER_WORD = 30;

function formOf(type: DataType): KeyColumn["form"] {
  if (type.kind === "decimal") return type.precision <= 9 ? "small" : type.precision <= 18 ? "long" : "interned";
  return isReference(type) ? "interned" : isExact(type) ? "long" : isFloating(type) ? "floating" : "small";
}

export function keyLayout(types: readonly DataType[]): KeyLayout {
  let width = 0;
  let nullWord = 0;
  let nullBits = NULL_BITS_PER_WORD;
  const columns = types.map((type): KeyColumn => {
    const form = formOf(type);
    const word = width;
    width += form === "long" || form === "floating" ? 2 : 1;
    if (form === "interned") return { type, form, word, nullWord: word, nullBit: 0 };
    if (nullBits === NULL_BITS_PER_WORD) [nullWord, nullBits] = [width++, 0];
    return { type, form, word, nullWord, nullBit: 1 << nullBits++ };
  });
  return { columns, width, blockRows: Math.min(BLOCK_ROWS, Math.floor(PENDING_WORDS / width)) };
}

/** The second word of an integer whose first is `lowHalf(value)`. */
export const longHighWord = (value: Exact, low: number): number => (highHalf(value) - (low >> 31)) | 0;
export const longFromWords = (low: number, high: number): Exact => fromHalves(low, (high + (low >> 31)) | 0);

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

export function doubleFromWords(low: number, high: number): number {
  if (high === 0) return low;
  DOUBLE_BITS.setInt32(0, low, true);
  DOUBLE_BITS.setInt32(4, high ^ UNUSED_NAN, true);
  return DOUBLE_BITS.getFloat64(0, true);
}
