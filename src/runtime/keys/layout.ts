import { eitherTable, hashedTable, indexedTable, type TableMaker } from "../groups/choice.js";
import { KEY_WORDS } from "../groups/scratch.js";
import { SHORTCUTS } from "../groups/shortcuts.js";
import { BLOCK_ROWS } from "../kernels.js";
import { type DataType, isExact, isFloating, isIntegral } from "../types.js";
import { BYTES_KEY, DOUBLE_KEY, type KeyForm, LONG_KEY, OTHER_KEY, SMALL_KEY, TEXT_KEY, WIDE_KEY } from "./forms.js";

export interface KeyColumn {
  readonly type: DataType;
  readonly form: KeyForm;
  readonly word: number;
  /** The word with this key's NULL bit, and the bit. An interned key needs none: its bit is 0, and so is NULL's word. */
  readonly nullWord: number;
  readonly nullBit: number;
}

/** A grouping key is a row of 32-bit words. */
export interface KeyLayout {
  readonly columns: readonly KeyColumn[];
  readonly width: number;
  /** How many keys a block holds. Their words lie word after word, this far apart. */
  readonly blockRows: number;
  readonly nextTable: TableMaker;
  readonly shortcuts?: typeof SHORTCUTS;
}

const NULL_BITS_PER_WORD = 30;

function formOf(type: DataType, isStandalone: boolean): KeyForm {
  if (type.kind === "decimal") return type.precision <= 9 ? SMALL_KEY : type.precision <= 18 ? LONG_KEY : WIDE_KEY;
  if (type.kind === "string") return isStandalone ? TEXT_KEY : BYTES_KEY;
  if (type.kind === "array") return OTHER_KEY;
  return isExact(type) ? LONG_KEY : isFloating(type) ? DOUBLE_KEY : SMALL_KEY;
}

/** A module must be small, so it has indexed tables only for text, integers and booleans. */
function leastTables(types: readonly DataType[]): TableMaker {
  if (types.length === 1 && types[0].kind === "string") return indexedTable;
  const isCompact = (type: DataType): boolean => isIntegral(type) || type.kind === "string" || type.kind === "boolean";
  return types.every(isCompact) ? eitherTable : hashedTable;
}

export function keyLayout(types: readonly DataType[], isStandalone = false): KeyLayout {
  let width = 0;
  let nullWord = 0;
  let nullBits = NULL_BITS_PER_WORD;
  const columns = types.map((type): KeyColumn => {
    const form = formOf(type, isStandalone);
    const word = width;
    width += form.words;
    if (form.Interner) return { type, form, word, nullWord: word, nullBit: 0 };
    if (nullBits === NULL_BITS_PER_WORD) [nullWord, nullBits] = [width++, 0];
    return { type, form, word, nullWord, nullBit: 1 << nullBits++ };
  });
  const shape = { columns, width, blockRows: Math.min(BLOCK_ROWS, Math.floor(KEY_WORDS / width)) };
  if (isStandalone) return { ...shape, nextTable: leastTables(types) };
  return { ...shape, nextTable: eitherTable, shortcuts: SHORTCUTS };
}

/** How many numbers the words of a key take at the start of a group's row. */
export const headerOf = ({ width }: KeyLayout): number => Math.ceil(width / 2);
