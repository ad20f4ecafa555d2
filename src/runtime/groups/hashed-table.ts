import type { Buffers } from "../aggregates/buffers.js";
import type { KeyLayout } from "../keys/layout.js";
import { guessGroups, hashedLoops, mixWord } from "./hashed-loops.js";
import type { KeyBlock } from "./scratch.js";
import type { GroupTable } from "./table.js";
import { readHeaderWord } from "./table.js";
import type { Thresholds } from "./thresholds.js";

/**
 * For keys that are far apart. Rows are in order of first appearance, and hold the key's words and then the slots, so
 * one cache miss serves both. An index of hashes leads to them by open addressing. Probing the rows themselves would
 * save a miss, but was slower at every size: half of the rows are then empty, and all move when the table grows.
 */
export class HashedTable implements GroupTable {
  count: number;
  readonly rows = undefined;
  /** Whether most of the last block's keys were new. */
  isMostlyNew = true;
  /** Pairs of a row plus 1 and its hash. A hash's high bits say where its search begins. */
  readonly #index: Int32Array;
  /** Random, so that no input collides on purpose. Rows do not depend on it. */
  readonly #seed: number;
  readonly #capacity: number;
  /** The buffers' numbers as words. */
  #words: Int32Array;

  /** Takes over the groups in `buffers`, and makes room for at least `more`. `smaller` is the table that had them. */
  constructor(
    readonly layout: KeyLayout,
    readonly buffers: Buffers,
    more: number,
    readonly thresholds: Thresholds,
    smaller?: GroupTable,
  ) {
    const wanted = Math.max(buffers.count + more, thresholds.firstGroups);
    // A small index is sparse, since a collision is a mispredicted branch.
    const cellsPerGroup = wanted < 1 << 15 ? 4 : 1.5;
    // A large one is costly to build, so it grows fourfold.
    const cells = 2 ** Math.ceil(Math.log2((wanted < 1 << 21 ? 1 : 2) * cellsPerGroup * wanted));
    this.#capacity = Math.floor(cells / cellsPerGroup);
    this.count = buffers.count;
    // `fill` writes each page of memory first. A fresh page that is read and then written faults twice.
    this.#index = new Int32Array(2 * cells).fill(0);
    this.#words = new Int32Array(buffers.numbers.buffer);
    this.#seed = smaller instanceof HashedTable ? smaller.#seed : (Math.random() * 2 ** 30) | 0;
    if (smaller instanceof HashedTable) {
      // Going through the old index in order writes the new one in order.
      const old = smaller.#index;
      for (let cell = 0; cell < old.length; cell += 2) if (old[cell] !== 0) this.#place(old[cell], old[cell + 1]);
    } else for (let row = 0; row < this.count; row++) this.#place(row + 1, this.#hashOf(row));
  }

  get bytes(): number {
    return this.#index.byteLength + 8 * this.count * this.buffers.layout.width;
  }

  insert(block: KeyBlock, count: number): Int32Array | undefined {
    const { groups, misses } = block;
    const before = this.count;
    if (before + count > this.#capacity) return undefined;
    this.buffers.reserve(before + count);
    if (this.#words.buffer !== this.buffers.numbers.buffer) this.#words = new Int32Array(this.buffers.numbers.buffer);

    this.#hashKeys(block, count);
    const missed = guessGroups(this, block, this.#index, this.#words, count);
    if (missed === undefined) for (let at = 0; at < count; at++) groups[at] = this.#findOne(block, at);
    else for (let next = 0; next < missed; next++) groups[misses[next]] = this.#findOne(block, misses[next]);
    this.isMostlyNew = this.count - before > count / 2;
    return groups;
  }

  /** The rows of the block's first `count` keys, with -1 for each that it lacks. */
  lookUp(block: KeyBlock, count: number): Int32Array {
    this.#hashKeys(block, count);
    block.loops(hashedLoops).touchIndex(this.#index, count, Math.clz32(this.#index.length) + 2);
    for (let at = 0; at < count; at++) block.groups[at] = this.#index[this.#cellOf(block, at)] - 1;
    return block.groups.subarray(0, count);
  }

  readWord(word: number, target: Int32Array, step: number): void {
    readHeaderWord(this.buffers, word, target, step);
  }

  inOrder(): Buffers {
    return this.buffers;
  }

  #hashKeys(block: KeyBlock, count: number): void {
    const { width, blockRows } = this.layout;
    block.hashes.fill(this.#seed, 0, count);
    for (let word = 0; word < width; word++) block.loops(hashedLoops).hashWord(word * blockRows, count);
  }

  /** The cell of the index that leads to one key of the block, or else the empty one where that belongs. */
  #cellOf({ keys, hashes }: KeyBlock, at: number): number {
    const { width, blockRows } = this.layout;
    const stride = 2 * this.buffers.layout.width;
    const index = this.#index;
    const words = this.#words;
    const hash = hashes[at];
    let cell = (hash >>> (Math.clz32(index.length) + 2)) << 1;
    for (; index[cell] !== 0; cell = (cell + 2) & (index.length - 1)) {
      if (index[cell + 1] !== hash) continue;
      const base = (index[cell] - 1) * stride;
      let word = 0;
      while (word < width && words[base + word] === keys[word * blockRows + at]) word++;
      if (word === width) break;
    }
    return cell;
  }

  /** The row of one key of the block, which is added if it is new. */
  #findOne(block: KeyBlock, at: number): number {
    const index = this.#index;
    const cell = this.#cellOf(block, at);
    if (index[cell] !== 0) return index[cell] - 1;
    const { keys, hashes } = block;
    const { width, blockRows } = this.layout;
    const stride = 2 * this.buffers.layout.width;
    const words = this.#words;
    const row = this.count++;
    for (let word = 0; word < width; word++) words[row * stride + word] = keys[word * blockRows + at];
    this.buffers.open(row);
    this.buffers.count = this.count;
    index[cell] = row + 1;
    index[cell + 1] = hashes[at];
    return row;
  }

  #place(rowPlusOne: number, hash: number): void {
    const index = this.#index;
    let cell = (hash >>> (Math.clz32(index.length) + 2)) << 1;
    while (index[cell] !== 0) cell = (cell + 2) & (index.length - 1);
    index[cell] = rowPlusOne;
    index[cell + 1] = hash;
  }

  #hashOf(row: number): number {
    const base = 2 * row * this.buffers.layout.width;
    let hash = this.#seed;
    for (let word = 0; word < this.layout.width; word++) hash = mixWord(hash, this.#words[base + word]);
    return hash;
  }
}
