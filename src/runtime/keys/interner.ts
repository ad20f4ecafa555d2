import type { Usage } from "../memory/budget.js";
import { checkHeap, NOTABLE_BYTES } from "../memory/heap.js";
import { addUsage, ELEMENT_BYTES, NO_USAGE, valueBytes } from "../memory/sizes.js";
import type { Value } from "../types.js";

/** Gives each distinct value of a key an id. Ids count from 1, and 0 stands for NULL. */
export interface Interner {
  /** The value's id, which is new if the value is. Values are equal if their `text` is. */
  idOf(text: string, value?: Value): number;
  usage(): Usage;
}

/** A `Map` stops at 2^24 entries, so a full one is set aside and another begun. */
const MAP_ENTRIES = 1 << 23;

/** Keeps the values on the heap. It serves arrays and wide decimals. Text goes to a `TextInterner`. */
export class ValueInterner implements Interner {
  /** Each at its id less 1. */
  readonly values: Value[] = [];
  #bytes = 0;
  #checkedBytes = 0;
  readonly #maps = [new Map<string, number>()];

  idOf(text: string, value: Value = text): number {
    for (const map of this.#maps) {
      const id = map.get(text);
      if (id) return id;
    }
    if (this.#maps[0].size === MAP_ENTRIES) this.#maps.unshift(new Map());
    this.values.push(value);
    this.#maps[0].set(text, this.values.length);
    this.#bytes += 3 * ELEMENT_BYTES + text.length + valueBytes(value);
    if (this.#bytes > this.#checkedBytes + NOTABLE_BYTES) {
      this.#checkedBytes = this.#bytes;
      checkHeap(this.#bytes);
    }
    return this.values.length;
  }

  usage(): Usage {
    return { bytes: this.#bytes, heapBytes: this.#bytes };
  }
}

/** A key without an interner leaves a hole in the list. */
export const internersUsage = (interners: readonly Interner[]): Usage =>
  interners.map((interner) => interner?.usage() ?? NO_USAGE).reduce(addUsage, NO_USAGE);
