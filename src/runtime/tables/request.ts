// What a plan tells a table of its needs. A table may ignore all but `fields`: the plan's steps filter the rows again.

import type { Batch } from "../columns/column.js";
import type { Ordering } from "../sort/order.js";
import type { Field, Value } from "../types.js";
import type { Finding } from "../warnings.js";

export interface Progress {
  /** Bytes of a file, or rows of a table in memory. */
  readonly done: number;
  /** Undefined if the size of the input is not known. */
  readonly total: number | undefined;
}

/**
 * What a plan needs of a column:
 * - values: the rows' values.
 * - entries: only costly functions of it, which a dictionary lets the plan compute once for each entry.
 * - presence: only whether it is NULL.
 */
export type ColumnUse = "values" | "entries" | "presence";

/** A test of the column at this position, which no NULL passes. */
export interface Comparison {
  readonly column: number;
  /** What is tested, if not the value itself. It never decreases as the value grows. */
  readonly view?: ((value: Value) => Value) | undefined;
  /** `in` takes any number of values and `present` none. The others take one. */
  readonly test: "<" | "<=" | ">" | ">=" | "<>" | "in" | "starts with" | "present";
  readonly values: readonly Value[];
}

/** A condition that every row of the answer meets. One of the alternatives must hold, with all of its parts. */
export type Conjunct = Comparison | { readonly alternatives: readonly (readonly Conjunct[])[] };

/** A part of the filter that cannot fail, as code. */
export interface PushedFilter {
  /** The only columns of the batch that it reads. */
  readonly columns: readonly number[];
  /** The rows that pass. */
  select(batch: Batch): Int32Array;
}

/** Only the first `limit` rows in the order of a column are needed, and those tied with them. */
export interface TopRequest extends Ordering {
  readonly column: number;
  readonly limit: number;
}

/** By position among the fields. */
export interface ScanHints {
  readonly uses: readonly ColumnUse[];
  readonly conjuncts: readonly Conjunct[];
  /** With `top` they are the whole filter. */
  readonly filters: readonly PushedFilter[];
  readonly top: TopRequest | undefined;
}

/** For `explain --analyze`. A table adds to these. */
export type ScanCounts = Record<"files" | "row groups" | "pages" | "bytes", { read: number; skipped: number }>;

export interface ScanRequest extends ScanWatch {
  /** The columns to decode, in the order wanted, each in the type wanted: the detected one, or a declared one. */
  readonly fields: readonly Field[];
  readonly hints?: ScanHints | undefined;
}

/** How a run follows a scan, and stops it. */
export interface ScanWatch {
  readonly counts?: ScanCounts | undefined;
  /** Takes what the table finds suspect. */
  readonly findings?: Finding[] | undefined;
  readonly signal?: AbortSignal | undefined;
  readonly onProgress?: ((progress: Progress) => void) | undefined;
}
