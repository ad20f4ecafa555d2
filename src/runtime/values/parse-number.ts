import type { Exact } from "../types.js";
import { divideHalfUp, exact, fitBits, fitDigits, multiplyExact, powerOfTen } from "./exact.js";

/** Drops what Spark drops before it parses: spaces and ASCII control characters. Java's own parsers keep DEL. */
export function trimmed(text: string, dropsDelete = true): string {
  const isBlank = (at: number): boolean => text.charCodeAt(at) <= 32 || (dropsDelete && text.charCodeAt(at) === 127);
  let start = 0;
  let end = text.length;
  while (start < end && isBlank(start)) start++;
  while (end > start && isBlank(end - 1)) end--;
  return text.slice(start, end);
}

export function parseBoolean(text: string): boolean | null {
  const word = trimmed(text);
  return /^(t|true|y|yes|1)$/i.test(word) ? true : /^(f|false|n|no|0)$/i.test(word) ? false : null;
}

/** With `dropFraction`, as outside ANSI mode, "1.9" is 1. */
export function parseInteger(text: string, bits: number, dropFraction: boolean): Exact | null {
  const match = /^([+-]?)(\d*)(\.\d*)?$/.exec(trimmed(text));
  if (!match || (match[3] ? !dropFraction : match[2] === "")) return null;
  const digits = match[2].replace(/^0+/, "");
  if (digits.length > 19) return null;
  const signed = `${match[1]}0${digits}`;
  return fitBits(digits.length < 16 ? Number(signed) + 0 : exact(BigInt(signed)), bits);
}

/** Takes Java's spellings, with their `d` and `f` suffixes and hexadecimal form. */
export function parseDouble(text: string): number | null {
  const word = trimmed(text, false);
  if (/^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?[df]?$/i.test(word)) return Number.parseFloat(word);
  if (/^[+-]?inf(inity)?$/i.test(word)) return word[0] === "-" ? -Infinity : Infinity;
  if (/^nan$/i.test(word) || /^[+-]NaN$/.test(word)) return Number.NaN;
  const hex = /^([+-]?)0x(?=\.?[\da-f])([\da-f]*)(?:\.([\da-f]*))?p([+-]?\d+)[df]?$/i.exec(word);
  if (!hex) return null;
  const [, sign, whole, fraction = "", exponent] = hex;
  const power = Math.min(Number(exponent) - 4 * fraction.length, 2000);
  // In two steps, since the power of two alone may be out of range.
  const half = Math.trunc(power / 2);
  return (sign === "-" ? -1 : 1) * Number(`0x${whole}${fraction}`) * 2 ** half * 2 ** (power - half);
}

/** A decimal numeral as `digits` × 10^-`scale`. `digits` has no leading zeros, so it is empty for 0. */
export interface Numeral {
  readonly negative: boolean;
  readonly digits: string;
  readonly scale: number;
}

export function parseNumeral(text: string): Numeral | null {
  const match = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i.exec(trimmed(text, false));
  if (!match) return null;
  const [, sign, whole, fraction = "", exponent = "0"] = match;
  if (Math.abs(Number(exponent)) >= 2 ** 31) return null;
  const digits = (whole + fraction).replace(/^0+/, "");
  return { negative: sign === "-", digits, scale: fraction.length - Number(exponent) };
}

/** The unscaled value, rounded half up, or null if it has more than `precision` digits. */
export function numeralToDecimal(numeral: Numeral, precision: number, scale: number): Exact | null {
  const kept = numeral.digits.length - numeral.scale + scale;
  if (numeral.digits === "" || kept < 0) return 0;
  if (kept > precision) return null;
  const head = numeral.digits.slice(0, kept + 1);
  const signed = numeral.negative ? `-${head}` : head;
  const value = head.length < 16 ? Number(signed) : exact(BigInt(signed));
  const isCut = head.length > kept;
  return fitDigits(isCut ? divideHalfUp(value, 10) : multiplyExact(value, powerOfTen(kept - head.length)), precision);
}

export function parseDecimal(text: string, precision: number, scale: number): Exact | null {
  const numeral = parseNumeral(text);
  return numeral && numeralToDecimal(numeral, precision, scale);
}

/** Rounded once. Going by way of a double is wrong only where that lies exactly between two floats. */
export function parseFloat32(text: string): number | null {
  const double = parseDouble(text);
  if (double === null) return null;
  const float = Math.fround(double);
  const other = 2 * double - float;
  if (float === double || !Number.isFinite(float) || Math.fround(other) !== other) return float;
  const numeral = parseNumeral(trimmed(text).replace(/[df]$/i, ""));
  if (!numeral) return float;
  // Compares the text exactly with the midpoint. Any midpoint of two floats is whole when multiplied by 2^150.
  const written = (BigInt(numeral.digits) * 10n ** BigInt(Math.max(-numeral.scale, 0))) << 150n;
  const middle = BigInt(Math.abs(double) * 2 ** 150) * 10n ** BigInt(Math.max(numeral.scale, 0));
  return written !== middle && written > middle === Math.abs(other) > Math.abs(float) ? other : float;
}
