import { BLOCK_ROWS } from "../kernels.js";
import { PENDING_WORDS } from "./words.js";

/**
 * The arrays through which every key table takes a block of keys, and the tight loops over them. V8 builds an array that
 * is a closure's constant into the machine code, which makes such a loop three times as fast.
 */
function makePasses() {
  const pending = new Int32Array(PENDING_WORDS);
  /** For each pending key, its cell in a directory or its hash. */
  const places = new Int32Array(BLOCK_ROWS);
  const groups = new Int32Array(BLOCK_ROWS);
  return {
    pending,
    places,
    groups,

    /** Adds one word's part of the cells. False if a word is out of range. */
    addCells(first: number, count: number, low: number, size: number, stride: number): boolean {
      for (let at = 0; at < count; at++) {
        const offset = (pending[first + at] - low) | 0;
        if (offset >>> 0 >= size >>> 0) return false;
        places[at] += Math.imul(offset, stride);
      }
      return true;
    },

    /** Mixes one word into the hashes, and tells whether any of those words is not 0. */
    mixWord(first: number, count: number): boolean {
      let bits = 0;
      for (let at = 0; at < count; at++) {
        bits |= pending[first + at];
        places[at] = mix(places[at], pending[first + at]);
      }
      return bits !== 0;
    },

    /** Sets each group from a table that holds groups plus 1. With no branch in the loop, its cache misses overlap. */
    lookUp(table: Int32Array, count: number, shift: number, step: number): void {
      for (let at = 0; at < count; at++) groups[at] = table[(places[at] >>> shift) * step] - 1;
    },

    /** JavaScript has no prefetch. Reading both ends of each group's row stands in for it. */
    touch(rows: Int32Array | Float64Array, count: number, width: number): number {
      let sum = 0;
      for (let at = 0; at < count; at++) {
        const base = Math.imul(groups[at] & ~(groups[at] >> 31), width);
        sum += rows[base] + rows[(base + width - 1) | 0];
      }
      return sum;
    },
  };
}

/** One to one in either argument. */
export function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x85ebca6b);
  return Math.imul(product ^ (product >>> 15), 0x9e3779b1);
}

export const passes: ReturnType<typeof makePasses> = /* @__PURE__ */ makePasses();
