import { BLOCK_ROWS } from "../kernels.js";

/** One to one in either argument. */
export function mixWord(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x85ebca6b);
  return Math.imul(product ^ (product >>> 15), 0x9e3779b1);
}

/**
 * The tight loops that take a block of keys to their groups. Each does one thing to every key, with no branch that
 * depends on memory, so that the cache misses of many keys overlap. `first` is where a word of the keys starts.
 */
export function keyLoops(keys: Int32Array, groups: Int32Array) {
  const hashes = new Int32Array(BLOCK_ROWS);
  const misses = new Int32Array(BLOCK_ROWS);
  const loops = {
    areZero(first: number, count: number): boolean {
      let bits = 0;
      for (let at = 0; at < count; at++) bits |= keys[first + at];
      return bits === 0;
    },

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

    hashWord(first: number, count: number): void {
      for (let at = 0; at < count; at++) hashes[at] = mixWord(hashes[at], keys[first + at]);
    },

    /** JavaScript has no prefetch. Reading where each search will begin stands in for it. */
    touchIndex(index: Int32Array, count: number, shift: number): number {
      let bits = 0;
      for (let at = 0; at < count; at++) bits |= index[(hashes[at] >>> shift) << 1];
      return bits;
    },

    /** Likewise for the two ends of each group's row. */
    touchRows(words: Int32Array, count: number, stride: number): number {
      let bits = 0;
      for (let at = 0; at < count; at++) {
        const base = Math.imul(groups[at], stride);
        bits |= words[base] | words[(base + stride - 1) | 0];
      }
      return bits;
    },

    /** Guesses each group: the first in the index with the same hash, or else 0. */
    guess(index: Int32Array, count: number, shift: number): void {
      const mask = index.length - 1;
      for (let at = 0; at < count; at++) {
        const hash = hashes[at];
        let cell = (hash >>> shift) << 1;
        while (index[cell + 1] !== hash && index[cell] !== 0) cell = (cell + 2) & mask;
        groups[at] = index[cell] - +(index[cell] !== 0);
      }
    },

    /** Lists in `misses` the keys that are not those of their guessed rows, and returns how many there are. */
    listMisses(words: Int32Array, count: number, stride: number, width: number, step: number): number {
      let missed = 0;
      for (let at = 0; at < count; at++) {
        const base = groups[at] * stride;
        let bits = words[base] ^ keys[at];
        for (let word = 1; word < width; word++) bits |= words[base + word] ^ keys[Math.imul(word, step) + at];
        misses[missed] = at;
        missed += +(bits !== 0);
      }
      return missed;
    },

    /** Lists in `misses` the keys whose rows start with 0, and returns how many there are. */
    listUnused(numbers: Float64Array, count: number, width: number): number {
      let missed = 0;
      for (let at = 0; at < count; at++) {
        misses[missed] = at;
        missed += +(numbers[groups[at] * width] === 0);
      }
      return missed;
    },

    wipe(keyWords: number): void {
      keys.fill(0, 0, keyWords);
      hashes.fill(0);
      misses.fill(0);
      groups.fill(0);
    },
  };
  // A function that V8 inlines loses its closure's constants, and V8 inlines no proxy.
  const apart = Object.entries(loops).map(([name, loop]) => [name, new Proxy(loop, {})]);
  return { hashes, misses, ...(Object.fromEntries(apart) as typeof loops) };
}

export type KeyLoops = ReturnType<typeof keyLoops>;
