import type { Column } from "../columns/column.js";
import type { Value } from "../types.js";

/** For each row, the first row of a range around it and the row after the last. */
export interface Ranges {
  readonly starts: Int32Array;
  readonly ends: Int32Array;
}

/** All rows of a window, sorted by partition and then by its ORDER BY. */
export interface WindowContext {
  readonly length: number;
  readonly partitions: Ranges;
  /** Rows of one partition that ORDER BY does not tell apart. */
  readonly peers: Ranges;
  readonly frames: Ranges;
  readonly inputs: readonly Column[];
}

/** Gives the function of a row's result, which is called for each row in order. */
export type WindowAlgorithm = (context: WindowContext, ...constants: never[]) => (row: number) => Value;

/** The runs of sorted rows whose words are all equal. */
export function runsOf(words: readonly Int32Array[], rows: Int32Array): Ranges {
  const { length } = rows;
  const starts = new Int32Array(length);
  const ends = new Int32Array(length);
  for (const word of words)
    for (let at = 1; at < length; at++) if (word[rows[at]] !== word[rows[at - 1]]) starts[at] = at;
  for (let at = 1; at < length; at++) starts[at] ||= starts[at - 1];
  for (let at = length - 1; at >= 0; at--)
    ends[at] = at + 1 < length && starts[at + 1] === starts[at] ? ends[at + 1] : at + 1;
  return { starts, ends };
}
