import { grown } from "../columns/typed-arrays.js";
import type { HashIndex } from "./hash-index.js";
import type { Interner } from "./interner.js";
import type { KeyLayout } from "./layout.js";
import { passes } from "./passes.js";

/** A directory may have this many cells however few groups there are, or else this many for each group. */
const SMALL_DIRECTORY = 1 << 16;
const CELLS_PER_GROUP = 16;
/** Beyond this many groups a table has left the near caches, and touching its cells ahead of use pays. */
export const CACHED_GROUPS = 1 << 17;

/**
 * Numbers groups from 0 in order of first appearance. While the keys' ranges are compact a directory is indexed by the
 * key itself; its cells hold the group plus 1, or 0 for none. Otherwise there is a hash index.
 */
export class KeyTable {
  readonly layout: KeyLayout;
  /** By key column. Only the interned ones have one. */
  readonly interners: readonly Interner[];
  /** The words of each group's key, group after group. */
  words: Int32Array;
  count = 0;

  /** A key's cell is the sum of `(word - low) * stride`, and each `word - low` is less than its size. */
  directory: Int32Array = new Int32Array(0);
  /** 0 while the table hashes. */
  cells = 0;
  readonly lows: number[] = [0];
  readonly sizes: number[] = [0];
  readonly strides: number[] = [0];

  protected cellsPerWord = 1;

  #hashIndex: HashIndex | undefined;

  constructor(layout: KeyLayout) {
    this.layout = layout;
    this.interners = layout.columns.map(({ form }) => (form.Interner && new form.Interner()) as Interner);
    this.words = new Int32Array(256 * layout.width);
  }

  get bytes(): number {
    const own = 4 * (this.count * this.layout.width + this.cells / this.cellsPerWord);
    return [...this.interners, this.#hashIndex].reduce((sum, part) => sum + (part?.bytes ?? 0), own);
  }

  /** Finds or adds the first `count` keys of `passes.pending`, and leaves their groups in `passes.groups`. */
  find(count: number): void {
    if (count === 0) return;
    this.words = grown(this.words, (this.count + count) * this.layout.width);
    if (this.#findDirectly(count)) return;
    if (!this.#hashIndex?.holds(this.count + count)) this.#rebuild(count);
    if (!this.#findDirectly(count)) this.#hashIndex?.find(this, count);
  }

  /** Adds the pending key at `at`, and returns its group plus 1. */
  add(at: number): number {
    const { width, blockRows } = this.layout;
    const { words } = this;
    const { pending } = passes;
    for (let word = 0, to = this.count * width; word < width; word++) words[to + word] = pending[word * blockRows + at];
    return ++this.count;
  }

  #findDirectly(count: number): boolean {
    const { places } = passes;
    const { lows, sizes, strides } = this;
    const { width, blockRows } = this.layout;
    if (this.cells === 0) return false;
    places.fill(0, 0, count);
    for (let word = 0; word < width; word++)
      if (!passes.addCells(word * blockRows, count, lows[word], sizes[word], strides[word])) return false;
    this.findCells(count);
    return true;
  }

  /** Finds or adds the pending keys, whose cells are in `passes.places`. */
  protected findCells(count: number): void {
    const { places, groups, spots } = passes;
    const { directory } = this;
    passes.lookUp(directory, count);
    for (let next = 0, missed = passes.listMissing(count); next < missed; next++) {
      const at = spots[next];
      directory[places[at]] ||= this.add(at);
      groups[at] = directory[places[at]] - 1;
    }
  }

  protected mark(cell: number, group: number): void {
    this.directory[cell] = group + 1;
  }

  /** Makes room for the pending keys: in a directory if one is now small enough, otherwise in the hash index. */
  #rebuild(pendingCount: number): void {
    const { words, lows, strides, count } = this;
    const { width, HashIndex } = this.layout;
    // A few groups often show that a directory would be too large.
    this.cells =
      this.#planDirectory(pendingCount, this.cells > 0 ? count : Math.min(count, 1024)) &&
      this.#planDirectory(pendingCount, count);
    this.directory = new Int32Array(Math.ceil(this.cells / this.cellsPerWord));
    this.#hashIndex = this.cells > 0 ? undefined : (this.#hashIndex ?? (HashIndex && new HashIndex()));
    this.#hashIndex?.grow(this, count + pendingCount);
    for (let group = 0; this.cells > 0 && group < count; group++) {
      let cell = 0;
      for (let word = 0; word < width; word++) cell += (words[group * width + word] - lows[word]) * strides[word];
      this.mark(cell, group);
    }
  }

  /** Sets ranges that cover every key, and returns the directory's size, or 0 if it would be too large. */
  #planDirectory(pendingCount: number, groupCount: number): number {
    const { lows, sizes, words } = this;
    const { width, columns, blockRows, HashIndex } = this.layout;
    const worthwhile = Math.max(SMALL_DIRECTORY, CELLS_PER_GROUP * this.cellsPerWord * (this.count + pendingCount));
    const limit = Math.min(HashIndex ? worthwhile : Infinity, 2 ** 30);
    let cells = 1;
    for (let word = 0; word < width; word++) {
      // Generated code leaves out a high word or a NULL word that is 0 in its batch, so their ranges start at 0.
      const isFirstWord = columns.some((column) => column.word === word);
      const pending = passes.pending.subarray(word * blockRows, word * blockRows + pendingCount);
      let low = Math.min(...pending, isFirstWord ? Infinity : 0);
      let high = Math.max(...pending);
      for (let at = word; at < groupCount * width && (high - low) * cells < limit; at += width) {
        low = Math.min(low, words[at]);
        high = Math.max(high, words[at]);
      }
      if (this.cells > 0 && isFirstWord) {
        // A range that has been outgrown gets room to spare, so that sorted keys rebuild only a few times.
        const spare = Math.floor((high - low) / 4);
        const oldHigh = lows[word] + sizes[word] - 1;
        low = low < lows[word] ? low - spare : lows[word];
        high = high > oldHigh ? high + spare : oldHigh;
      }
      lows[word] = low | 0;
      sizes[word] = (high - low + 1) | 0;
      this.strides[word] = cells | 0;
      cells *= high - low + 1;
      if (cells > limit || low < (isFirstWord ? -(2 ** 31) : 0) || high >= 2 ** 31) return 0;
    }
    return cells;
  }
}
