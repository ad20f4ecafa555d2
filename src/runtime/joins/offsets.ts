// Whole numbers as their offsets in a range. Each class of array has its own loop, since one that meets several is slow.
import type { Column } from "../columns/column.js";
import { isValid, rowCount, valueAt } from "../columns/column.js";

export interface Bounds {
  readonly low: number;
  readonly high: number;
}

/** The values of a column without a dictionary. One beyond 2^53 is rounded, and so is still beyond. */
export function numbersOf(column: Column): Int32Array | Float64Array {
  const { values, encoding } = column;
  if (encoding === "plain" && (values instanceof Int32Array || values instanceof Float64Array)) return values;
  if (encoding === "plain" && ArrayBuffer.isView(values)) return new Float64Array(values);
  const numbers = new Float64Array(rowCount(column));
  if (encoding === "int64") joinHalves(values as Int32Array, numbers);
  else for (let row = 0; row < numbers.length; row++) numbers[row] = Number(valueAt(column, row));
  return numbers;
}

function joinHalves(words: Int32Array, numbers: Float64Array): void {
  for (let row = 0; row < numbers.length; row++) numbers[row] = words[2 * row + 1] * 2 ** 32 + (words[2 * row] >>> 0);
}

/** Bounds that hold every value. Undefined unless each is a whole number within 2^53. Without any value, `high` is `low` less 1. */
export function wholeBounds(column: Column): Bounds | undefined {
  const numbers = numbersOf(column);
  let low = Infinity;
  let high = -Infinity;
  for (let row = 0; row < numbers.length; row++) {
    const value = numbers[row];
    if (!isValid(column.validity, row)) continue;
    if (Math.floor(value) !== value) return undefined;
    if (value < low) low = value;
    if (value > high) high = value;
  }
  if (low > high) return { low: 0, high: -1 };
  // Ids that count from 1 are then their own offsets.
  if (low === 1) low = 0;
  return Number.isSafeInteger(low) && Number.isSafeInteger(high) ? { low: low + 0, high: high + 0 } : undefined;
}

/** These two take bounds that are 32-bit integers. */
function offsetsOfInts(values: Int32Array, low: number, high: number, offsets: Int32Array): void {
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    offsets[row] = value >= low && value <= high ? (value - low) | 0 : -1;
  }
}

function offsetsOfLongs(words: Int32Array, low: number, high: number, offsets: Int32Array): void {
  for (let row = 0; row < words.length >> 1; row++) {
    const value = words[2 * row];
    offsets[row] = value >= low && value <= high && words[2 * row + 1] === value >> 31 ? (value - low) | 0 : -1;
  }
}

function offsetsOfDoubles(values: Float64Array, low: number, high: number, offsets: Int32Array): void {
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    offsets[row] = value >= low && value <= high && Math.floor(value) === value ? (value - low) | 0 : -1;
  }
}

export function fillNulls(target: Int32Array, validity: Uint8Array, length: number, value: number): void {
  for (let row = 0; row < length; row++) {
    if (validity[row >> 3] === 255) row |= 7;
    else if (!isValid(validity, row)) target[row] = value;
  }
}

/** A value outside the bounds gets -1. */
export function writeOffsets(column: Column, { low, high }: Bounds, ofNull: number, offsets: Int32Array): void {
  const { values, encoding, validity } = column;
  const areSmall = (low | 0) === low && (high | 0) === high;
  if (areSmall && encoding === "int64") offsetsOfLongs(values as Int32Array, low | 0, high | 0, offsets);
  else {
    const numbers = numbersOf(column);
    if (areSmall && numbers instanceof Int32Array) offsetsOfInts(numbers, low | 0, high | 0, offsets);
    else offsetsOfDoubles(numbers instanceof Float64Array ? numbers : new Float64Array(numbers), low, high, offsets);
  }
  if (validity) fillNulls(offsets, validity, rowCount(column), ofNull);
}
