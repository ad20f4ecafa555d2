import type { Buffers } from "../aggregates/buffers.js";
import { sequence } from "../columns/typed-arrays.js";
import type { KeyLayout } from "../keys/layout.js";
import type { KeyBlock } from "./scratch.js";
import type { GroupTable } from "./table.js";
import { readHeaderWord } from "./table.js";

/**
 * For keys that arrive in ascending order, as the ids and times of a sorted file do. A key is then the last one or a new
 * one, so no index is needed: on 1.5M keys that takes a third of a hashed table's time. Its rows are like that table's.
 */
export class SortedTable implements GroupTable {
  count: number;
  readonly rows = undefined;
  /** The words of a key, the most significant first. */
  readonly #order: Int32Array;

  private constructor(
    private readonly layout: KeyLayout,
    readonly buffers: Buffers,
  ) {
    this.count = buffers.count;
    const values = layout.columns.flatMap(({ word, form }) =>
      [...sequence(form.words)].map((part) => word + form.words - 1 - part),
    );
    this.#order = Int32Array.from(new Set([...values, ...sequence(layout.width)]));
  }

  /** Takes over the groups in `buffers`. Undefined unless their keys ascend. */
  static of(layout: KeyLayout, buffers: Buffers): SortedTable | undefined {
    const table = new SortedTable(layout, buffers);
    const words = new Int32Array(buffers.numbers.buffer);
    const stride = 2 * buffers.layout.width;
    for (let row = 1; row < buffers.count; row++)
      if (!isAfter(table.#order, words, row * stride, 1, words, (row - 1) * stride)) return undefined;
    return table;
  }

  get bytes(): number {
    return 8 * this.count * this.buffers.layout.width;
  }

  insert({ keys, groups }: KeyBlock, count: number): Int32Array | undefined {
    const { buffers } = this;
    const { width, blockRows } = this.layout;
    const stride = 2 * buffers.layout.width;
    const order = this.#order;
    buffers.reserve(this.count + count);
    const words = new Int32Array(buffers.numbers.buffer);
    // The new rows count only once the whole block has proved to be in order.
    let last = this.count - 1;
    for (let at = 0; at < count; at++) {
      let differences = last >> 31;
      for (let word = 0; word < width && last >= 0; word++)
        differences |= words[last * stride + word] ^ keys[word * blockRows + at];
      if (differences !== 0) {
        if (last >= 0 && !isAfter(order, keys, at, blockRows, words, last * stride)) return undefined;
        last++;
        for (let word = 0; word < width; word++) words[last * stride + word] = keys[word * blockRows + at];
      }
      groups[at] = last;
    }
    for (; this.count <= last; this.count++) buffers.open(this.count);
    buffers.count = this.count;
    return groups;
  }

  readWord(word: number, target: Int32Array, step: number): void {
    readHeaderWord(this.buffers, word, target, step);
  }

  inOrder(): Buffers {
    return this.buffers;
  }
}

/** Whether the key at `first`, whose words are `step` apart, comes after the one at `base` of the rows. */
function isAfter(
  order: Int32Array,
  keys: Int32Array,
  first: number,
  step: number,
  rows: Int32Array,
  base: number,
): boolean {
  for (let at = 0; at < order.length; at++) {
    const difference = keys[first + order[at] * step] - rows[base + order[at]];
    if (difference !== 0) return difference > 0;
  }
  return false;
}
