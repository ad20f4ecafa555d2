import type { Buffers } from "../aggregates/buffers.js";

/**
 * Finds each key's row of slots. A group's **row** is where it is in `buffers`, and may change when the table is
 * replaced. Its **ordinal** counts the groups that appeared before it, and never changes.
 */
export interface GroupTable {
  readonly buffers: Buffers;
  readonly count: number;
  readonly bytes: number;
  /**
   * Finds or adds the first `count` keys of the scratch memory, and leaves their rows in its `groups`. False if this
   * table has no room for them, in which case it adds none.
   */
  find(count: number): boolean;
  /** Writes one word of each group's key, by ordinal, to every `step`th element of an array of zeros. */
  readWord(word: number, target: Int32Array, step: number): void;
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

  find(): boolean {
    return false;
  }

  readWord(): void {}

  inOrder(): Buffers {
    return this.buffers;
  }
}
