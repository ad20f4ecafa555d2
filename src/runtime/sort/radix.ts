import { sequence } from "../columns/typed-arrays.js";

/** The bits in which the words differ, and whether they are already in order. */
function survey(keys: Int32Array): { varying: number; isSorted: boolean } {
  let varying = 0;
  let isSorted = true;
  for (let at = 1; at < keys.length; at++) {
    varying |= keys[at] ^ keys[0];
    if (keys[at] >>> 0 < keys[at - 1] >>> 0) isSorted = false;
  }
  return { varying, isSorted };
}

/** One pass of the sort, by the digit at `shift`. It is a little faster as a function of its own. */
function distribute(
  rows: Int32Array,
  keys: Int32Array,
  nextRows: Int32Array,
  nextKeys: Int32Array,
  starts: Int32Array,
  shift: number,
): void {
  const mask = starts.length - 2;
  const { length } = keys;
  starts.fill(0);
  for (let at = 0; at < length; at++) starts[((keys[at] >>> shift) & mask) + 1]++;
  for (let digit = 0; digit < mask; digit++) starts[digit + 1] += starts[digit];
  for (let at = 0; at < length; at++) {
    const key = keys[at];
    const to = starts[(key >>> shift) & mask]++;
    nextRows[to] = rows[at];
    nextKeys[to] = key;
  }
}

/** The rows in order of their unsigned words, the first word the most significant. Equal rows keep their order. */
export function sortedRows(words: readonly Int32Array[], length: number): Int32Array {
  const digitBits = length < 4096 ? 6 : 11;
  const mask = (1 << digitBits) - 1;
  const starts = new Int32Array(mask + 2);
  let rows = sequence(length);
  let keys = new Int32Array(length);
  let nextRows: Int32Array = new Int32Array(length);
  let nextKeys = new Int32Array(length);
  for (const word of words.toReversed()) {
    for (let at = 0; at < length; at++) keys[at] = word[rows[at]];
    const { varying, isSorted } = survey(keys);
    for (let shift = 0; shift < 32 && !isSorted; shift += digitBits) {
      if (((varying >>> shift) & mask) === 0) continue;
      distribute(rows, keys, nextRows, nextKeys, starts, shift);
      [rows, nextRows] = [nextRows, rows];
      [keys, nextKeys] = [nextKeys, keys];
    }
  }
  return rows;
}
