import { BLOCK_ROWS } from "../kernels.js";

export const PENDING_WORDS = 65_536;

/** A function that V8 inlines loses its closure's constants, and V8 inlines no proxy. */
export const apart = <Loops extends object>(loops: Loops): Loops =>
  Object.fromEntries(Object.entries(loops).map(([name, loop]) => [name, new Proxy(loop, {})])) as Loops;

/**
 * The arrays through which every key table takes a block of keys, and the tight loops over them. V8 builds an array that
 * is a closure's constant into the machine code, which makes such a loop three times as fast.
 */
function makePasses() {
  const pending = new Int32Array(PENDING_WORDS);
  /** For each pending key, its cell in a directory or its hash. */
  const places = new Int32Array(BLOCK_ROWS);
  const groups = new Int32Array(BLOCK_ROWS);
  const spots = new Int32Array(2 * BLOCK_ROWS);
  const loops = apart({
    /** Adds one word's part of the cells. False if a word is out of range. */
    addCells(first: number, count: number, low: number, size: number, stride: number): boolean {
      for (let at = 0; at < count; at++) {
        const offset = (pending[first + at] - low) | 0;
        if (offset >>> 0 >= size >>> 0) return false;
        places[at] += Math.imul(offset, stride);
      }
      return true;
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

    /** Lists in `spots` the keys that have no group, and returns how many there are. */
    listMissing(count: number): number {
      let missed = 0;
      for (let at = 0; at < count; at++) {
        spots[missed] = at;
        missed += groups[at] >>> 31;
      }
      return missed;
    },
  });
  return { pending, places, groups, spots, ...loops };
}

export const passes: ReturnType<typeof makePasses> = /* @__PURE__ */ makePasses();
