/** The index of each 32-bit field of `Block` in assembly/text/block.ts. `words` is their count. */
export const BLOCK = {
  cells: 0,
  stride: 1,
  end: 2,
  lines: 3,
  values: 4,
  text: 5,
  textEnd: 6,
  nulls: 7,
  nullCount: 8,
  refused: 9,
  refusedCount: 10,
  known: 11,
  powers: 12,
  words: 13,
} as const;

/** A cell is two words: its address, and then its length with these flags. */
export const IS_QUOTED = 1 << 30;
export const HAS_ESCAPES = 1 << 31;

/** How quotes and escapes are written, as assembly/text/block.ts numbers the ways. */
export const ESCAPES = { none: 0, double: 1, backslash: 2, json: 3 } as const;

/** The kinds of assembly/text/values.ts. Integers and decimals are of one kind. */
export const VALUE_KINDS: Readonly<Record<string, number>> = { double: 0, float: 1, date: 3, timestamp: 4, boolean: 5 };
export const EXACT_KIND = 2;

/** Up to `capacity` records from the address `start` on, which begin before `due` and end by `limit`. */
export type Stretch = [start: number, due: number, limit: number, capacity: number];
type Cells = [block: number, place: number, count: number, nullWords: number];
/** Each is 0 or 1. */
type TextFlags = [bareQuotes: number, hasQuotedNulls: number, composes: number, refusesAll: number];

/** What assembly/text exports. */
export interface TextExports {
  findCsvRows(...args: [block: number, ...Stretch, dialect: number]): number;
  findJsonRows(...args: [block: number, ...Stretch, keys: number]): number;
  learnJsonKey(keys: number, entry: number): void;

  decodeTexts(...args: [...Cells, escapes: number, ...TextFlags]): void;
  decodeValues(...args: [...Cells, kind: number, mark: number, scale: number, bound: number]): void;
  learnCell(block: number, place: number, row: number, low: number, high: number, isNull: number): void;
}
