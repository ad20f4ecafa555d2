import { Interner } from "./interner.js";
import type { KeyLayout } from "./layout.js";
import { mix, passes } from "./passes.js";

/** A directory may have this many cells however few groups there are, or else this many for each group. */
const SMALL_DIRECTORY = 1 << 16;
const CELLS_PER_GROUP = 16;
/** Beyond this many groups a table has left the near caches, and touching its cells ahead of use pays. */
export const CACHED_GROUPS = 1 << 17;

/** An array that holds at least `length` elements. It grows fourfold, since pages that are never touched cost nothing. */
export function grown<Values extends Int32Array | Float64Array>(values: Values, length: number): Values {
  if (length <= values.length) return values;
  const larger = new (values.constructor as new (length: number) => Values)(Math.max(length, 4 * values.length));
  larger.set(values);
  return larger;
}

/**
 * Numbers groups from 0 in order of first appearance. While the keys' ranges are compact a directory is indexed by the
 * key itself; otherwise there is an open hash table. Either holds the group plus 1, or 0 for none.
 */
export class KeyTable {
  readonly layout: KeyLayout;
  /** One for each key column; only those of interned columns are used. */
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

  /** Pairs of group and hash. A hash's high bits say where its search begins. */
  #entries = new Int32Array(0);
  /** Random, so that no input collides on purpose. Group numbers do not depend on it. */
  readonly #seed = (Math.random() * 2 ** 30) | 0;
  /** Until a key has a word that is not 0 after its first, equal hashes mean equal keys. */
  #isWide = false;

  constructor(layout: KeyLayout) {
    this.layout = layout;
    this.interners = layout.columns.map(() => new Interner());
    this.words = new Int32Array(256 * layout.width);
  }

  get bytes(): number {
    const own = 4 * (this.count * this.layout.width + this.cells / this.cellsPerWord + this.#entries.length);
    return this.interners.reduce((sum, { bytes }) => sum + bytes, own);
  }

  /** Finds or adds the first `count` keys of `passes.pending`, and leaves their groups in `passes.groups`. */
  find(count: number): void {
    if (count === 0) return;
    this.words = grown(this.words, (this.count + count) * this.layout.width);
    if (this.#findDirectly(count)) return;
    if (3 * (this.count + count) > this.#entries.length) this.#rebuild(count);
    if (!this.#findDirectly(count)) this.#findByHash(count);
  }

  protected add(at: number): number {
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

  #findByHash(count: number): void {
    const { pending, places, groups, spots, stops } = passes;
    const { words } = this;
    const { width, blockRows } = this.layout;
    const entries = this.#entries;
    const shift = Math.clz32(entries.length) + 2;
    places.fill(this.#seed, 0, count);
    for (let word = 0; word < width; word++)
      if (passes.mixWord(word * blockRows, count) && word > 0) this.#isWide = true;
    if (this.count > CACHED_GROUPS / 4) {
      // A search seldom goes beyond the six entries from its first.
      for (let at = 0; at < count; at++) groups[at] = places[at] >>> shift;
      passes.touch(entries, count, 2, 10);
    }
    passes.probe(entries, count, shift);
    const compared = this.#isWide ? width : 0;
    if (compared > 0 && this.count > CACHED_GROUPS / 4) passes.touch(words, count, width, width - 1);
    for (let word = 0; word < compared; word++) passes.verify(words, count, width, word, word * blockRows);
    for (let next = 0, missed = passes.listMissing(count); next < missed; next++) {
      const at = spots[next];
      let entry = stops[at];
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
      entries[entry] ||= this.add(at);
      entries[entry + 1] = places[at];
      groups[at] = entries[entry] - 1;
    }
  }

  /** Makes room for the pending keys: in a directory if one is now small enough, otherwise in a larger hash table. */
  #rebuild(pendingCount: number): void {
    const { words, lows, strides } = this;
    const { width } = this.layout;
    // A few groups often show that a directory would be too large.
    const cells =
      this.#planDirectory(pendingCount, this.cells > 0 ? this.count : Math.min(this.count, 1024)) &&
      this.#planDirectory(pendingCount, this.count);
    const old = this.#entries;
    const entries = new Int32Array(cells > 0 ? 0 : 2 ** Math.ceil(Math.log2(3 * (this.count + pendingCount) + 1)));
    // A fresh page that is first read and then written faults twice.
    entries.fill(0);
    const shift = Math.clz32(entries.length) + 2;
    const place = (groupPlusOne: number, hash: number): void => {
      let entry = (hash >>> shift) << 1;
      while (entries[entry] !== 0) entry = (entry + 2) & (entries.length - 1);
      entries[entry] = groupPlusOne;
      entries[entry + 1] = hash;
    };
    this.#entries = entries;
    this.cells = cells;
    this.directory = new Int32Array(Math.ceil(cells / this.cellsPerWord));
    if (cells === 0 && old.length > 0) {
      // Going through the old table in order writes the new one in order.
      for (let entry = 0; entry < old.length; entry += 2) if (old[entry] !== 0) place(old[entry], old[entry + 1]);
      return;
    }
    for (let group = 0; group < this.count; group++) {
      let at = cells > 0 ? 0 : this.#seed;
      for (let word = 0; word < width; word++) {
        const value = words[group * width + word];
        if (word > 0 && value !== 0) this.#isWide = true;
        at = cells > 0 ? at + (value - lows[word]) * strides[word] : mix(at, value);
      }
      if (cells > 0) this.mark(at, group);
      else place(group + 1, at);
    }
  }

  /** Sets ranges that cover every key, and returns the directory's size, or 0 if it would be too large. */
  #planDirectory(pendingCount: number, groupCount: number): number {
    const { lows, sizes, words } = this;
    const { width, columns, blockRows } = this.layout;
    const limit = Math.min(
      Math.max(SMALL_DIRECTORY, CELLS_PER_GROUP * this.cellsPerWord * (this.count + pendingCount)),
      2 ** 30,
    );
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
