// Text is read a block of rows at a time, in two steps. A loop for the format finds the cells of the wanted columns, and
// then a loop for each column's type decodes them. A line feed follows the text, and stops every search.
import { areEqual } from "../bytes";

/** What the loops and src/io/text/fast-block.ts share. Each field is a word. */
@unmanaged
export class Block {
  /** Rows of cells, `stride` bytes apart. A cell is the address of its content, then its length with two flags. */
  cells: usize;
  stride: u32;
  /** Where the rows that were found end, and how many line ends were passed. */
  end: usize;
  lines: u32;
  /** One decoded column: eight bytes a row, or for text the address in `text` where each row begins, and one more. */
  values: usize;
  text: usize;
  textEnd: usize;
  /** Ascending lists of the column's rows that are NULL, and of those that are handed back. */
  nulls: usize;
  nullCount: u32;
  refused: usize;
  refusedCount: u32;
  /** The tables of known-cells.ts and nearest-double.ts. */
  known: usize;
  powers: usize;
}

export const IS_QUOTED: u32 = 1 << 30;
export const HAS_ESCAPES: u32 = 1 << 31;
export const LENGTH: u32 = IS_QUOTED - 1;

/** How quotes and escapes are written. */
export const NO_QUOTES: u32 = 0;
export const BACKSLASHES: u32 = 2;
export const JSON_ESCAPES: u32 = 3;

@inline
export function addNull(block: Block, row: u32): void {
  store<u32>(block.nulls + 4 * block.nullCount++, row);
}

@inline
export function refuse(block: Block, row: u32): void {
  store<u32>(block.refused + 4 * block.refusedCount++, row);
}

/** `words` has a bit for each length that occurs, a count, and then each word's address and length. */
@inline
export function isNullWord(words: usize, start: usize, length: u32): bool {
  if (((load<u32>(words) >> length) & 1) === 0) return false;
  for (let word = words + 8 * load<u32>(words, 4); word > words; word -= 8) {
    if (load<u32>(word, 4) === length && areEqual(load<u32>(word), start, length)) return true;
  }
  return false;
}
