import { type Column, isValid, type NumberArray, rowCount } from "../columns/column.js";
import { sequence } from "../columns/typed-arrays.js";
import { TextInterner } from "../keys/text-interner.js";
import { compareBytes, type Utf8 } from "../text/utf8.js";
import type { Ranked } from "./order.js";
import { sortedRows } from "./radix.js";

/** Fewer texts are sorted by comparison. For more, that would be slow, and would take room on the heap. */
const FEWEST_FOR_RADIX = 256;

/** The rows of a column of distinct texts in order. Three bytes at a time, it sorts the runs that are equal so far. */
function sortedTexts(column: Column): Int32Array {
  const { bytes } = column.text as Utf8;
  const spans = column.values as Int32Array;
  const rows = sequence(rowCount(column));
  const runs = [[0, rows.length, 0]];
  for (let run = runs.pop(); run; run = runs.pop()) {
    const [start, end, depth] = run;
    const part = rows.subarray(start, end);
    const byBytes = (a: number, b: number): number =>
      compareBytes(bytes, spans[2 * a] + depth, spans[2 * a + 1], bytes, spans[2 * b] + depth, spans[2 * b + 1]);
    if (part.length < FEWEST_FOR_RADIX) {
      part.sort(byBytes);
      continue;
    }
    const words = part.map((row) => {
      let word = 0;
      // A text that has ended counts as 0, and a byte as itself plus 1, which UTF-8 leaves room for.
      for (let at = spans[2 * row] + depth, last = at + 3; at < last; at++)
        word = (word << 8) | (at < spans[2 * row + 1] ? bytes[at] + 1 : 0);
      return word;
    });
    const order = sortedRows([words], part.length);
    part.set(order.map((at) => part[at]));
    for (let first = 0, at = 1; at <= order.length; at++) {
      if (at < order.length && words[order[at]] === words[order[first]]) continue;
      if (at - first >= FEWEST_FOR_RADIX) runs.push([start + first, start + at, depth + 3]);
      else if (at - first > 1) part.subarray(first, at).sort(byBytes);
      first = at;
    }
  }
  return rows;
}

/** Works on the bytes of the texts, and on each entry of a dictionary once. */
export function rankTexts(column: Column, length: number): Ranked {
  const interner = new TextInterner();
  const own = interner.idsOf(column);
  const codes = column.dictionary && (column.values as NumberArray);
  const ids = new Int32Array(length);
  for (let row = 0; row < length; row++) if (isValid(column.validity, row)) ids[row] = own[codes ? codes[row] : row];
  return [ids, sortedTexts(interner.entries())];
}
