// V8 builds the address and length of a typed array that is a closure's constant into the machine code. It checks and
// reloads any other array for each row, which doubles the time of a light loop. So the hot loops of grouping work in one
// set of arrays that never move, and this file owns them.
import type { NumberArray } from "../columns/column.js";
import { BLOCK_ROWS, CHUNK_ROWS } from "../kernels.js";

/** The words of the keys that wait for their groups. A wide key takes fewer rows at a time. */
export const KEY_WORDS = 65_536;
/** How many numbers a table can keep in the scratch memory. */
export const TABLE_NUMBERS = 1 << 21;
/** The room for the copies of a chunk's columns. */
export const COPY_BYTES = 256 * CHUNK_ROWS;

/** How many tables of one aggregation can be in the scratch memory: its main one, and those of its first DISTINCT sets. */
export const BENCHES = 3;

/** Whatever has an array of numbers that can be moved. */
interface Tenant {
  numbers: Float64Array;
}

/** Room for the buffers of one table. */
export class Bench {
  /** It has room for one more row. */
  readonly numbers = new Float64Array(TABLE_NUMBERS + 1024);
  #tenant: { readonly holder: Tenant; readonly own: Float64Array } | undefined;

  /** Moves a table's numbers here, and those of any other back to their own array. */
  admit(holder: Tenant): void {
    this.evict();
    this.#tenant = { holder, own: holder.numbers };
    this.numbers.set(holder.numbers);
    holder.numbers = this.numbers;
  }

  evict(isNeeded = true): void {
    if (!this.#tenant) return;
    const { holder, own } = this.#tenant;
    const used = this.numbers.subarray(0, own.length);
    if (isNeeded) own.set(used);
    used.fill(0);
    holder.numbers = own;
    this.#tenant = undefined;
  }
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
  /** Takes what generated code reads only to bring it into the cache. */
  readonly touched = new Float64Array(1);
  /** How much of `keys` has been used. */
  keyWords = 0;
  readonly #copies = new Uint8Array(COPY_BYTES);
  /** Of each view of the copies, how many bytes have been used, by where it starts. */
  readonly #copied = new Map<number, number>();
  readonly #loops = new Map<unknown, object>();
  readonly #benches: Bench[] = [];

  /**
   * Loops that have these arrays as constants. Each does one thing to every key of a block, with no branch that depends on
   * memory, so that the cache misses of many keys overlap.
   */
  loops<Loops extends object>(make: (scratch: Scratch) => Loops): Loops {
    // A function that V8 inlines loses its closure's constants, and V8 inlines no proxy.
    if (!this.#loops.has(make))
      this.#loops.set(
        make,
        Object.fromEntries(Object.entries(make(this)).map(([name, loop]) => [name, new Proxy(loop, {})])),
      );
    return this.#loops.get(make) as Loops;
  }

  bench(index: number): Bench {
    this.#benches[index] ??= new Bench();
    return this.#benches[index];
  }

  /** An array for the copy of a column, which is good from `copy` until another kernel runs. */
  view<Values>(
    Type: new (buffer: ArrayBuffer, start: number, length: number) => Values,
    start: number,
    length: number,
  ) {
    return new Type(this.#copies.buffer, start, length);
  }

  copy(view: NumberArray, source: NumberArray, start: number, end: number): void {
    const part = source.subarray(start, end);
    view.set(part);
    const used = Math.max(this.#copied.get(view.byteOffset) ?? 0, part.length * view.BYTES_PER_ELEMENT);
    this.#copied.set(view.byteOffset, used);
  }

  /** For a table that will not be read again. */
  discard(holder: Tenant): void {
    for (const bench of this.#benches) if (holder.numbers === bench?.numbers) bench.evict(false);
  }

  /** Safe at any time but during a kernel's call: a run that is still under way moves in again. */
  reclaim(): void {
    for (const bench of this.#benches) bench?.evict();
    for (const [start, used] of this.#copied) this.#copies.fill(0, start, start + used);
    this.#copied.clear();
    const lists = [
      this.keys.subarray(0, this.keyWords),
      this.rows,
      this.groups,
      this.hashes,
      this.misses,
      this.touched,
    ];
    for (const list of lists) list.fill(0);
    this.keyWords = 0;
  }
}

let only: Scratch | undefined;

/** The thread's one scratch memory. A run gets it in its `Execution`, and generated code takes its constants from it. */
export function lendScratch(): Scratch {
  only ??= new Scratch();
  return only;
}
