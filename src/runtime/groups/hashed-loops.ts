import { neverInlined } from "../never-inlined.js";
import type { HashedTable } from "./hashed-table.js";
import type { KeyBlock } from "./scratch.js";

/** Adds a word to a hash. With either argument fixed, no two values of the other collide. */
export function mixWord(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x85ebca6b);
  return Math.imul(product ^ (product >>> 15), 0x9e3779b1);
}

/** The passes that take a block of hashed keys to the rows of a table, sooner than a search for each would. */
export const hashedLoops = ({ keys, groups, hashes, misses }: KeyBlock) =>
  neverInlined({
    /** `first` is where a word of the block's keys starts. */
    hashWord(first: number, count: number): void {
      for (let at = 0; at < count; at++) hashes[at] = mixWord(hashes[at], keys[first + at]);
    },

    /** Reads where each search will begin, only to bring that into the cache. */
    touchIndex(index: Int32Array, count: number, shift: number): number {
      let bits = 0;
      for (let at = 0; at < count; at++) bits |= index[(hashes[at] >>> shift) << 1];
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

    /** JavaScript has no prefetch. Reading the two ends of each group's row stands in for it. */
    touchRows(words: Int32Array, count: number, stride: number): number {
      let bits = 0;
      for (let at = 0; at < count; at++) {
        const base = Math.imul(groups[at], stride);
        bits |= words[base] | words[(base + stride - 1) | 0];
      }
      return bits;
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
  });

/** Finds the groups that a hashed table has, and lists the other keys in `misses`. Undefined if it did not try. */
export function guessGroups(
  table: HashedTable,
  block: KeyBlock,
  index: Int32Array,
  words: Int32Array,
  count: number,
): number | undefined {
  const { layout, buffers, thresholds, isMostlyNew } = table;
  const { cachedBytes } = thresholds;
  const loops = block.loops(hashedLoops);
  const [stride, shift] = [2 * buffers.layout.width, Math.clz32(index.length) + 2];
  if (index.byteLength > cachedBytes) loops.touchIndex(index, count, shift);
  // Guessing gains nothing while nearly every key is new, and needs a first row.
  if (isMostlyNew) return undefined;
  loops.guess(index, count, shift);
  if (4 * table.count * stride > cachedBytes) loops.touchRows(words, count, stride);
  return loops.listMisses(words, count, stride, layout.width, layout.blockRows);
}
