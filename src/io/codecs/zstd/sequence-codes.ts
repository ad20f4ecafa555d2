// The three codes of a sequence, with their tables from section 3.1.1.3.2 of RFC 8878.
import { buildFseTable, type FseTable } from "./fse.js";

/** A symbol stands for `baselines[symbol]` plus a number of `widths[symbol]` further bits. */
export interface SequenceCode {
  readonly widths: readonly number[];
  readonly baselines: readonly number[];
  readonly maxAccuracy: number;
  readonly predefined: FseTable;
}

const times = (count: number, value: number): number[] => Array.from({ length: count }, () => value);

function code(least: number, widths: readonly number[], maxAccuracy: number, predefined: FseTable): SequenceCode {
  const baselines = [least];
  for (const [symbol, width] of widths.slice(0, -1).entries()) baselines.push(baselines[symbol] + 2 ** width);
  return { widths, baselines, maxAccuracy, predefined };
}

export const LITERAL_LENGTH = code(
  0,
  [...times(16, 0), 1, 1, 1, 1, 2, 2, 3, 3, 4, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16],
  9,
  buildFseTable(6, [4, 3, ...times(11, 2), 1, 1, 1, ...times(9, 2), 3, 2, ...times(5, 1), ...times(4, -1)]),
);

export const OFFSET = code(
  1,
  Array.from({ length: 32 }, (_, symbol) => symbol),
  8,
  buildFseTable(5, [...times(6, 1), 2, 2, 2, ...times(15, 1), ...times(5, -1)]),
);

export const MATCH_LENGTH = code(
  3,
  [...times(32, 0), 1, 1, 1, 1, 2, 2, 3, 3, 4, 4, 5, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16],
  9,
  buildFseTable(6, [1, 4, 3, ...times(6, 2), ...times(37, 1), ...times(7, -1)]),
);
