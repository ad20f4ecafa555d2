// Lengths, comparisons and LIKE on the bytes of a text column. assembly/measure.ts has the same in WebAssembly.
import { type Column, makeColumn, rowCount } from "../columns/column.js";
import { INT } from "../types.js";
import { ANY_BYTES, type Measure, ONE_CHARACTER } from "./fast-text.js";
import { compareBytes, type Utf8 } from "./utf8.js";

/** Whether a byte of UTF-8 continues a character, as against starting one. */
const continues = (byte: number): boolean => (byte & 0xc0) === 0x80;

function lengthOf(bytes: Uint8Array, start: number, end: number): number {
  let length = end - start;
  for (let at = start; at < end; at++) length -= +continues(bytes[at]);
  return length;
}

function rankOf(bytes: Uint8Array, start: number, end: number, constants: Uint8Array, spans: Int32Array): number {
  let low = 0;
  for (let high = spans.length >> 1; low < high; ) {
    const middle = (low + high) >> 1;
    const order = compareBytes(bytes, start, end, constants, spans[2 * middle], spans[2 * middle + 1]);
    if (order === 0) return 2 * middle + 1;
    if (order < 0) high = middle;
    else low = middle + 1;
  }
  return 2 * low;
}

/** A mismatch goes back only to the latest `%`, so the cost is at most the product of the two lengths. */
function fits(bytes: Uint8Array, start: number, end: number, pattern: Uint8Array): boolean {
  let next = 0;
  let retryToken = -1;
  for (let at = start, retryAt = 0; at < end; ) {
    const token = next < pattern.length ? pattern[next] : -1;
    if (token === ANY_BYTES) {
      if (++next === pattern.length) return true;
      retryToken = next;
      retryAt = at;
    } else if (token === bytes[at] || (token === ONE_CHARACTER && !continues(bytes[at]))) {
      for (at++, next++; token === ONE_CHARACTER && at < end && continues(bytes[at]); ) at++;
    } else if (retryToken < 0) return false;
    else {
      next = retryToken;
      const first = pattern[next];
      for (at = retryAt + 1; first < ONE_CHARACTER && at < end && bytes[at] !== first; ) at++;
      retryAt = at;
    }
  }
  while (next < pattern.length && pattern[next] === ANY_BYTES) next++;
  return next === pattern.length;
}

/** Horspool's search, for a pattern that is plain bytes between two `%`. False for any other pattern. */
function measureContains(bytes: Uint8Array, spans: Int32Array, pattern: Uint8Array, results: Int32Array): boolean {
  const needle = pattern.subarray(1, -1);
  const last = needle.length - 1;
  if (last < 0 || pattern[0] !== ANY_BYTES || pattern.at(-1) !== ANY_BYTES) return false;
  if (needle.some((byte) => byte >= ONE_CHARACTER)) return false;
  const steps = new Int32Array(256).fill(needle.length);
  for (let at = 0; at < last; at++) steps[needle[at]] = last - at;
  for (let row = 0; row < results.length; row++) {
    for (let at = spans[2 * row] + last, end = spans[2 * row + 1]; at < end; at += steps[bytes[at]]) {
      let same = 0;
      while (same <= last && bytes[at - same] === needle[last - same]) same++;
      if (same <= last) continue;
      results[row] = 1;
      break;
    }
  }
  return true;
}

function countBytes(spans: Int32Array, results: Int32Array): true {
  for (let row = 0; row < results.length; row++) results[row] = spans[2 * row + 1] - spans[2 * row];
  return true;
}

/** The measure of each row of a bytes column. */
export function measureText(measure: Measure, column: Column): Column {
  const { bytes, fast, isAscii } = column.text as Utf8;
  const spans = column.values as Int32Array;
  const results = new Int32Array(rowCount(column));
  let isDone =
    isAscii && measure.kind === "length" ? countBytes(spans, results) : fast?.measure(measure, bytes, spans, results);
  if (!isDone && measure.kind === "like") isDone = measureContains(bytes, spans, measure.pattern, results.fill(0));
  for (let row = 0; !isDone && row < results.length; row++) {
    const start = spans[2 * row];
    const end = spans[2 * row + 1];
    if (measure.kind === "length") results[row] = lengthOf(bytes, start, end);
    else if (measure.kind === "like") results[row] = +fits(bytes, start, end, measure.pattern);
    else {
      const { text, values } = measure.constants;
      results[row] = rankOf(bytes, start, end, (text as Utf8).bytes, values as Int32Array);
    }
  }
  return makeColumn(INT, results, column.validity);
}
