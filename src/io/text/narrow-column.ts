import { type Column, makeColumn } from "../../runtime/columns/column.js";
import { type DataType, isExact } from "../../runtime/types.js";

const HALF = 2 ** 32;
/** The upper word of 2^53. */
const UNSAFE = 1 << 21;

/**
 * 64-bit integers as a column, in the narrowest form that holds them all. It is made in place of `words`. The loops are
 * in one function because V8 would inline smaller ones into it, and then take long to see that it is hot.
 */
export function narrowColumn(type: DataType, words: Int32Array, validity: Uint8Array | null): Column {
  const length = words.length >> 1;
  let fitting = isExact(type) ? 0 : length;
  if (type.kind === "bigint") while (fitting < length && words[2 * fitting + 1] === words[2 * fitting] >> 31) fitting++;
  if (fitting === length) {
    for (let row = 0; row < length; row++) words[row] = words[2 * row];
    const integers = words.subarray(0, length);
    return makeColumn(type, type.kind === "boolean" ? new Uint8Array(integers) : integers, validity);
  }
  for (let row = fitting; row < length; row++) {
    const high = words[2 * row + 1];
    const isSafe = high < UNSAFE && (high > -UNSAFE || (high === -UNSAFE && words[2 * row] !== 0));
    if (!isSafe) return makeColumn(type, words, validity, "int64");
  }
  const doubles = new Float64Array(words.buffer, words.byteOffset, length);
  for (let row = 0; row < length; row++) doubles[row] = words[2 * row + 1] * HALF + (words[2 * row] >>> 0);
  return makeColumn(type, doubles, validity);
}
