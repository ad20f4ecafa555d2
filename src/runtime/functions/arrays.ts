import type { Value } from "../types.js";
import { compareValues } from "../values/compare.js";
import { checkLength } from "./length-limit.js";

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
