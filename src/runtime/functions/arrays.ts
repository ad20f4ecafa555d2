import type { Value } from "../types.js";
import { compareValues } from "../values/compare.js";
import { checkLength } from "./length-limit.js";
import { joinStrings } from "./strings.js";

export const makeArray = (...elements: Value[]): Value[] => elements;
export const arraySize = (array: Value[]): number => array.length;

export const sortArray = (array: Value[], ascending: boolean): Value[] =>
  array.slice().sort(ascending ? compareValues : (a, b) => compareValues(b, a));

export function concatArrays(...arrays: Value[][]): Value[] {
  checkLength(arrays.reduce((length, array) => length + array.length, 0));
  return ([] as Value[]).concat(...arrays);
}

/** From 0, or null if it is outside the array. */
export const itemIndex = (array: Value[], index: number): number | null =>
  index >= 0 && index < array.length ? index : null;

/** The same, for a position from 1, or from -1 at the end. */
export const elementIndex = (array: Value[], position: number): number | null =>
  itemIndex(array, position < 0 ? array.length + position : position - 1);

export const elementAt = (array: Value[], index: number): Value => array[index];

export const reverseArray = (array: Value[]): Value[] => array.toReversed();

/** Null if it is absent but the array has a NULL. */
export const containsElement = (array: Value[], value: Value): boolean | null =>
  array.some((element) => compareValues(element, value) === 0) || (array.includes(null) ? null : false);

/** The first of each value. */
export function distinctElements(array: Value[]): Value[] {
  const order = [...array.keys()].sort((a, b) => compareValues(array[a], array[b]));
  const firsts = new Set(
    order.filter((index, at) => at === 0 || compareValues(array[index], array[order[at - 1]]) !== 0),
  );
  return array.filter((_, index) => firsts.has(index));
}

/** The greatest element for the `sign` 1, and the least for -1. Skips NULL. */
export const extremeElement = (array: Value[], sign: number): Value =>
  array.reduce(
    (best, value) => (value !== null && (best === null || sign * compareValues(value, best) > 0) ? value : best),
    null,
  );

/** A NULL element is skipped, unless it has a `filler`. */
export const joinElements = (array: (string | null)[], separator: string, filler?: string): string | null =>
  joinStrings(
    separator,
    array.map((element) => element ?? filler ?? null),
  );

/** `start` counts from 1, or from -1 at the end. Null if it is 0, or if the length is negative. */
export function sliceArray(array: Value[], start: number, length: number): Value[] | null {
  const from = elementIndex(array, start);
  return start === 0 || length < 0 ? null : from === null ? [] : array.slice(from, from + length);
}
