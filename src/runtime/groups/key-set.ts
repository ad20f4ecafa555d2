import type { Buffers } from "../aggregates/buffers.js";
import { grown } from "../columns/typed-arrays.js";
import { BLOCK_ROWS } from "../kernels.js";
import type { KeyLayout } from "../keys/layout.js";
import { neverInlined } from "../never-inlined.js";
import { mixWord } from "./hashed-loops.js";
import type { KeyBlock } from "./scratch.js";
import type { KeyList } from "./table.js";
import type { Thresholds } from "./thresholds.js";

/** A cell is this many words, and so is the widest key. */
export const SET_WORDS = 4;
const MOST_FILLED = 0.7;

/** Where the search for a key begins: at the high bits of its hash. */
const firstCell = (cells: Int32Array, seed: number, a: number, b: number, c: number, d: number): number =>
  (mixWord(mixWord(mixWord(mixWord(seed, a), b), c), d) >>> (Math.clz32(cells.length) + 3)) << 2;

const isEmpty = (cells: Int32Array, cell: number): boolean =>
  (cells[cell] | cells[cell + 1] | cells[cell + 2] | cells[cell + 3]) === 0;

/** Stores a key unless it is there, and says whether it did. A key of zeros looks empty, so it always seems new. */
function insert(cells: Int32Array, first: number, a: number, b: number, c: number, d: number): boolean {
  let cell = first;
  for (; !isEmpty(cells, cell); cell = (cell + SET_WORDS) & (cells.length - 1))
    if (((a ^ cells[cell]) | (b ^ cells[cell + 1]) | (c ^ cells[cell + 2]) | (d ^ cells[cell + 3])) === 0) return false;
  cells[cell] = a;
  cells[cell + 1] = b;
  cells[cell + 2] = c;
  cells[cell + 3] = d;
  return true;
}

/** A key of at most `SET_WORDS` words has blocks of this many rows. */
const STEP = BLOCK_ROWS;

const setLoops = ({ keys, hashes: firstCells, misses }: KeyBlock) =>
  neverInlined({
    locate(cells: Int32Array, seed: number, count: number): void {
      for (let at = 0; at < count; at++)
        firstCells[at] = firstCell(cells, seed, keys[at], keys[at + STEP], keys[at + 2 * STEP], keys[at + 3 * STEP]);
    },

    /** Reads where each search will begin, only to bring that into the cache. */
    touchCells(cells: Int32Array, count: number): number {
      let bits = 0;
      for (let at = 0; at < count; at++) bits |= cells[firstCells[at]];
      return bits;
    },

    /** Lists the keys that it stores in `misses`, and returns how many there are. */
    insertAll(cells: Int32Array, count: number): number {
      let added = 0;
      for (let at = 0; at < count; at++) {
        if (insert(cells, firstCells[at], keys[at], keys[at + STEP], keys[at + 2 * STEP], keys[at + 3 * STEP]))
          misses[added++] = at;
      }
      return added;
    },

    moveCells(old: Int32Array, start: number, end: number, cells: Int32Array, seed: number): void {
      for (let at = start; at < end; at += SET_WORDS) {
        if (isEmpty(old, at)) continue;
        const first = firstCell(cells, seed, old[at], old[at + 1], old[at + 2], old[at + 3]);
        insert(cells, first, old[at], old[at + 1], old[at + 2], old[at + 3]);
      }
    },

    copyMisses(list: Int32Array, end: number, first: number, count: number): void {
      for (let next = 0; next < count; next++) list[end + next] = keys[first + misses[next]];
    },
  });

/**
 * The table of a DISTINCT set whose keys are far apart. It has no slots, so nobody asks for a key's row, and the keys
 * can be the cells of the open addressing: one cache miss a key, where a `HashedTable` has two. It grows by itself.
 */
export class KeySet implements KeyList {
  count = 0;
  /** A cell of zeros is empty. */
  #cells = new Int32Array(0);
  #hasZeroKey = false;
  /** For each word of the keys: that word of each, in order of first appearance. */
  readonly #lists: Int32Array[];
  /** Random, so that no input collides on purpose. */
  readonly #seed = (Math.random() * 2 ** 30) | 0;

  /** Takes over the keys of `ordered`. */
  constructor(
    private readonly layout: KeyLayout,
    ordered: Buffers,
    block: KeyBlock,
    private readonly thresholds: Thresholds,
  ) {
    this.count = ordered.count;
    const words = new Int32Array(ordered.numbers.buffer);
    const cells = new Int32Array(SET_WORDS * this.count);
    this.#lists = Array.from({ length: layout.width }, (_, word) =>
      new Int32Array(this.count).map((_, row) => words[2 * row * ordered.layout.width + word]),
    );
    for (let row = 0; row < this.count; row++) {
      for (const [word, list] of this.#lists.entries()) cells[SET_WORDS * row + word] = list[row];
      this.#hasZeroKey ||= this.#lists.every((list) => list[row] === 0);
    }
    this.#rebuild(block, cells, this.count);
  }

  get bytes(): number {
    return this.#cells.byteLength + 4 * this.count * this.layout.width;
  }

  /** Adds those of the block's first `count` keys that are new. */
  add(block: KeyBlock, count: number): void {
    const { keys, misses } = block;
    const { width, blockRows } = this.layout;
    const loops = block.loops(setLoops);
    if (SET_WORDS * (this.count + count) > MOST_FILLED * this.#cells.length)
      this.#rebuild(block, this.#cells, this.count + count);
    keys.fill(0, width * blockRows, SET_WORDS * blockRows);
    loops.locate(this.#cells, this.#seed, count);
    if (this.#cells.byteLength > this.thresholds.cachedBytes) loops.touchCells(this.#cells, count);
    const listed = loops.insertAll(this.#cells, count);
    let added = 0;
    for (let next = 0; next < listed; next++) {
      const at = misses[next];
      const isZero = (keys[at] | keys[at + blockRows] | keys[at + 2 * blockRows] | keys[at + 3 * blockRows]) === 0;
      if (!isZero || !this.#hasZeroKey) misses[added++] = at;
      this.#hasZeroKey ||= isZero;
    }
    for (let word = 0; word < width; word++) {
      this.#lists[word] = grown(this.#lists[word], this.count + added);
      loops.copyMisses(this.#lists[word], this.count, word * blockRows, added);
    }
    this.count += added;
  }

  readWord(word: number, target: Int32Array, step: number): void {
    const list = this.#lists[word];
    if (step === 1) target.set(list.subarray(0, this.count));
    else for (let row = 0; row < this.count; row++) target[row * step] = list[row];
  }

  /** Going through the old cells in order writes the new ones in order. */
  #rebuild(block: KeyBlock, old: Int32Array, wanted: number): void {
    const capacity = Math.max(wanted, this.thresholds.firstGroups) * (wanted < 1 << 19 ? 3 : 1.5);
    // `fill` writes each page of memory first. A fresh page that is read and then written faults twice.
    const cells = new Int32Array(SET_WORDS * 2 ** Math.ceil(Math.log2(capacity))).fill(0);
    const { moveCells } = block.loops(setLoops);
    // In short calls, for the reason that `BLOCK_ROWS` gives.
    for (let start = 0; start < old.length; start += SET_WORDS * BLOCK_ROWS)
      moveCells(old, start, Math.min(start + SET_WORDS * BLOCK_ROWS, old.length), cells, this.#seed);
    this.#cells = cells;
  }
}
