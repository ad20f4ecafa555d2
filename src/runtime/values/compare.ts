import type { Value } from "../types.js";

// Spark orders NaN above every other number and equal to itself. 0.0 and -0.0 are equal.

export const equalDoubles = (a: number, b: number): boolean => a === b || (Number.isNaN(a) && Number.isNaN(b));
export const lessDouble = (a: number, b: number): boolean => !(a >= b) && !Number.isNaN(a);
export const greaterDouble = (a: number, b: number): boolean => !(a <= b) && !Number.isNaN(b);
export const atMostDouble = (a: number, b: number): boolean => a <= b || Number.isNaN(b);
export const atLeastDouble = (a: number, b: number): boolean => a >= b || Number.isNaN(a);

/** By code point. JavaScript's own order puts surrogate pairs before U+E000. */
export function compareStrings(a: string, b: string): number {
  const shared = Math.min(a.length, b.length);
  for (let at = 0; at < shared; at++) {
    if (a.charCodeAt(at) === b.charCodeAt(at)) continue;
    // The unit before may begin a pair in one string and stand alone in the other.
    const from = at === 0 || a.codePointAt(at - 1) === b.codePointAt(at - 1) ? at : at - 1;
    return (a.codePointAt(from) as number) - (b.codePointAt(from) as number);
  }
  return a.length - b.length;
}

/** Spark's order of two values of one type, NULL first: negative, zero or positive. */
export function compareValues(a: Value, b: Value): number {
  if (a === b) return 0;
  if (a === null || b === null) return a === null ? -1 : 1;
  if (typeof a === "string") return compareStrings(a, b as string);
  if (Array.isArray(a) && Array.isArray(b)) {
    for (let at = 0; at < Math.min(a.length, b.length); at++) {
      const order = compareValues(a[at], b[at]);
      if (order !== 0) return order;
    }
    return a.length - b.length;
  }
  return a < b ? -1 : a > b ? 1 : Number(Number.isNaN(a)) - Number(Number.isNaN(b));
}
