// V8 builds the address and length of a typed array that is a closure's constant into the machine code. It checks and
// reloads any other array for each row, which doubles the time of a light loop. So the hot loops of grouping work in
// one set of arrays that never move: the **scratch memory**, which this file owns.
import { BLOCK_ROWS } from "../kernels.js";

/** The room for one block's keys, in words. With a very wide key, a block has fewer rows. */
export const KEY_WORDS = 65_536;

/** More of the scratch memory, or loops over it. It is made on first use, so a bundle holds only what it needs. */
export interface Part {
  reclaim?(): void;
}

/** The arrays are lent for a run, and `reclaim` at its end leaves nothing of the user's in them. */
export class Scratch {
  /** The keys of one block of rows: the first word of each, then the second word of each, and so on. */
  readonly keys = new Int32Array(KEY_WORDS);
  /** The rows of the block that pass the filter. */
  readonly rows = new Int32Array(BLOCK_ROWS);
  /** For each of the keys, where its group is in a table's buffers. */
  readonly groups = new Int32Array(BLOCK_ROWS);
  readonly hashes = new Int32Array(BLOCK_ROWS);
  /** The keys that a pass left to be dealt with one by one. */
  readonly misses = new Int32Array(BLOCK_ROWS);
  /** How much of `keys` has been used. */
  keyWords = 0;
  readonly #parts = new Map<unknown, Part>();

  part<Made extends object>(make: (scratch: Scratch) => Made): Made {
    if (!this.#parts.has(make)) this.#parts.set(make, make(this));
    return this.#parts.get(make) as Made;
  }

  /** Zeroes what was used. Safe except during a kernel's call: a run still under way moves to its bench again. */
  reclaim(): void {
    for (const part of this.#parts.values()) part.reclaim?.();
    this.keys.fill(0, 0, this.keyWords);
    this.keyWords = 0;
    for (const list of [this.rows, this.groups, this.hashes, this.misses]) list.fill(0);
  }
}

/** A function that V8 inlines loses its closure's constants, and V8 inlines no proxy. */
export function neverInlined<Loops extends Record<string, object>>(loops: Loops): Loops {
  for (const name in loops) loops[name] = new Proxy(loops[name], {});
  return loops;
}

let only: Scratch | undefined;

/** The thread's one scratch memory. A run gets it in its `Execution`. Generated code takes its constants from it. */
export function lendScratch(): Scratch {
  only ??= new Scratch();
  return only;
}
