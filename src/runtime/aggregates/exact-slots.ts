// Slots whose values can outgrow a double.
import type { Exact } from "../types.js";
import { addExact, multiplyExact } from "../values/exact.js";
import type { BufferValues, Carry, SlotAccess } from "./buffers.js";

const HALF = 2 ** 32;

export function readExact({ numbers, wide }: BufferValues, index: number): Exact {
  return Math.abs(numbers[index]) <= Number.MAX_SAFE_INTEGER ? numbers[index] : (wide[index] as Exact);
}

export function writeExact({ numbers, wide }: BufferValues, index: number, value: Exact): void {
  if (typeof value === "bigint") wide[index] = value;
  numbers[index] = Number(value);
}

export function readTotal({ numbers, wide }: BufferValues, index: number): Exact {
  const carry = wide.length === 0 ? undefined : (wide[index] as Carry | undefined);
  return carry ? addExact(addExact(numbers[index], multiplyExact(carry[0], HALF)), carry[1]) : numbers[index];
}

export function writeTotal({ numbers, wide }: BufferValues, index: number, value: Exact): void {
  if (typeof value === "bigint" || wide[index] !== undefined)
    wide[index] = typeof value === "bigint" ? [0, value] : undefined;
  numbers[index] = typeof value === "bigint" ? 0 : value;
}

function carryAt({ wide }: BufferValues, index: number): Carry {
  wide[index] ??= [0, 0];
  return wide[index] as Carry;
}

/**
 * For an addend that would make a total's `part` in `numbers` inexact: adds both to `wide`. The caller then sets the
 * part to 0.
 */
export function spillTotal(values: BufferValues, index: number, part: number, addend: Exact): void {
  const carry = carryAt(values, index);
  carry[1] = addExact(carry[1], addExact(part, addend));
}

/** Adds `high` times 2^32 and `low` to a total, with no bigint, and returns its new part in doubles. */
export function addHalves(values: BufferValues, index: number, part: number, high: number, low: number): number {
  const carry = carryAt(values, index);
  const moved = Math.trunc(part / HALF);
  if (Math.abs(carry[0]) > 2 ** 51) {
    carry[1] = addExact(carry[1], multiplyExact(carry[0], HALF));
    carry[0] = 0;
  }
  carry[0] += high + moved;
  return part - moved * HALF + low;
}

/** `numbers` holds the nearest double. If that is not safe, the value is in `wide` at the same index. */
export const EXACT_SLOT: SlotAccess<Exact> = { read: readExact, write: writeExact };

/** The value is the sum of `numbers` and `wide` at one index, so that adding to it stays in doubles. */
export const TOTAL_SLOT: SlotAccess<Exact> = { read: readTotal, write: writeTotal };
