import { type Column, makeColumn } from "../../runtime/columns/column.js";
import { type DataType, isExact } from "../../runtime/types.js";

const HALF = 2 ** 32;

function fit32Bits(words: Int32Array): boolean {
  for (let at = 0; at < words.length; at += 2) if (words[at + 1] !== words[at] >> 31) return false;
  return true;
}

function areSafe(words: Int32Array): boolean {
  for (let at = 0; at < words.length; at += 2) {
    const high = words[at + 1];
    if (high >= 1 << 21 || high < -(1 << 21) || (high === -(1 << 21) && words[at] === 0)) return false;
  }
  return true;
}

function toIntegers(words: Int32Array): Int32Array {
  const length = words.length >> 1;
  for (let row = 0; row < length; row++) words[row] = words[2 * row];
  return words.subarray(0, length);
}

function toDoubles(words: Int32Array): Float64Array {
  const doubles = new Float64Array(words.buffer, words.byteOffset, words.length >> 1);
  for (let row = 0; row < doubles.length; row++) doubles[row] = words[2 * row + 1] * HALF + (words[2 * row] >>> 0);
  return doubles;
}

/** 64-bit integers as a column, in the narrowest form that holds them all. It is made in place of `words`. */
export function narrowColumn(type: DataType, words: Int32Array, validity: Uint8Array | null): Column {
  if (type.kind === "boolean") return makeColumn(type, new Uint8Array(toIntegers(words)), validity);
  if (!isExact(type) || (type.kind === "bigint" && fit32Bits(words)))
    return makeColumn(type, toIntegers(words), validity);
  return areSafe(words) ? makeColumn(type, toDoubles(words), validity) : makeColumn(type, words, validity, "int64");
}
