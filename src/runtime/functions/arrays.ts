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
