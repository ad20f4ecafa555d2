// The work that is done on text without making strings. The runtime has all of it in JavaScript, and a file reader may
// offer the same in WebAssembly. A column's `spans` are a start and an end for each row.
import type { Column } from "../columns/column.js";

/** A number for each row of a text column. What it is in a NULL row is arbitrary. */
export type Measure =
  /** The count of code points. */
  | { readonly kind: "length" }
  /** 2i + 1 if the text is the constant i, and otherwise twice the count of lesser constants. They are sorted. */
  | { readonly kind: "rank"; readonly constants: Column }
  /** 1 if the text fits a LIKE pattern, and otherwise 0. */
  | { readonly kind: "like"; readonly pattern: Uint8Array };

/** In a pattern, the bytes that stand for `%` and `_`. UTF-8 has neither. */
export const ANY_BYTES = 255;
export const ONE_CHARACTER = 254;

/** Numbers distinct texts from 0, in order of arrival, and keeps their bytes. */
export interface TextPool {
  readonly size: number;
  readonly byteCount: number;
  /** Sets each of `codes` to the number of the span at the same position. */
  intern(bytes: Uint8Array, spans: Int32Array, codes: Int32Array): void;
  /** The texts so far. The column stays good as more arrive. */
  entries(): Column;
}

export interface FastText {
  /** False if it cannot be done here, as after the end of the scan. */
  measure(measure: Measure, bytes: Uint8Array, spans: Int32Array, results: Int32Array): boolean;
  /** Undefined if the host has no memory for it. */
  createPool(): TextPool | undefined;
}
