// The precheck: a quick test that lets nearly every row of data by, and stops those that may be totals or the header
// again. It looks for words for totals, and for the starts of the header's lines, in a hash table of bytes.
// assembly/text/csv-precheck.ts does the same with the same table.
import { UTF8_MARK } from "../bytes/encoding.js";
import { isLineEnd, QUOTE, SPACE } from "../text/ascii.js";
import type { Report } from "./report.js";
import { TOTALS_WORDS } from "./totals-labels.js";

/**
 * Flags in the table's first byte. They stop a row whose first cell is blank; stop at a word that a space follows, as
 * in "Total Fitness"; and search the whole row, not just its start.
 */
export const [STOPS_AT_BLANK, STOPS_AT_PART, LOOKS_EVERYWHERE] = [1, 2, 4];

/**
 * From byte 2 on, the table has the 16-bit offset of a chain of entries for each hash of three bytes. An entry is the
 * next one's offset, a length, whether it is a word for totals, and its bytes with `SMALL` set.
 */
const [CHAINS, ENTRY_HEAD] = [1024, 4];

/** Setting this bit makes ASCII letters small. */
const SMALL = 32;

/** If "ota", as in "Total", begins within this many bytes of a row's start, the whole row is searched. */
const NEAR_BYTES = 32;

const chainOf = (bytes: ArrayLike<number>, at: number): number =>
  2 + 2 * (Math.imul(bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | 0x202020, 0x9e3779b1) >>> 22);

const isWordByte = (byte: number): boolean => ((byte | SMALL) - 97) >>> 0 < 26 || (byte - 48) >>> 0 < 10 || byte === 95;

export function precheckTable({
  headingStarts,
  measures,
  categories,
  hasBlanks,
  hasParts,
  search,
}: Report): Uint8Array {
  const words = measures.length > 0 ? TOTALS_WORDS.filter((word) => !categories.includes(word)) : [];
  const cased = words.flatMap((word) =>
    /\P{ASCII}/u.test(word) ? [word, word.toUpperCase(), word[0].toUpperCase() + word.slice(1)] : word,
  );
  const encoder = new TextEncoder();
  const entries = [
    ...Array.from(new Set(cased), (word) => ({ bytes: encoder.encode(word), isWord: 1 })),
    ...headingStarts.map((start) => ({ bytes: encoder.encode(start), isWord: 0 })),
    { bytes: Uint8Array.from(UTF8_MARK, (byte) => byte.charCodeAt(0)), isWord: 0 },
  ].filter(({ bytes }) => bytes.length >= 3);
  const table = new Uint8Array(entries.reduce((size, { bytes }) => size + ENTRY_HEAD + bytes.length, 2 + 2 * CHAINS));
  const isWide = search !== "starts";
  table[0] =
    (hasBlanks || measures.length === 0 ? 0 : STOPS_AT_BLANK) |
    (hasParts && !isWide ? 0 : STOPS_AT_PART) |
    (isWide ? LOOKS_EVERYWHERE : 0);
  let at = 2 + 2 * CHAINS;
  for (const { bytes, isWord } of entries) {
    const chain = chainOf(bytes, 0);
    table.set([table[chain], table[chain + 1], bytes.length, isWord, ...bytes.map((byte) => byte | SMALL)], at);
    table.set([at, at >> 8], chain);
    at += ENTRY_HEAD + bytes.length;
  }
  return table;
}

function startsEntry(table: Uint8Array, bytes: Uint8Array, at: number): boolean {
  for (let link = chainOf(bytes, at); ; ) {
    link = table[link] | (table[link + 1] << 8);
    if (link === 0) return false;
    const length = table[link + 2];
    let same = 0;
    while (same < length && (bytes[at + same] | SMALL) === table[link + ENTRY_HEAD + same]) same++;
    if (same < length) continue;
    const next = bytes[at + length];
    if (!table[link + 3] || (!isWordByte(next) && (next !== SPACE || table[0] & STOPS_AT_PART))) return true;
  }
}

/** Whether the row at `start`, which is not blank, must be looked at. */
export function mayBeOdd(table: Uint8Array, bytes: Uint8Array, start: number, delimiter: number): boolean {
  const isEmptyQuote = bytes[start] === QUOTE && bytes[start + 1] === QUOTE;
  if (table[0] & STOPS_AT_BLANK && (bytes[start] === delimiter || isEmptyQuote)) return true;
  let first = start;
  while (bytes[first] === delimiter || bytes[first] === QUOTE || bytes[first] === SPACE) first++;
  if (startsEntry(table, bytes, first)) return true;
  let looksOn = (table[0] & LOOKS_EVERYWHERE) !== 0;
  for (let at = start; at < start + NEAR_BYTES && !looksOn; at++)
    looksOn = (bytes[at] | SMALL) === 111 && (bytes[at + 1] | SMALL) === 116 && (bytes[at + 2] | SMALL) === 97;
  for (let at = first; looksOn && !isLineEnd(bytes[at]); at++)
    if (!isWordByte(bytes[at]) && startsEntry(table, bytes, at + 1)) return true;
  return false;
}
