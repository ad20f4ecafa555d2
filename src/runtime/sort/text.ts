import { type Column, rowCount } from "../columns/column.js";
import { sequence } from "../columns/typed-arrays.js";
import { compareBytes, type Utf8 } from "../text/utf8.js";
import { sortedRows } from "./radix.js";

/** Fewer texts are sorted by insertion. */
const FEWEST_FOR_RADIX = 24;

/** The bytes of a text that one word holds. */
const WORD_BYTES = 3;

/** Rows whose texts are known to be equal in their first `depth` bytes. */
interface Tie {
  readonly rows: Int32Array;
  readonly depth: number;
}

function sortByInsertion(bytes: Uint8Array, spans: Int32Array, { rows, depth }: Tie): void {
  for (let next = 1; next < rows.length; next++) {
    const row = rows[next];
    const start = spans[2 * row] + depth;
    const end = spans[2 * row + 1];
    let at = next;
    for (; at > 0; at--) {
      const other = rows[at - 1];
      if (compareBytes(bytes, spans[2 * other] + depth, spans[2 * other + 1], bytes, start, end) < 0) break;
      rows[at] = other;
    }
    rows[at] = row;
  }
}

/** How many first bytes all the texts have in common. Skipping them saves a pass for each word. */
function sharedDepth(bytes: Uint8Array, spans: Int32Array, { rows, depth }: Tie): number {
  const first = spans[2 * rows[0]];
  let shared = spans[2 * rows[0] + 1] - first;
  for (let at = 1; at < rows.length && shared > depth; at++) {
    const start = spans[2 * rows[at]];
    const most = Math.min(shared, spans[2 * rows[at] + 1] - start);
    shared = depth;
    while (shared < most && bytes[start + shared] === bytes[first + shared]) shared++;
  }
  return shared;
}

/** In a word, a text that has ended counts as 0, and a byte as itself plus 1, which UTF-8 leaves room for. */
function nextWords(bytes: Uint8Array, spans: Int32Array, { rows, depth }: Tie): Int32Array {
  const words = new Int32Array(rows.length);
  for (let at = 0; at < rows.length; at++) {
    const start = spans[2 * rows[at]] + depth;
    const end = spans[2 * rows[at] + 1];
    let word = 0;
    for (let byte = start; byte < start + WORD_BYTES; byte++) word = (word << 8) | (byte < end ? bytes[byte] + 1 : 0);
    words[at] = word;
  }
  return words;
}

/** The rows of a bytes column of distinct texts, in order. A word at a time, it sorts the rows that tie so far. */
export function sortedTexts(column: Column): Int32Array {
  const { bytes } = column.text as Utf8;
  const spans = column.values as Int32Array;
  const all = sequence(rowCount(column));
  const ties: Tie[] = [];
  const settle = (tie: Tie): void => {
    if (tie.rows.length < FEWEST_FOR_RADIX) sortByInsertion(bytes, spans, tie);
    else ties.push(tie);
  };

  settle({ rows: all, depth: 0 });
  for (let tie = ties.pop(); tie; tie = ties.pop()) {
    const { rows } = tie;
    const depth = sharedDepth(bytes, spans, tie);
    const words = nextWords(bytes, spans, { rows, depth });
    const order = sortedRows([words], rows.length);
    const before = rows.slice();
    for (let at = 0; at < rows.length; at++) rows[at] = before[order[at]];
    for (let first = 0, at = 1; at <= rows.length; at++) {
      if (at < rows.length && words[order[at]] === words[order[first]]) continue;
      if (at - first > 1) settle({ rows: rows.subarray(first, at), depth: depth + WORD_BYTES });
      first = at;
    }
  }
  return all;
}
