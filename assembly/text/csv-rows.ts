// Finds the cells of CSV, by the rules of src/io/csv/fields.ts and scanner.ts. A row that breaks a rule is left unread,
// and the error is theirs to raise.
import { BACKSLASH, byteAt, isLineEnd, LINE_FEED, QUOTE, RETURN, SPACE, splat, TAB } from "./ascii";
import { BACKSLASHES, Block, HAS_ESCAPES, IS_QUOTED, NO_QUOTES } from "./block";

/** A bit for each of 16 bytes that equals one of three others. */
// @inline
function bitsOf(bytes: v128, first: v128, second: v128, third: v128): u32 {
  return u32(i8x16.bitmask(v128.or(v128.or(i8x16.eq(bytes, first), i8x16.eq(bytes, second)), i8x16.eq(bytes, third))));
}

/** The same for the 64 bytes from `at`. */
// @inline
function wideBitsOf(at: usize, first: v128, second: v128, third: v128): u64 {
  const low = bitsOf(v128.load(at), first, second, third) | (bitsOf(v128.load(at, 16), first, second, third) << 16);
  const high =
    bitsOf(v128.load(at, 32), first, second, third) | (bitsOf(v128.load(at, 48), first, second, third) << 16);
  return u64(low) | (u64(high) << 32);
}

/** `padding` has a bit for each byte that is dropped around a field. */
// @inline
function isPadding(byte: u32, padding: u64): bool {
  return byte <= SPACE && ((padding >> u64(byte)) & 1) !== 0;
}

/** The line end of a row that is to be skipped, or 0. */
// @inline
function blankRowEnd(start: usize, delimiter: u32, trims: bool, width: u32): usize {
  let at = start;
  if (trims) while (byteAt(at) === delimiter || byteAt(at) === SPACE || byteAt(at) === TAB) at++;
  return isLineEnd(byteAt(at)) && (trims || width > 1) ? at : 0;
}

// @inline
function afterLineEnd(at: usize): usize {
  return load<u16>(at) === u16(RETURN | (LINE_FEED << 8)) ? at + 2 : at + 1;
}

/**
 * Lists up to `room` rows that begin before `due` and whose quotes close before `limit`, and returns their count.
 * `places` has the offset of each of the file's columns in a row of cells.
 */
export function findCsvRows(
  block: Block,
  start: usize,
  due: usize,
  limit: usize,
  room: u32,
  places: usize,
  width: u32,
  delimiter: u32,
  escapes: u32,
  trims: bool,
  isRagged: bool,
): u32 {
  const padding: u64 = trims
    ? ((u64(1) << SPACE) | (u64(1) << TAB)) & ~(delimiter <= SPACE ? u64(1) << delimiter : 0)
    : 0;
  const lineFeeds = splat(LINE_FEED);
  const returns = splat(RETURN);
  const delimiters = splat(delimiter);
  const quotes = splat(QUOTE);
  const escapers = splat(escapes === BACKSLASHES ? BACKSLASH : QUOTE);
  const placesEnd = places + 4 * width;
  block.end = start;
  block.lines = 0;
  // The separators of the 64 bytes from `base`, whether in quotes or not.
  let base = start;
  let separators: u64 = 0;
  let row: u32 = 0;
  for (let at = start, cells = block.cells; row < room && at < due; block.end = at) {
    const first = byteAt(at);
    const blankEnd = first <= SPACE || first === delimiter ? blankRowEnd(at, delimiter, trims, width) : 0;
    if (blankEnd !== 0) {
      at = afterLineEnd(blankEnd);
      block.lines++;
      continue;
    }
    let lines: u32 = 1;
    let place = places;
    for (; ; at++) {
      let isQuoted = false;
      if (byteAt(at) <= QUOTE) {
        while (isPadding(byteAt(at), padding)) at++;
        isQuoted = byteAt(at) === QUOTE && escapes !== NO_QUOTES;
      }
      let from = at;
      let size: u32;
      if (isQuoted) {
        from = ++at;
        size = IS_QUOTED;
        while (true) {
          if (at >= limit) return row;
          const bytes = v128.load(at);
          const bits = bitsOf(bytes, lineFeeds, returns, quotes) | i8x16.bitmask(i8x16.eq(bytes, escapers));
          if (bits === 0) {
            at += 16;
            continue;
          }
          at += usize(ctz(bits));
          const byte = byteAt(at);
          const next = byteAt(at + 1);
          if (byte === QUOTE && next !== QUOTE) break;
          if (isLineEnd(byte)) lines += u32(byte === RETURN || byteAt(at - 1) !== RETURN);
          else if (next === QUOTE || next === BACKSLASH) {
            size |= HAS_ESCAPES;
            at++;
          }
          at++;
        }
        if (at >= limit) return row;
        size |= u32(at++ - from);
        while (isPadding(byteAt(at), padding)) at++;
        if (byteAt(at) !== delimiter && !isLineEnd(byteAt(at))) return row;
      } else {
        let bits = at - base < 64 ? separators >> u64(at - base) : 0;
        if (bits === 0) {
          while (true) {
            bits = wideBitsOf(at, lineFeeds, returns, delimiters);
            if (bits !== 0) break;
            at += 64;
          }
          base = at;
          separators = bits;
        }
        at += usize(ctz(bits));
        size = u32(at - from);
        if (byteAt(at - 1) <= SPACE) while (size !== 0 && isPadding(byteAt(from + size - 1), padding)) size--;
      }
      if (place < placesEnd) {
        const cell = cells + load<u32>(place);
        store<u32>(cell, from);
        store<u32>(cell, size, 4);
        place += 4;
      } else if ((size & ~IS_QUOTED) !== 0) return row;
      if (byteAt(at) !== delimiter) break;
    }
    if (place < placesEnd) {
      if (!isRagged) return row;
      for (; place < placesEnd; place += 4) store<u64>(cells + load<u32>(place), 0);
    }
    at = afterLineEnd(at);
    block.lines += lines;
    cells += block.stride;
    row++;
  }
  return row;
}
