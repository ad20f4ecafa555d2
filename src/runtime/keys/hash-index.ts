import { BLOCK_ROWS } from "../kernels.js";
import { CACHED_GROUPS, type KeyTable } from "./key-table.js";
import { apart, passes } from "./passes.js";

/** One to one in either argument. */
function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x85ebca6b);
  return Math.imul(product ^ (product >>> 15), 0x9e3779b1);
}

function makeLoops() {
  const { pending, places, groups } = passes;
  /** Where the search for each key stopped. */
  const stops = new Int32Array(BLOCK_ROWS);
  const loops = apart({
    /** Mixes one word into the hashes, and tells whether any of those words is not 0. */
    mixWord(first: number, count: number): boolean {
      let bits = 0;
      for (let at = 0; at < count; at++) {
        bits |= pending[first + at];
        places[at] = mix(places[at], pending[first + at]);
      }
      return bits !== 0;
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

    /** Sets to -1 each group whose key differs from the pending one in this word. */
    verify(words: Int32Array, count: number, width: number, word: number, first: number): void {
      for (let at = 0; at < count; at++)
        if (groups[at] >= 0 && words[groups[at] * width + word] !== pending[first + at]) groups[at] = -1;
    },
  });
  return { stops, ...loops };
}

const loops = /* @__PURE__ */ makeLoops();

/** Finds the groups of a key table whose keys are too far apart for a directory, by open hashing. */
export class HashIndex {
  /** Pairs of group plus 1 and hash. A hash's high bits say where its search begins. */
  #entries = new Int32Array(0);
  /** Random, so that no input collides on purpose. Group numbers do not depend on it. */
  readonly #seed = (Math.random() * 2 ** 30) | 0;
  /** Until a key has a word that is not 0 after its first, equal hashes mean equal keys. */
  #isWide = false;

  get bytes(): number {
    return this.#entries.byteLength;
  }

  /** Whether the table can hold this many groups and stay at most two thirds full. */
  holds(count: number): boolean {
    return 3 * count <= this.#entries.length;
  }

  /** Makes room for `count` groups, and takes in the table's groups if it has none yet. */
  grow(table: KeyTable, count: number): void {
    const old = this.#entries;
    // A large table is costly to rebuild, so it grows fourfold. A fresh page that is read and then written faults twice.
    const entries = new Int32Array(2 ** (32 - Math.clz32((old.length >= 1 << 23 ? 6 : 3) * count))).fill(0);
    const shift = Math.clz32(entries.length) + 2;
    const place = (groupPlusOne: number, hash: number): void => {
      let entry = (hash >>> shift) << 1;
      while (entries[entry] !== 0) entry = (entry + 2) & (entries.length - 1);
      entries[entry] = groupPlusOne;
      entries[entry + 1] = hash;
    };
    this.#entries = entries;
    // Going through the old table in order writes the new one in order.
    for (let entry = 0; entry < old.length; entry += 2) if (old[entry] !== 0) place(old[entry], old[entry + 1]);
    const { width } = table.layout;
    for (let group = 0; old.length === 0 && group < table.count; group++) {
      let hash = this.#seed;
      for (let word = 0; word < width; word++) {
        const value = table.words[group * width + word];
        if (word > 0 && value !== 0) this.#isWide = true;
        hash = mix(hash, value);
      }
      place(group + 1, hash);
    }
  }

  find(table: KeyTable, count: number): void {
    const { pending, places, groups, spots } = passes;
    const { words } = table;
    const { width, blockRows } = table.layout;
    const entries = this.#entries;
    const shift = Math.clz32(entries.length) + 2;
    places.fill(this.#seed, 0, count);
    for (let word = 0; word < width; word++)
      if (loops.mixWord(word * blockRows, count) && word > 0) this.#isWide = true;
    if (table.count > CACHED_GROUPS / 4) {
      // A search seldom goes beyond the six entries from its first.
      for (let at = 0; at < count; at++) groups[at] = places[at] >>> shift;
      passes.touch(entries, count, 2, 10);
    }
    loops.probe(entries, count, shift);
    const compared = this.#isWide ? width : 0;
    if (compared > 0 && table.count > CACHED_GROUPS / 4) passes.touch(words, count, width, width - 1);
    for (let word = 0; word < compared; word++) loops.verify(words, count, width, word, word * blockRows);
    for (let next = 0, missed = passes.listMissing(count); next < missed; next++) {
      const at = spots[next];
      let entry = loops.stops[at];
      for (; entries[entry] !== 0; entry = (entry + 2) & (entries.length - 1)) {
        let word = entries[entry + 1] === places[at] ? 0 : -1;
        while (
          word >= 0 &&
          word < compared &&
          words[(entries[entry] - 1) * width + word] === pending[word * blockRows + at]
        )
          word++;
        if (word === compared) break;
      }
      entries[entry] ||= table.add(at);
      entries[entry + 1] = places[at];
      groups[at] = entries[entry] - 1;
    }
  }
}
