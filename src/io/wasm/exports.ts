import type { TextExports } from "../text/fast-exports.js";
import type { ParquetExports } from "./parquet-exports.js";

/** What assembly/index.ts exports. Every argument is a count, or an offset into the instance's memory. */
export interface Exports extends ParquetExports, TextExports {
  heapStart(): number;

  spanExtent(spans: number, count: number, extent: number): void;
  measureLengths(text: number, spans: number, count: number, results: number): void;
  measureRanks(
    ...args: [text: number, spans: number, count: number, results: number, ...constants: [number, number, number]]
  ): void;
  measureLike(
    ...args: [text: number, spans: number, count: number, results: number, pattern: number, size: number, runs: number]
  ): void;
  internTexts(pool: number, text: number, spans: number, count: number, codes: number): number;
  rehashTexts(pool: number, cells: number, shift: number): void;
  encodeSnappy(input: number, length: number, output: number, table: number): number;
}
