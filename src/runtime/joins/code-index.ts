// Finds a code among those of the build side. Each distinct code has a **slot**, which is a small number.

import { BitmapIndex } from "./bitmap-index.js";
import { HashedIndex } from "./hashed-index.js";

/** The code of each row is its value less `base`. So a column of 32-bit keys serves as it is. */
export interface Codes {
  readonly values: Int32Array;
  readonly base: number;
}

export interface CodeIndex {
  /** Every slot is less than this. Some may be unused. */
  readonly slotCount: number;
  /** How many distinct codes it has. */
  readonly codeCount: number;
  readonly bytes: number;
  /** Returns how many of the codes it has. Lists their slots if those are wanted, and their rows unless it has all. */
  find(codes: Codes, rows: Int32Array, slots: Int32Array | undefined): number;
}

/** The bitmap is kept for being over twice as fast, on the joins in memory of docs/performance.md. */
export const codeIndex = (codes: Codes, range: number): CodeIndex =>
  range <= Math.min(2 ** 17 * (codes.values.length + 1), 2 ** 26 + 4 * codes.values.length)
    ? new BitmapIndex(codes, range)
    : new HashedIndex(codes);
