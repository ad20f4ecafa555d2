// Decodes one column of a block's cells as text, by the rules of `TextCells`.
import { addNull, Block, HAS_ESCAPES, IS_QUOTED, isNullWord, JSON_ESCAPES, LENGTH, refuse } from "./block";
import { isFinishedText } from "./finished-text";
import { unescapeCsv, unescapeJson } from "./unescape";

/** Copies 16 bytes a step, as `copyWide` does, and tells whether all that it copied is ASCII. */
@inline
function copyIsAscii(to: usize, from: usize, length: u32): bool {
  let high = 0;
  let at: u32 = 0;
  for (; at + 16 < length; at += 16) {
    const bytes = v128.load(from + at);
    v128.store(to + at, bytes);
    high |= i8x16.bitmask(bytes);
  }
  const last = v128.load(from + at);
  v128.store(to + at, last);
  return (high | (i8x16.bitmask(last) & ((1 << (length - at)) - 1))) === 0;
}

/** Rows that are NULL or refused get no bytes. With `refusesAll`, every cell that holds text is refused. */
export function decodeTexts(
  block: Block,
  place: u32,
  count: u32,
  nullWords: usize,
  escapes: u32,
  bareQuotes: bool,
  hasQuotedNulls: bool,
  composes: bool,
  refusesAll: bool,
): void {
  block.nullCount = 0;
  block.refusedCount = 0;
  const quotedFlags = bareQuotes ? HAS_ESCAPES : IS_QUOTED;
  let cell = block.cells + place;
  let to = block.text;
  for (let row: u32 = 0; row < count; row++, cell += block.stride) {
    store<u32>(block.values + 4 * row, to);
    let start: usize = load<u32>(cell);
    const size = load<u32>(cell, 4);
    let length = size & LENGTH;
    const isBare = (size & quotedFlags) === 0;
    if (length === 0 && isBare) {
      addNull(block, row);
      continue;
    }
    if (length > u32(block.textEnd - to)) {
      refuse(block, row);
      continue;
    }
    if (size >= HAS_ESCAPES) {
      const end =
        escapes === JSON_ESCAPES
          ? unescapeJson(to, start, start + length)
          : unescapeCsv(to, start, start + length, escapes);
      if (end === 0) {
        refuse(block, row);
        continue;
      }
      start = to;
      length = u32(end - to);
    }
    if ((isBare || hasQuotedNulls) && isNullWord(nullWords, start, length)) addNull(block, row);
    else if (refusesAll && length > 0) refuse(block, row);
    else if (copyIsAscii(to, start, length) || isFinishedText(to, to + length, composes)) to += length;
    else refuse(block, row);
  }
  store<u32>(block.values + 4 * count, to);
}
