import type { Buffers } from "../aggregates/buffers.js";
import type { KeyBlock } from "./scratch.js";

/** Distinct keys, in order of first appearance. A key's **ordinal** counts those before it, and never changes. */
export interface KeyList {
  readonly count: number;
  readonly bytes: number;
  /** Writes one word of each key, by ordinal, to every `step`th element of an array of zeros. */
  readWord(word: number, target: Int32Array, step: number): void;
}

/** Finds each key's row of slots. A group's **row** is where it is in `buffers`, and may change with the table. */
export interface GroupTable extends KeyList {
  readonly buffers: Buffers;
  /** The rows of the block's first `count` keys, of which it adds the new. Undefined, and adds none, if it has no room. */
  insert(block: KeyBlock, count: number): Int32Array | undefined;
  /** The row of each ordinal, unless the two are the same. Such a row starts with its ordinal plus 1. */
  readonly rows: Int32Array | undefined;
  /** The groups by ordinal, each row starting with the words of its key. Good until the table changes. */
  inOrder(): Buffers;
}

/** It has room for nothing, so the first keys choose the first real table. */
export class NoTable implements GroupTable {
  readonly count = 0;
  readonly bytes = 0;
  readonly rows = undefined;

  constructor(readonly buffers: Buffers) {}

  insert(): undefined {
    return undefined;
  }

  readWord(): void {}

  inOrder(): Buffers {
    return this.buffers;
  }
}

/** `readWord` for a table whose rows are in order, and begin with their keys. */
export function readHeaderWord(
  { numbers, layout, count }: Buffers,
  word: number,
  target: Int32Array,
  step: number,
): void {
  const words = new Int32Array(numbers.buffer);
  const stride = 2 * layout.width;
  for (let row = 0; row < count; row++) target[row * step] = words[row * stride + word];
}
