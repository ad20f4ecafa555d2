// Finds the cells of CSV, by the rules of src/io/csv/scanner.ts. A row that breaks a rule is left unread, and the error is
// the scanner's to raise.

import { byteAt, isLineEnd, LINE_FEED, RETURN, SPACE, TAB } from "./ascii";
import { BACKSLASHES, Block, NO_QUOTES } from "./block";
import { anyRowEnd } from "./csv-any-row";
import { Dialect } from "./csv-dialect";
import { plainRowEnd } from "./csv-plain-row";
import { mayBeOdd } from "./csv-precheck";

/** After a row that is not plain, this many more are read the slower way at once. */
const DOUBTED_ROWS: u32 = 4;

/** The line end of a row that is to be skipped, or 0. */
@inline
function blankRowEnd(dialect: Dialect, start: usize): usize {
  let at = start;
  if (dialect.trims) while (byteAt(at) === dialect.delimiter || byteAt(at) === SPACE || byteAt(at) === TAB) at++;
  return isLineEnd(byteAt(at)) && (dialect.trims || dialect.width > 1) ? at : 0;
}

@inline
function afterLineEnd(at: usize): usize {
  return load<u16>(at) === u16(RETURN | (LINE_FEED << 8)) ? at + 2 : at + 1;
}

/** Lists up to `capacity` rows that begin before `due` and whose quotes close before `limit`, and returns their count. */
export function findCsvRows(
  block: Block,
  start: usize,
  due: usize,
  limit: usize,
  capacity: u32,
  dialect: Dialect,
): u32 {
  const hasQuotes = dialect.escapes !== NO_QUOTES;
  let firstPlainRow = dialect.escapes === BACKSLASHES ? capacity : 0;
  let row: u32 = 0;
  let at = start;
  block.lines = 0;
  while (at < due) {
    if (row === capacity) break;
    let stop = byteAt(at) <= SPACE || byteAt(at) === dialect.delimiter ? blankRowEnd(dialect, at) : 0;
    if (stop === 0) {
      if (mayBeOdd(dialect.precheck, at, dialect.delimiter)) break;
      const cells = block.cells + row * block.stride;
      if (row >= firstPlainRow) stop = plainRowEnd(dialect, at, hasQuotes, cells);
      if (stop === 0) {
        if (row >= firstPlainRow) firstPlainRow = row + 1 + DOUBTED_ROWS;
        stop = anyRowEnd(block, dialect, at, limit, cells);
        if (stop === 0) break;
      }
      row++;
    }
    at = afterLineEnd(stop);
    block.lines++;
  }
  block.end = at;
  return row;
}
