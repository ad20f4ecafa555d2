// Reads a row field by field, as src/io/csv/fields.ts does.
import { BACKSLASH, byteAt, isLineEnd, LINE_FEED, matches, QUOTE, RETURN, SPACE, TAB } from "./ascii";
import { BACKSLASHES, Block, HAS_ESCAPES, IS_QUOTED, NO_QUOTES } from "./block";
import { Dialect } from "./csv-dialect";

/** The first line end, `one` or `other` from `start`. */
@inline
function nextOf(start: usize, one: u32, other: u32): usize {
  let at = start;
  while (true) {
    const bytes = v128.load(at);
    const lineEnds = v128.or(matches(bytes, LINE_FEED), matches(bytes, RETURN));
    const bits = i8x16.bitmask(v128.or(lineEnds, v128.or(matches(bytes, one), matches(bytes, other))));
    if (bits !== 0) return at + ctz(bits);
    at += 16;
  }
}

@inline
function isPadding(dialect: Dialect, at: usize): bool {
  const byte = byteAt(at);
  if (byte > SPACE) return false;
  return (byte === SPACE || byte === TAB) && byte !== dialect.delimiter && dialect.trims !== 0;
}

/**
 * Lists the wanted cells of a row, adds the line ends inside it to the block's, and returns its own line end. Returns 0
 * if the row breaks a rule, or a quote is still open at `limit`.
 */
export function anyRowEnd(block: Block, dialect: Dialect, start: usize, limit: usize, cells: usize): usize {
  const delimiter = dialect.delimiter;
  const escaper = dialect.escapes === BACKSLASHES ? BACKSLASH : QUOTE;
  let cell = cells;
  let wanted = dialect.wanted;
  let lines: u32 = 0;
  let column: u32 = 0;
  let at = start - 1;
  do {
    do at++;
    while (isPadding(dialect, at));
    let from = at;
    let size: u32 = 0;
    if (byteAt(at) === QUOTE && dialect.escapes !== NO_QUOTES) {
      for (from = ++at; ; at++) {
        at = nextOf(at, QUOTE, escaper);
        if (at >= limit) return 0;
        const byte = byteAt(at);
        const next = byteAt(at + 1);
        if (byte === QUOTE && next !== QUOTE) break;
        if (isLineEnd(byte)) lines += u32(byte === RETURN || byteAt(at - 1) !== RETURN);
        else if (next === QUOTE || next === BACKSLASH) {
          size = HAS_ESCAPES;
          at++;
        }
      }
      size |= IS_QUOTED | u32(at - from);
      do at++;
      while (isPadding(dialect, at));
      if (byteAt(at) !== delimiter && !isLineEnd(byteAt(at))) return 0;
    } else {
      at = nextOf(at, delimiter, delimiter);
      size = u32(at - from);
      while (size !== 0 && isPadding(dialect, from + size - 1)) size--;
    }
    if (column === load<u32>(wanted)) {
      wanted += 4;
      cell += 8;
      store<u32>(cell, from);
      store<u32>(cell, size, 4);
    }
    if (++column > dialect.width && (size & ~IS_QUOTED) !== 0) return 0;
  } while (byteAt(at) === delimiter);
  if (column < dialect.width && !dialect.isRagged) return 0;
  for (cell += 8; cell < cells + block.stride; cell += 8) store<u64>(cell, 0);
  block.lines += lines;
  return at;
}
