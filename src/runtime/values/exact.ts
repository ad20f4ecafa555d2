import type { Exact } from "../types.js";

const MAX_SAFE = 9007199254740991;
const HALF = 4294967296;

/** The one form of an integer: a number if it is safe. */
export const exact = (value: bigint): Exact => (value >= -MAX_SAFE && value <= MAX_SAFE ? Number(value) : value);

export function addExact(a: Exact, b: Exact): Exact {
  if (typeof a === "number" && typeof b === "number" && Math.abs(a + b) <= MAX_SAFE) return a + b;
  return exact(BigInt(a) + BigInt(b));
}

export function subtractExact(a: Exact, b: Exact): Exact {
  if (typeof a === "number" && typeof b === "number" && Math.abs(a - b) <= MAX_SAFE) return a - b;
  return exact(BigInt(a) - BigInt(b));
}

export function multiplyExact(a: Exact, b: Exact): Exact {
  // Adding 0 turns -0 into 0.
  if (typeof a === "number" && typeof b === "number" && Math.abs(a * b) <= MAX_SAFE) return a * b + 0;
  return exact(BigInt(a) * BigInt(b));
}

/** Takes the sign of `a`. `b` is not 0. */
export function remainderExact(a: Exact, b: Exact): Exact {
  return typeof a === "number" && typeof b === "number" ? (a % b) + 0 : exact(BigInt(a) % BigInt(b));
}

/** `remainderExact` of `high` times 2^32 plus `low`, by a divisor from 1 to 2^20. */
export function halvesRemainder(high: number, low: number, divisor: number): number {
  const folded = (high - Math.floor(high / divisor) * divisor) * HALF + low;
  const rest = folded - Math.floor(folded / divisor) * divisor;
  return high < 0 && rest > 0 ? rest - divisor : rest;
}

/** Rounds towards zero. `b` is not 0. The quotient of two safe integers never rounds across a whole number. */
export function quotientExact(a: Exact, b: Exact): Exact {
  return typeof a === "number" && typeof b === "number" ? Math.trunc(a / b) + 0 : exact(BigInt(a) / BigInt(b));
}

/** Null if there is a remainder. */
export const evenQuotient = (a: Exact, b: Exact): Exact | null =>
  remainderExact(a, b) === 0 ? quotientExact(a, b) : null;

/** Rounds down. `b` is positive. */
export function floorDivide(a: Exact, b: Exact): Exact {
  if (typeof a === "number" && typeof b === "number") return Math.floor(a / b);
  const quotient = quotientExact(a, b);
  return remainderExact(a, b) < 0 ? subtractExact(quotient, 1) : quotient;
}

/** Rounds halves away from zero. `b` is not 0. */
export function divideHalfUp(a: Exact, b: Exact): Exact {
  const quotient = quotientExact(a, b);
  const twiceRest = multiplyExact(remainderExact(a, b), 2);
  if ((twiceRest < 0 ? -twiceRest : twiceRest) < (b < 0 ? -b : b)) return quotient;
  return addExact(quotient, a < 0 === b < 0 ? 1 : -1);
}

const POWERS_OF_TEN: Exact[] = [];

export function powerOfTen(exponent: number): Exact {
  POWERS_OF_TEN[exponent] ??= exact(10n ** BigInt(exponent));
  return POWERS_OF_TEN[exponent];
}

/** The value if a signed integer of `bits` bits holds it, otherwise null. */
export function fitBits(value: Exact, bits: number): Exact | null {
  if (bits === 64) return typeof value === "number" || BigInt.asIntN(64, value) === value ? value : null;
  if (typeof value !== "number") return null;
  const wrapped = (value << (32 - bits)) >> (32 - bits);
  return wrapped === value ? wrapped : null;
}

/** The low `bits` bits as a signed integer: Java's overflow. */
export function wrapBits(value: Exact, bits: number): Exact {
  if (typeof value === "bigint") return exact(BigInt.asIntN(bits, value));
  return bits === 64 ? value : (value << (32 - bits)) >> (32 - bits);
}

/** The value if it has at most `digits` digits, otherwise null. */
export function fitDigits(value: Exact, digits: number): Exact | null {
  if (typeof value === "number" && digits > 15) return value;
  return (value < 0 ? -value : value) < powerOfTen(digits) ? value : null;
}

/** The 64-bit integer with these two's-complement halves. */
export function fromHalves(low: number, high: number): Exact {
  const value = high * HALF + (low >>> 0);
  return Math.abs(value) <= MAX_SAFE ? value : (BigInt(high) << 32n) + BigInt(low >>> 0);
}

export const lowHalf = (value: Exact): number =>
  typeof value === "number" ? value | 0 : Number(BigInt.asIntN(32, value));

export const highHalf = (value: Exact): number =>
  typeof value === "number" ? Math.floor(value / HALF) : Number(BigInt.asIntN(32, value >> 32n));
