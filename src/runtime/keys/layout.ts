import { KEY_WORDS } from "../groups/scratch.js";
import { BLOCK_ROWS } from "../kernels.js";
import { type DataType, isExact, isFloating } from "../types.js";
import { DOUBLE_KEY, type KeyForm, LONG_KEY, OTHER_KEY, SMALL_KEY, TEXT_KEY, WIDE_KEY } from "./forms.js";

export interface KeyColumn {
  readonly type: DataType;
  readonly form: KeyForm;
  /** Where its words start in the key. */
  readonly word: number;
  /** The word with this key's NULL bit, and the bit. An interned key has the bit 0, since its id 0 stands for NULL. */
  readonly nullWord: number;
  readonly nullBit: number;
}

/** A grouping key is a row of 32-bit words. */
export interface KeyLayout {
  readonly columns: readonly KeyColumn[];
  readonly width: number;
  /** How many keys a block holds. It has all their first words, then all their second words, and so on. */
  readonly blockRows: number;
}

const NULL_BITS_PER_WORD = 30;

function formOf(type: DataType): KeyForm {
  if (type.kind === "decimal") return type.precision <= 9 ? SMALL_KEY : type.precision <= 18 ? LONG_KEY : WIDE_KEY;
  if (type.kind === "string") return TEXT_KEY;
  if (type.kind === "array") return OTHER_KEY;
  return isExact(type) ? LONG_KEY : isFloating(type) ? DOUBLE_KEY : SMALL_KEY;
}

export function keyLayout(types: readonly DataType[]): KeyLayout {
  let width = 0;
  let nullWord = 0;
  let nullBits = NULL_BITS_PER_WORD;
  const columns = types.map((type): KeyColumn => {
    const form = formOf(type);
    const word = width;
    width += form.words;
    if (form.interner) return { type, form, word, nullWord: word, nullBit: 0 };
    if (nullBits === NULL_BITS_PER_WORD) {
      nullWord = width++;
      nullBits = 0;
    }
    return { type, form, word, nullWord, nullBit: 1 << nullBits++ };
  });
  const blockRows = Math.min(BLOCK_ROWS, Math.floor(KEY_WORDS / width));
  return { columns, width, blockRows };
}

/** How many doubles the words of a key take at the start of a group's row. Two words fit in one. */
export const headerOf = ({ width }: KeyLayout): number => Math.ceil(width / 2);
