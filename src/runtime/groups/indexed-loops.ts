import { neverInlined } from "../never-inlined.js";
import type { KeyBlock } from "./scratch.js";

/** The passes that take a block of keys to the rows of an indexed table. `first` is where a word of the keys starts. */
export const indexedLoops = ({ keys, groups, misses }: KeyBlock) =>
  neverInlined({
    /** Adds one key column's part of the row numbers. NULL comes after its range. False if a key is outside that. */
    addRows(first: number, count: number, low: number, size: number, stride: number, nulls: number, bit: number) {
      for (let at = 0; at < count; at++) {
        let offset = (keys[first + at] - low) | 0;
        if ((keys[nulls + at] & bit) !== 0) offset = size;
        else if (offset >>> 0 >= size >>> 0) return false;
        groups[at] += Math.imul(offset, stride);
      }
      return true;
    },

    /** Lists in `misses` the keys whose rows are unused, and so start with 0. Returns how many there are. */
    listUnused(numbers: Float64Array, count: number, width: number): number {
      let missed = 0;
      for (let at = 0; at < count; at++) {
        misses[missed] = at;
        missed += +(numbers[Math.imul(groups[at], width)] === 0);
      }
      return missed;
    },

    /** Replaces each row in `groups` by its ordinal. */
    readOrdinals(numbers: Float64Array, width: number, count: number): void {
      for (let at = 0; at < count; at++) groups[at] = numbers[Math.imul(groups[at], width)] - 1;
    },
  });
