import { BLOCK_ROWS } from "../kernels.js";

export const PENDING_WORDS = 65_536;

/**
 * The arrays through which every key table takes a block of keys, and the tight loops over them. V8 builds an array that
 * is a closure's constant into the machine code, which makes such a loop three times as fast.
 */
function makePasses() {
  const pending = new Int32Array(PENDING_WORDS);
  /** For each pending key, its cell in a directory or its hash. */
  const places = new Int32Array(BLOCK_ROWS);
  const groups = new Int32Array(BLOCK_ROWS);
  /** Where the search for each key stopped. */
  const stops = new Int32Array(BLOCK_ROWS);
  const spots = new Int32Array(2 * BLOCK_ROWS);
  const loops = {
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

    /** Sets each group from a directory. With no branch in the loop, its cache misses overlap. */
    lookUp(directory: Int32Array, count: number): void {
      for (let at = 0; at < count; at++) groups[at] = directory[places[at]] - 1;
    },

    /**
     * JavaScript has no prefetch. Reading the start of each group's row, and `reach` words further, stands in for it. The
     * fewer instructions stand between two reads, the more misses are under way at once.
     */
    touch(words: Int32Array, count: number, width: number, reach: number): number {
      const last = words.length - 1 - reach;
      for (let at = 0; at < count; at++) {
        spots[2 * at] = Math.max(Math.min(Math.imul(groups[at], width), last), 0);
        spots[2 * at + 1] = spots[2 * at] + reach;
      }
      let bits = 0;
      for (let at = 3; at < 2 * count; at += 4)
        bits |= words[spots[at - 3]] | words[spots[at - 2]] | words[spots[at - 1]] | words[spots[at]];
      return bits;
    },

    /** Sets each group to the first with the same hash in a table of pairs of group plus 1 and hash, or to -1. */
    probe(entries: Int32Array, count: number, shift: number): void {
      const mask = entries.length - 1;
      for (let at = 0; at < count; at++) {
        let entry = (places[at] >>> shift) << 1;
        while (entries[entry + 1] !== places[at] && entries[entry] !== 0) entry = (entry + 2) & mask;
        groups[at] = entries[entry] - 1;
        stops[at] = entry;
      }
    },

    /** Lists in `spots` the keys that have no group, and returns how many there are. */
    listMissing(count: number): number {
      let missed = 0;
      for (let at = 0; at < count; at++) {
        spots[missed] = at;
        missed += groups[at] >>> 31;
      }
      return missed;
    },

    /** Sets to -1 each group whose key differs from the pending one in this word. */
    verify(words: Int32Array, count: number, width: number, word: number, first: number): void {
      for (let at = 0; at < count; at++)
        if (groups[at] >= 0 && words[groups[at] * width + word] !== pending[first + at]) groups[at] = -1;
    },
  };
  // A function that V8 inlines loses those constants, and it inlines no proxy.
  const apart = Object.entries(loops).map(([name, loop]) => [name, new Proxy(loop, {})]);
  return { pending, places, groups, stops, spots, ...(Object.fromEntries(apart) as typeof loops) };
}

/** One to one in either argument. */
export function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x85ebca6b);
  return Math.imul(product ^ (product >>> 15), 0x9e3779b1);
}

export const passes: ReturnType<typeof makePasses> = /* @__PURE__ */ makePasses();
