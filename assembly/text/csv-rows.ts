// Finds the cells of CSV, by the rules of src/io/csv/fields.ts and scanner.ts. A row that breaks a rule is left unread,
// and the error is theirs to raise.
import { BACKSLASH, byteAt, isLineEnd, LINE_FEED, matches, QUOTE, RETURN, SPACE, TAB } from "./ascii";
import { BACKSLASHES, type Block, HAS_ESCAPES, IS_QUOTED, NO_QUOTES } from "./block";

/** Marks the line ends, and the bytes that equal `byte`. */
// @inline
function lineEndsOr(bytes: v128, byte: u32): v128 {
  return v128.or(v128.or(matches(bytes, LINE_FEED), matches(bytes, RETURN)), matches(bytes, byte));
}

/** A bit for each of the 64 bytes from `at` that is the delimiter or a line end. */
// @inline
function separatorsAt(at: usize, delimiter: u32): u64 {
  const a = u32(i8x16.bitmask(lineEndsOr(v128.load(at), delimiter)));
  const b = u32(i8x16.bitmask(lineEndsOr(v128.load(at, 16), delimiter)));
  const c = u32(i8x16.bitmask(lineEndsOr(v128.load(at, 32), delimiter)));
  const d = u32(i8x16.bitmask(lineEndsOr(v128.load(at, 48), delimiter)));
  return u64(a | (b << 16)) | (u64(c | (d << 16)) << 32);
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
  const escaper = escapes === BACKSLASHES ? BACKSLASH : QUOTE;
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
          const bits = i8x16.bitmask(v128.or(lineEndsOr(bytes, QUOTE), matches(bytes, escaper)));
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
          for (bits = separatorsAt(at, delimiter); bits === 0; bits = separatorsAt(at, delimiter)) at += 64;
          base = at;
          separators = bits;
        }
        at += usize(ctz(bits));
        size = u32(at - from);
        while (isPadding(byteAt(from + size - 1), padding) && size !== 0) size--;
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
