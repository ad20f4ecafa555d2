// The operators on bigint values. Narrower types use JavaScript's own.
import type { Exact } from "../types.js";
import { exact, fromHalves, highHalf, lowHalf } from "../values/exact.js";

export const andBigint = (a: Exact, b: Exact): Exact => fromHalves(lowHalf(a) & lowHalf(b), highHalf(a) & highHalf(b));
export const orBigint = (a: Exact, b: Exact): Exact => fromHalves(lowHalf(a) | lowHalf(b), highHalf(a) | highHalf(b));
export const xorBigint = (a: Exact, b: Exact): Exact => fromHalves(lowHalf(a) ^ lowHalf(b), highHalf(a) ^ highHalf(b));

// As in Java, only the low six bits of a shift's count matter.

export function shiftLeftBigint(a: Exact, count: number): Exact {
  const bits = count & 63;
  if (typeof a === "number" && Number.isSafeInteger(a * 2 ** bits)) return a * 2 ** bits;
  return exact(BigInt.asIntN(64, BigInt(a) << BigInt(bits)));
}

export const shiftRightBigint = (a: Exact, count: number): Exact =>
  typeof a === "number" ? Math.floor(a / 2 ** (count & 63)) : exact(a >> BigInt(count & 63));

export const shiftRightUnsignedBigint = (a: Exact, count: number): Exact =>
  shiftRightBigint(a < 0 && (count & 63) !== 0 ? BigInt.asUintN(64, BigInt(a)) : a, count);
