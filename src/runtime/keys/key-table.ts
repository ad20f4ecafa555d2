import { BLOCK_ROWS } from "../kernels.js";
import type { DataType } from "../types.js";
import { Interner } from "./interner.js";
import { type KeyLayout, keyLayout } from "./words.js";

/** A directory may have this many cells however few groups there are, or else this many for each group. */
const SMALL_DIRECTORY = 1 << 16;
const CELLS_PER_GROUP = 8;
/** Beyond this many entries a hash table has left the near caches, and touching its cells ahead of use pays. */
const CACHED_ENTRIES = 1 << 15;

/**
 * Numbers groups from 0 in order of first appearance. While the keys' ranges are compact a directory is indexed by the
 * key itself; otherwise there is an open hash table. Either holds the group plus 1, or 0 for none.
 */
export class KeyTable {
  readonly layout: KeyLayout;
  /** One for each key column; only those of interned columns are used. */
  readonly interners: readonly Interner[];
  /** The words of the keys to find next, row after row. */
  readonly pending: Int32Array;
  /** What `find` found. */
  readonly groups: Int32Array;
  /** The words of each group's key. */
  words: Int32Array;
  count = 0;

  /** Empty while the table hashes. A key's cell is the sum of `(word - low) * stride`; each term needs `word - low < size`. */
  directory = new Int32Array(0);
  readonly lows: Int32Array;
  readonly sizes: Int32Array;
  readonly strides: Int32Array;

  /** Pairs of hash and group. */
  #entries = new Int32Array(0);
  readonly #hashes: Int32Array;
  /** Random, so that no input collides on purpose. Group numbers do not depend on it. */
  readonly #seed = (Math.random() * 2 ** 31) | 0;

  constructor(types: readonly DataType[]) {
    this.layout = keyLayout(types);
    const { width } = this.layout;
    this.interners = types.map(() => new Interner());
    this.pending = new Int32Array(BLOCK_ROWS * width);
    this.groups = new Int32Array(BLOCK_ROWS);
    this.#hashes = new Int32Array(BLOCK_ROWS);
    this.words = new Int32Array(BLOCK_ROWS * width);
    this.lows = new Int32Array(width);
    this.sizes = new Int32Array(width);
    this.strides = new Int32Array(width);
  }

  get bytes(): number {
    const heap = this.interners.reduce((sum, interner) => sum + interner.bytes, 0);
    return heap + this.words.byteLength + this.directory.byteLength + this.#entries.byteLength;
  }

  /** Finds or adds the first `count` pending keys, and leaves their groups in `groups`. */
  find(count: number): void {
    if (count === 0) return;
    if ((this.count + count) * this.layout.width > this.words.length) {
      const grown = new Int32Array(2 * this.words.length);
      grown.set(this.words);
      this.words = grown;
    }
    if (this.directory.length > 0 && this.#findDirectly(count)) return;
    if (4 * (this.count + count) > this.#entries.length) this.#rebuild(count);
    if (this.directory.length > 0) this.#findDirectly(count);
    else this.#findByHash(count);
  }

  #add(at: number): number {
    const { words, pending } = this;
    const { width } = this.layout;
    for (let word = 0; word < width; word++) words[this.count * width + word] = pending[at * width + word];
    return ++this.count;
  }

  /** The directory cell of the key at `at`, or -1 if it lies outside. */
  #cellOf(keys: Int32Array, at: number): number {
    const { lows, sizes, strides } = this;
    const { width } = this.layout;
    let cell = 0;
    for (let word = 0; word < width; word++) {
      const offset = (keys[at * width + word] - lows[word]) | 0;
      if (offset < 0 || offset >= sizes[word]) return -1;
      cell = (cell + Math.imul(offset, strides[word])) | 0;
    }
    return cell;
  }

