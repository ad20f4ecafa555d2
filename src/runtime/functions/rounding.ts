import type { Exact } from "../types.js";
import { saturate } from "../values/casts.js";
import {
  divideHalfUp,
  exact,
  floorDivide,
  multiplyExact,
  powerOfTen,
  quotientExact,
  remainderExact,
  subtractExact,
} from "../values/exact.js";
import { abs } from "./maths.js";

/** `b` is positive. */
export const ceilDivide = (a: Exact, b: Exact): Exact => subtractExact(0, floorDivide(subtractExact(0, a), b));

/** Rounds halves to the even neighbour. `b` is positive. */
export function divideHalfEven(a: Exact, b: Exact): Exact {
  const quotient = quotientExact(a, b);
  const isTie = multiplyExact(abs(remainderExact(a, b)), 2) === b;
  return isTie && remainderExact(quotient, 2) === 0 ? quotient : divideHalfUp(a, b);
}

/** Beyond the range of a bigint: its limit if `saturates`, otherwise null. NaN gives 0. */
const wholeToBigint = (whole: number, saturates: boolean): Exact | null =>
  !saturates && (whole >= 2 ** 63 || whole < -(2 ** 63)) ? null : saturate(whole, 64);

export const ceilToBigint = (x: number, saturates: boolean): Exact | null => wholeToBigint(Math.ceil(x), saturates);
export const floorToBigint = (x: number, saturates: boolean): Exact | null => wholeToBigint(Math.floor(x), saturates);

/** Rounds the digits that the double prints as, so 1.005 is a tie. Never gives -0. */
export function roundDouble(x: number, scale: number, toEven: boolean): number {
  if (!Number.isFinite(x)) return x;
  if (scale >= 0 && scale <= 15) {
    // Away from a tie the error of the product cannot change the answer, and no text is needed.
    const factor = powerOfTen(scale) as number;
    const scaled = x * factor;
    const nearest = Math.round(scaled);
    if (Math.abs(scaled) < 1e12 && Math.abs(scaled - nearest) < 0.499) return nearest / factor + 0;
  }
  const [mantissa, exponent] = x.toExponential().split("e");
  const [whole, fraction = ""] = mantissa.split(".");
  const dropped = fraction.length - Number(exponent) - scale;
  if (dropped <= 0) return x + 0;
  if (dropped > 18) return 0;
  const rounded = (toEven ? divideHalfEven : divideHalfUp)(exact(BigInt(whole + fraction)), powerOfTen(dropped));
  return Number(`${rounded}e${-scale}`);
}
