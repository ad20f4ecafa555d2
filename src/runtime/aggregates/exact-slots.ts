// Slots whose values can outgrow a double.
import type { Exact } from "../types.js";
import { addExact } from "../values/exact.js";
import type { BufferValues, ExactAccess } from "./buffers.js";

export function readExact({ numbers, wide }: BufferValues, index: number): Exact {
  return Number.isNaN(numbers[index]) ? (wide[index] as Exact) : numbers[index];
}

export function writeExact({ numbers, wide }: BufferValues, index: number, value: Exact): void {
  if (typeof value === "bigint") wide[index] = value;
  numbers[index] = typeof value === "bigint" ? Number.NaN : value;
}

export function readTotal({ numbers, wide }: BufferValues, index: number): Exact {
  return wide.length === 0 ? numbers[index] : addExact(numbers[index], wide[index] ?? 0);
}

export function writeTotal({ numbers, wide }: BufferValues, index: number, value: Exact): void {
  if (typeof value === "bigint" || wide[index] !== undefined)
    wide[index] = typeof value === "bigint" ? value : undefined;
  numbers[index] = typeof value === "bigint" ? 0 : value;
}

/** Moves a total's part in doubles, and an addend that would make it inexact, to `wide`. The caller sets the part to 0. */
export function spillTotal({ wide }: BufferValues, index: number, part: number, addend: Exact): void {
  wide[index] = addExact(wide[index] ?? 0, addExact(part, addend));
}

/** The value is in `numbers`, or if that holds NaN, in `wide` at the same index. */
export const EXACT_SLOT: ExactAccess = { read: readExact, write: writeExact };

/** The value is the sum of `numbers` and `wide` at one index, so that adding to it stays in doubles. */
export const TOTAL_SLOT: ExactAccess = { read: readTotal, write: writeTotal };