  #findDirectly(count: number): boolean {
    const { directory, pending, groups } = this;
    const cells = this.#hashes;
    for (let at = 0; at < count; at++) {
      const cell = this.#cellOf(pending, at);
      if (cell < 0) return false;
      cells[at] = cell;
    }
    // A loop without branches lets the cache misses overlap.
    for (let at = 0; at < count; at++) groups[at] = directory[cells[at]] - 1;
    for (let at = 0; at < count; at++) {
      if (groups[at] >= 0) continue;
      directory[cells[at]] ||= this.#add(at);
      groups[at] = directory[cells[at]] - 1;
    }
    return true;
  }

  #hashOf(keys: Int32Array, at: number): number {
    const { width } = this.layout;
    let hash = this.#seed;
    for (let word = 0; word < width; word++) {
      hash = Math.imul(hash ^ keys[at * width + word], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    hash = Math.imul(hash, 0x85ebca6b);
    return hash ^ (hash >>> 13);
  }

  #findByHash(count: number): void {
    const { words, pending, groups } = this;
    const [entries, hashes] = [this.#entries, this.#hashes];
    const { width } = this.layout;
    const mask = entries.length - 2;
    for (let at = 0; at < count; at++) hashes[at] = this.#hashOf(pending, at);
    if (entries.length > 2 * CACHED_ENTRIES) {
      // JavaScript has no prefetch. These loads stand in for it: nothing waits on them, so their misses overlap.
      for (let at = 0; at < count; at++) groups[at] = entries[((hashes[at] << 1) & mask) + 1];
      for (let at = 0; at < count; at++) groups[at] = words[Math.max(groups[at] - 1, 0) * width];
    }
    for (let at = 0; at < count; at++) {
      const hash = hashes[at];
      for (let entry = (hash << 1) & mask; ; entry = (entry + 2) & mask) {
        const group = entries[entry + 1] - 1;
        if (group < 0) {
          groups[at] = this.count;
          entries[entry] = hash;
          entries[entry + 1] = this.#add(at);
          break;
        }
        if (entries[entry] !== hash) continue;
        let word = 0;
        while (word < width && words[group * width + word] === pending[at * width + word]) word++;
        if (word === width) {
          groups[at] = group;
          break;
        }
      }
    }
  }

  /** Makes room for the pending keys: in a directory if one is now small enough, otherwise in a larger hash table. */
  #rebuild(pendingCount: number): void {
    const cells = this.#planDirectory(pendingCount);
    this.directory = new Int32Array(cells);
    if (cells > 0) {
      this.#entries = new Int32Array(0);
      for (let group = 0; group < this.count; group++) this.directory[this.#cellOf(this.words, group)] = group + 1;
      return;
    }
    const old = this.#entries;
    const entries = new Int32Array(4 * 2 ** Math.ceil(Math.log2(this.count + pendingCount)));
    const mask = entries.length - 2;
    const place = (hash: number, groupPlusOne: number): void => {
      let entry = (hash << 1) & mask;
      while (entries[entry + 1] !== 0) entry = (entry + 2) & mask;
      entries[entry] = hash;
      entries[entry + 1] = groupPlusOne;
    };
    // Going through the old table in order writes the new one nearly in order.
    for (let entry = 0; entry < old.length; entry += 2) if (old[entry + 1] !== 0) place(old[entry], old[entry + 1]);
    if (old.length === 0)
      for (let group = 0; group < this.count; group++) place(this.#hashOf(this.words, group), group + 1);
    this.#entries = entries;
  }

  /** Sets ranges that cover every key, and returns the directory's size, or 0 if it would be too large. */
  #planDirectory(pendingCount: number): number {
    const { width, columns } = this.layout;
    const limit = Math.min(Math.max(SMALL_DIRECTORY, CELLS_PER_GROUP * (this.count + pendingCount)), 2 ** 30);
    let cells = 1;
    for (let word = 0; word < width; word++) {
      // Generated code leaves out a high word or a NULL word that is 0 in its batch, so their ranges start at 0.
      const isFirstWord = columns.some((column) => column.word === word);
      let low = isFirstWord ? this.pending[word] : 0;
      let high = low;
      for (const [keys, count] of [
        [this.pending, pendingCount],
        [this.words, this.count],
      ] as const) {
        for (let at = word; at < count * width && (high - low) * cells < limit; at += width) {
          low = Math.min(low, keys[at]);
          high = Math.max(high, keys[at]);
        }
      }
      if (!isFirstWord && low < 0) return 0;
      // A range that has been outgrown gets room to spare, so that sorted keys rebuild only a few times.
      const spare = this.count > 0 && isFirstWord ? Math.floor((high - low) / 4) : 0;
      const below = low < this.lows[word] ? spare : 0;
      const above = high >= this.lows[word] + this.sizes[word] ? spare : 0;
      if (this.directory.length > 0) {
        low = Math.min(low, this.lows[word]);
        high = Math.max(high, this.lows[word] + this.sizes[word] - 1);
      }
      const size = high + above - (low - below) + 1;
      if (cells * size > limit || low - below < -(2 ** 31)) return 0;
      this.lows[word] = low - below;
      this.sizes[word] = size;
      this.strides[word] = cells;
      cells *= size;
    }
    return cells;
  }
}
