// Values as Arrow and Parquet both store them: little-endian numbers, bitmaps and well-formed UTF-8.
import { type Column, type NumberArray, rowCount, wordsPerRow } from "../../runtime/columns/column.js";
import type { Exact } from "../../runtime/types.js";
import { highHalf, lowHalf } from "../../runtime/values/exact.js";
import type { ByteBuffer } from "./byte-buffer.js";
import { isSurrogateAt, type TextSpans } from "./text-spans.js";

/** U+FFFD, which is as long as the lone surrogate that it replaces. */
const REPLACEMENT = [0xef, 0xbf, 0xbd];

export const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);

const asDoubles = (values: NumberArray): Float64Array =>
  values instanceof Float64Array ? values : new Float64Array(values);

/** Repeats the sign in the words of each value from `filled` on. */
function extendSigns(words: Int32Array, width: number, filled: number): void {
  for (let word = filled; word < width; word++)
    for (let at = word; at < words.length; at += width) words[at] = words[at - 1] >> 31;
}

function splitNumbers(numbers: Float64Array, words: Int32Array, width: number): void {
  for (let row = 0; row < numbers.length; row++) {
    words[width * row] = numbers[row] | 0;
    words[width * row + 1] = Math.floor(numbers[row] / 2 ** 32);
  }
  extendSigns(words, width, 2);
}

function splitExacts(values: readonly Exact[], words: Int32Array, width: number): void {
  for (let row = 0; row < values.length; row++) {
    // A NULL row may hold anything.
    const value = typeof values[row] === "bigint" ? values[row] : Number(values[row]);
    words[width * row] = lowHalf(value);
    words[width * row + 1] = highHalf(value);
    if (width === 2) continue;
    const upper = typeof value === "bigint" ? value >> 64n : value < 0 ? -1 : 0;
    words[width * row + 2] = lowHalf(upper);
    words[width * row + 3] = highHalf(upper);
  }
}

function resizeWords(source: Int32Array, sourceWidth: number, words: Int32Array, width: number): void {
  const shared = Math.min(sourceWidth, width);
  for (let word = 0; word < shared; word++)
    for (let from = word, to = word; to < words.length; from += sourceWidth, to += width) words[to] = source[from];
  extendSigns(words, width, shared);
}

/** A copy of a column of `Exact` values, as integers of `width` words each, the lowest first. They must fit. */
export function exactWords(column: Column, width: 2 | 4): Int32Array {
  const { values, encoding } = column;
  const words = new Int32Array(width * rowCount(column));
  if (encoding !== "plain") resizeWords(values as Int32Array, wordsPerRow(column), words, width);
  else if (ArrayBuffer.isView(values)) splitNumbers(asDoubles(values), words, width);
  else splitExacts(values as readonly Exact[], words, width);
  return words;
}

/** A bit for each byte, set unless that is 0. */
export function packBits(flags: Uint8Array): Uint8Array {
  const bits = new Uint8Array((flags.length + 7) >> 3);
  for (let at = 0; at < flags.length; at++) bits[at >> 3] |= Number(flags[at] !== 0) << (at & 7);
  return bits;
}

/** Appends a row's text. Four bytes a step are several times as fast as a view and a copy, on texts of usual length. */
export function appendText({ bytes, view, spans }: TextSpans, row: number, out: ByteBuffer): void {
  const end = spans[2 * row + 1];
  let from = spans[2 * row];
  out.reserve(end - from);
  const target = out.view;
  const first = out.length;
  let to = first;
  let bits = 0;
  for (; from + 4 <= end; from += 4, to += 4) {
    const word = view.getInt32(from, true);
    target.setInt32(to, word, true);
    bits |= word;
  }
  for (; from < end; from++, to++) {
    target.setUint8(to, bytes[from]);
    bits |= bytes[from];
  }
  out.length = to;
  if ((bits & 0x80808080) === 0) return;
  for (let at = first; at < to; at++) if (isSurrogateAt(out.bytes, at)) out.bytes.set(REPLACEMENT, at);
}
