// Reads a row 64 bytes at a time, as bits. Columns that are not wanted are only counted. A row is plain if it has a field
// for each column, and its quotes are only around fields or doubled inside them, and enclose no line end.
import { byteAt, LINE_FEED, matches, QUOTE, RETURN, SPACE, splat } from "./ascii";
import { HAS_ESCAPES, IS_QUOTED } from "./block";
import { Dialect } from "./csv-dialect";

@inline
function bitsOf(a: v128, b: v128, c: v128, d: v128): u64 {
  const low = u32(i8x16.bitmask(a)) | (u32(i8x16.bitmask(b)) << 16);
  return u64(low) | (u64(u32(i8x16.bitmask(c)) | (u32(i8x16.bitmask(d)) << 16)) << 32);
}

@inline
function lineEndsIn(bytes: v128, lineFeeds: v128, returns: v128): v128 {
  return v128.or(i8x16.eq(bytes, lineFeeds), i8x16.eq(bytes, returns));
}

/** Each bit becomes the XOR of itself and all below it. From quotes, that gives each opening one and what it encloses. */
@inline
function runningParity(bits: u64): u64 {
  let parity = bits ^ (bits << 1);
  parity ^= parity << 2;
  parity ^= parity << 4;
  parity ^= parity << 8;
  parity ^= parity << 16;
  return parity ^ (parity << 32);
}

/** The length and flags of the content that begins at `start`, and whose closing quote is at `end`. */
@inline
function quotedSize(start: usize, end: usize): u32 {
  let at = start;
  while (true) {
    const bits = i8x16.bitmask(matches(v128.load(at), QUOTE));
    if (bits !== 0) return u32(end - start) | select<u32>(IS_QUOTED, IS_QUOTED | HAS_ESCAPES, at + ctz(bits) === end);
    at += 16;
  }
}

/**
 * Lists the wanted cells of a row, and returns its line end. Returns 0 if the row is not plain, or a wanted field has
 * spaces around it. `hasQuotes` is false if quotes are text.
 */
@inline
export function plainRowEnd(dialect: Dialect, start: usize, hasQuotes: bool, cells: usize): usize {
  let cell = cells;
  let wanted = dialect.wanted;
  // The field that is being read, and where it begins.
  let column: u32 = 0;
  let from = start;
  // All ones if the bytes so far end inside quotes. 1 if they end with a closing quote.
  let carried: u64 = 0;
  let base = start;
  while (true) {
    const a = v128.load(base);
    const b = v128.load(base, 16);
    const c = v128.load(base, 32);
    const d = v128.load(base, 48);
    const feeds = splat(LINE_FEED);
    const returns = splat(RETURN);
    const lineEnds = bitsOf(
      lineEndsIn(a, feeds, returns),
      lineEndsIn(b, feeds, returns),
      lineEndsIn(c, feeds, returns),
      lineEndsIn(d, feeds, returns),
    );
    const inRow = lineEnds ^ (lineEnds - 1);
    const delimiters = splat(dialect.delimiter);
    let separators =
      (lineEnds |
        bitsOf(i8x16.eq(a, delimiters), i8x16.eq(b, delimiters), i8x16.eq(c, delimiters), i8x16.eq(d, delimiters))) &
      inRow;
    const marks = splat(QUOTE);
    const quotes = bitsOf(i8x16.eq(a, marks), i8x16.eq(b, marks), i8x16.eq(c, marks), i8x16.eq(d, marks)) & inRow;
    if ((quotes | carried) !== 0) {
      if (hasQuotes) {
        const inside = runningParity(quotes) ^ u64(i64(carried) >> 1);
        separators &= ~inside;
        const closing = quotes & ~inside;
        const afterClosing = (closing << 1) | u64(carried === 1);
        const fieldStarts = (separators << 1) | u64(from === base);
        const misplaced = (quotes & inside & ~(fieldStarts | afterClosing)) | (afterClosing & ~(separators | quotes));
        if ((misplaced | (lineEnds & inRow & inside)) !== 0) return 0;
        carried = u64(i64(inside) >> 63) | (closing >> 63);
      }
    }
    const nextColumn = column + u32(popcnt(separators));
    for (; load<u32>(wanted) < nextColumn; wanted += 4) {
      let stop = base + usize(ctz(separators));
      for (separators &= separators - 1; column++ < load<u32>(wanted); separators &= separators - 1) {
        from = stop + 1;
        stop = base + usize(ctz(separators));
      }
      let size = u32(stop - from);
      if (byteAt(from) <= QUOTE) {
        if (byteAt(from) === QUOTE && hasQuotes) size = quotedSize(++from, stop - 1);
        else if (size !== 0) return 0;
      } else if (byteAt(stop - 1) <= SPACE) {
        if (size !== 0) return 0;
      }
      cell += 8;
      store<u32>(cell, from);
      store<u32>(cell, size, 4);
      from = stop + 1;
    }
    if (lineEnds !== 0) return nextColumn === dialect.width ? base + usize(ctz(lineEnds)) : 0;
    base += 64;
    if (separators !== 0) from = base - usize(clz(separators));
    column = nextColumn;
  }
}
