// Of two values of one type. NULL loses to any value, and of equal values the first wins.
import type { Value } from "../types.js";
import { compareValues } from "../values/compare.js";

export const greatest = (a: Value, b: Value): Value => (compareValues(b, a) > 0 ? b : a);
export const least = (a: Value, b: Value): Value => (a === null || (b !== null && compareValues(b, a) < 0) ? b : a);
