// The contract between the steps and an engine. Generated code and the interpreter both supply these functions.
import type { Buffers, BufferValues } from "./aggregates/buffers.js";
import type { ColumnBuilder } from "./columns/builder.js";
import type { Column } from "./columns/column.js";
import type { Interner } from "./keys/interner.js";

type Columns = readonly Column[];

/** The functions for one layout of columns, and the columns to call them with. */
export interface Specialized<Functions> {
  readonly columns: Columns;
  readonly functions: Functions;
}

/** A hot loop. It takes a batch's columns, and gives the code for their layout. One that reads none is given `[]`. */
export type Kernel<Functions> = (columns: Columns) => Specialized<Functions>;

/**
 * A **block** is this many rows, which an aggregate's functions take in one call. Results of the block form (see
 * `UngroupedSpec`) depend on it. Longer calls make V8 optimise a loop while it runs, which gives slower code, and may
 * keep that code for good.
 */
export const BLOCK_ROWS = 512;

export interface RowFunctions {
  /** Copies cells into `outputs`, or leaves one to `readSlowly`. Returns `end`, or the first row that is no object. */
  readRows(
    rows: readonly unknown[],
    start: number,
    end: number,
    names: readonly string[],
    outputs: readonly ColumnBuilder[],
    readSlowly: (field: number, row: number) => void,
  ): number;
}

export interface ProjectFunctions {
  /**
   * Writes the outputs of each row that passes the filter, and returns how many did. A filter lists them in `rows`. It
   * stops after a row that leaves an output full.
   */
  project(columns: Columns, length: number, outputs: readonly ColumnBuilder[], rows: Int32Array): number;
}

export interface UngroupedFunctions {
  /** Returns false if the slots that have a block form could not use it, and so still need `updateByRow`. */
  update(columns: Columns, start: number, end: number, buffers: Buffers): boolean;
  updateByRow?(columns: Columns, start: number, end: number, buffers: Buffers): void;
}

export interface ListFunctions {
  /** Updates the buffer `groups[i]` with the row `rows[i]`, in order. */
  updateListed(columns: Columns, rows: Int32Array, groups: Int32Array, count: number, buffers: Buffers): void;
}

export interface GroupedFunctions extends ListFunctions {
  /** Leaves the rows that pass the filter, and their keys, in the scratch memory. Returns how many there are. */
  collectKeys(columns: Columns, start: number, end: number, interners: readonly Interner[]): number;
}

/** A **chunk** is the most rows that a fused loop takes in one call. */
export const CHUNK_ROWS = 8192;

/** The copies begin at the batch's row `first`. `from`, `to` and the returned row count from there. */
type CopyingLoop = (
  columns: Columns,
  first: number,
  from: number,
  to: number,
  interners: readonly Interner[],
) => number;

/**
 * The **fused loop**, which does the work of `GroupedFunctions` in one pass, on copies of its columns. An engine may
 * leave it out.
 */
export interface FusedFunctions {
  /** Copies the rows from `start`, a multiple of 8, to `end` into the scratch memory. */
  load?(columns: Columns, start: number, end: number, interners: readonly Interner[]): void;
  /**
   * Filters, finds groups and updates, in the table that is pinned for it (groups/pinned.ts). Returns `to`, or the first
   * row whose key is outside the table's ranges.
   */
  update?: CopyingLoop;
  /** Reads the rows of the table that `update` is about to, so that their cache misses overlap. */
  readAhead?: CopyingLoop;
}

export interface MergeFunctions {
  /** Merges the buffer `otherGroups[i]` of `other`, which holds later rows, into the buffer `groups[i]`, in order. */
  merge(buffers: Buffers, groups: Int32Array, other: BufferValues, otherGroups: Int32Array, count: number): void;
}

export interface EvaluateFunctions {
  /** Writes the results of the first `count` buffers to the outputs, from the row `first` on. */
  evaluate(buffers: BufferValues, count: number, outputs: readonly ColumnBuilder[], first: number): void;
}
