import type { Exact } from "../types.js";
import { saturate } from "../values/casts.js";
import { addExact, remainderExact, wrapBits } from "../values/exact.js";

export const abs = (x: Exact): Exact => (typeof x === "number" ? Math.abs(x) : x < 0 ? -x : x);
export const sign = (x: number): number => Math.sign(x);
export const sqrt = (x: number): number => Math.sqrt(x);
export const cbrt = (x: number): number => Math.cbrt(x);
export const exp = (x: number): number => Math.exp(x);
export const sin = (x: number): number => Math.sin(x);
export const cos = (x: number): number => Math.cos(x);
export const tan = (x: number): number => Math.tan(x);
export const asin = (x: number): number => Math.asin(x);
export const acos = (x: number): number => Math.acos(x);
export const atan = (x: number): number => Math.atan(x);
/** Adding 0 turns -0 into 0, as Spark does. */
export const atan2 = (y: number, x: number): number => Math.atan2(y + 0, x + 0);

export const ln = (x: number): number | null => (x <= 0 ? null : Math.log(x));
export const log10 = (x: number): number | null => (x <= 0 ? null : Math.log10(x));
export const log1p = (x: number): number | null => (x <= -1 ? null : Math.log1p(x));
export const logarithm = (base: number, x: number): number | null =>
  base <= 0 || x <= 0 ? null : Math.log(x) / Math.log(base);

/** False for NULL. */
export const isNotANumber = (x: number | null): boolean => Number.isNaN(x);

/** Spark adds `b` in an integer of `bits` bits, which can wrap around for a negative `b`. Decimals pass 0. */
export function pmodExact(a: Exact, b: Exact, bits: number): Exact {
  const rest = remainderExact(a, b);
  if (rest >= 0) return rest;
  return remainderExact(bits === 0 ? addExact(rest, b) : wrapBits(addExact(rest, b), bits), b);
}

export function pmodFloating(a: number, b: number, isFloat: boolean): number {
  const rest = a % b;
  return rest < 0 ? (isFloat ? Math.fround(rest + b) : rest + b) % b : rest;
}

const LARGEST_BIGINT = 0x7fff_ffff_ffff_ffffn;

export function widthBucket(x: number, first: number, last: number, buckets: Exact): Exact | null {
  const hasRange = Number.isFinite(first) && Number.isFinite(last) && first !== last;
  if (!hasRange || Number.isNaN(x) || buckets <= 0 || buckets === LARGEST_BIGINT) return null;
  if (first < last ? x < first : x > first) return 0;
  if (first < last ? x >= last : x <= last) return addExact(buckets, 1);
  return addExact(saturate((Number(buckets) * (x - first)) / (last - first), 64), 1);
}

export const sinh = (x: number): number => Math.sinh(x);
export const cosh = (x: number): number => Math.cosh(x);
export const tanh = (x: number): number => Math.tanh(x);
export const asinh = (x: number): number => Math.asinh(x);
export const expm1 = (x: number): number => Math.expm1(x);
/** `Math.hypot` is less accurate, and is needed only where a square leaves the range. */
export function hypot(x: number, y: number): number {
  const size = Math.sqrt(x * x + y * y);
  return size > 1e-140 && size < 1e140 ? size : Math.hypot(x, y);
}
/** Rounds a half to the even neighbour, where `Math.round` takes it upwards. */
export const rint = (x: number): number => (Math.abs(x % 1) === 0.5 ? 2 * Math.round(x / 2) : Math.round(x));
