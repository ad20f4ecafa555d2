// Finite State Entropy, section 4.1 of RFC 8878.
import { bitsAt, highestBit } from "./bits.js";

/** A state stands for `symbols[state]`. The next state is `bases[state]` plus a number of `widths[state]` bits. */
export interface FseTable {
  /** The first state has this many bits. */
  readonly accuracy: number;
  readonly symbols: Uint8Array;
  readonly widths: Uint8Array;
  readonly bases: Uint16Array;
}

/** `counts` holds each symbol's number of states. A count of -1 means one state, at the end of the table. */
export function buildFseTable(accuracy: number, counts: readonly number[]): FseTable {
  const size = 1 << accuracy;
  const [symbols, widths, bases] = [new Uint8Array(size), new Uint8Array(size), new Uint16Array(size)];
  let ordinary = size;
  for (const [symbol, count] of counts.entries()) if (count < 0) symbols[--ordinary] = symbol;
  const step = (size >> 1) + (size >> 3) + 3;
  let position = 0;
  for (const [symbol, count] of counts.entries()) {
    for (let index = 0; index < count; index++) {
      symbols[position] = symbol;
      do position = (position + step) & (size - 1);
      while (position >= ordinary);
    }
  }
  const next = counts.map(Math.abs);
  for (let state = 0; state < size; state++) {
    const rank = next[symbols[state]]++;
    widths[state] = accuracy - highestBit(rank);
    bases[state] = (rank << widths[state]) - size;
  }
  return { accuracy, symbols, widths, bases };
}

export function singleSymbolTable(symbol: number): FseTable {
  return { accuracy: 0, symbols: Uint8Array.of(symbol), widths: new Uint8Array(1), bases: new Uint16Array(1) };
}

/** The table that `bytes` begin by describing, and the length of that description. */
export function readFseTable(bytes: Uint8Array, maxAccuracy: number, symbolCount: number): [FseTable, number] {
  const accuracy = (bitsAt(bytes, 0) & 15) + 5;
  const counts: number[] = [];
  let position = 4;
  for (let missing = 1 << accuracy; missing > 0 && counts.length <= symbolCount; ) {
    // A value from 0 to `missing + 1`, of which the smallest take one bit less.
    const width = highestBit(missing + 1) + 1;
    const half = 1 << (width - 1);
    const shortValues = 2 * half - missing - 2;
    const bits = bitsAt(bytes, position) & (2 * half - 1);
    const isShort = bits % half < shortValues;
    const count = (isShort || bits < half ? bits % half : bits - shortValues) - 1;
    position += isShort ? width - 1 : width;
    counts.push(count);
    missing -= Math.abs(count);
    for (let hasZeros = count === 0; hasZeros && counts.length <= symbolCount; position += 2) {
      const zeros = bitsAt(bytes, position) & 3;
      for (let index = 0; index < zeros; index++) counts.push(0);
      hasZeros = zeros === 3;
    }
  }
  const length = (position + 7) >> 3;
  if (accuracy > maxAccuracy || counts.length > symbolCount || length > bytes.length) {
    throw new Error("a Zstandard block has a bad table");
  }
  return [buildFseTable(accuracy, counts), length];
}
