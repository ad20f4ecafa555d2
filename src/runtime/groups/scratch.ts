// V8 builds the address and length of a typed array that is a closure's constant into the machine code. It checks and
// reloads any other array for each row, which doubles the time of a light loop. So the hot loops of grouping work in
// one set of arrays that never move: the **scratch memory**. Only this folder and generated code touch it.
import { BLOCK_ROWS } from "../kernels.js";
import type { KeyLayout } from "../keys/layout.js";
import { ColumnCopies } from "./copies.js";
import { PinnedTable } from "./pinned.js";

/** The room for one block's keys, in words. With a very wide key, a block has fewer rows. */
export const KEY_WORDS = 65_536;

/** The keys of a block of rows, on their way into a table, and the lists that the passes make of them. */
export class KeyBlock {
  /** The first word of each key, then the second word of each, and so on. */
  readonly keys = new Int32Array(KEY_WORDS);
  /** The rows of the block that pass the filter. */
  readonly rows = new Int32Array(BLOCK_ROWS);
  /** For each of the keys, where its group is in a table's buffers. */
  readonly groups = new Int32Array(BLOCK_ROWS);
  readonly hashes = new Int32Array(BLOCK_ROWS);
  /** The keys that a pass left to be dealt with one by one. */
  readonly misses = new Int32Array(BLOCK_ROWS);
  #usedWords = 0;
  readonly #loops = new Map<unknown, object>();

  /** Says that keys of this layout are about to be written. */
  reserve({ width, blockRows }: KeyLayout): this {
    this.#usedWords = Math.max(this.#usedWords, width * blockRows);
    return this;
  }

  /** Loops that have the block's arrays as their constants. They are made once. */
  loops<Loops extends object>(make: (block: KeyBlock) => Loops): Loops {
    if (!this.#loops.has(make)) this.#loops.set(make, make(this));
    return this.#loops.get(make) as Loops;
  }

  clear(): void {
    this.keys.fill(0, 0, this.#usedWords);
    this.#usedWords = 0;
    for (const list of [this.rows, this.groups, this.hashes, this.misses]) list.fill(0);
  }
}

/** The arrays are lent for a run, and `reclaim` at its end leaves nothing of the user's in them. */
export class Scratch {
  readonly block = new KeyBlock();
  // These are large, so they are made on first use.
  readonly #pinned: PinnedTable[] = [];
  #copies: ColumnCopies | undefined;

  pinned(index: number): PinnedTable {
    this.#pinned[index] ??= new PinnedTable();
    return this.#pinned[index];
  }

  get copies(): ColumnCopies {
    this.#copies ??= new ColumnCopies();
    return this.#copies;
  }

  /** Zeroes what was used. Safe except during a kernel's call: a run that is still under way pins its table again. */
  reclaim(): void {
    for (const table of this.#pinned) table?.unpin();
    this.#copies?.clear();
    this.block.clear();
  }
}

let only: Scratch | undefined;

/** The thread's one scratch memory. */
export function lendScratch(): Scratch {
  only ??= new Scratch();
  return only;
}

// Generated code takes its constants from these.
export const keyBlock = (): KeyBlock => lendScratch().block;
export const pinnedTable = (index: number): PinnedTable => lendScratch().pinned(index);
export const columnCopies = (): ColumnCopies => lendScratch().copies;
