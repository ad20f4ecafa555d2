// The contract between the steps and an engine. Generated code and the interpreter both supply these functions.
import type { Buffers, BufferValues } from "./aggregates/buffers.js";
import type { ColumnBuilder } from "./columns/builder.js";
import type { Column } from "./columns/column.js";
import type { KeyTable } from "./keys/key-table.js";

type Columns = readonly Column[];

/** The functions for one layout of columns, and the columns to call them with. */
export interface Specialized<Functions> {
  readonly columns: Columns;
  readonly functions: Functions;
}

export type Kernel<Functions> = (columns: Columns) => Specialized<Functions>;

/**
 * Rows are handed to an aggregate's functions this many at a time. The block form's results depend on it. Longer calls
 * make V8 optimise a loop while it runs, which gives slower code, and may keep that code for good.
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
  /** Writes the outputs of each row that passes the filter, and returns how many did. */
  project(columns: Columns, length: number, outputs: readonly ColumnBuilder[]): number;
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
  /** Lists the rows that pass the filter, leaves their keys in `passes.pending`, and returns how many there are. */
  collectKeys(columns: Columns, start: number, end: number, rows: Int32Array, keys: KeyTable): number;
}

/** The most rows that `FusedFunctions` load at a time. */
export const FUSED_ROWS = 8192;

/** An engine may leave out both functions. */
export interface FusedFunctions {
  /** Copies the rows from `start`, a multiple of 8, to `end` into arrays of the kernel's own. */
  load?(columns: Columns, start: number, end: number, keys: KeyTable): void;
  /**
   * Filters, finds groups and updates in one loop, on the directory and the numbers of `workbench()`. `from` and `to`
   * count from `start`. Returns `to`, or the first row whose key is not in the directory.
   */
  update?(columns: Columns, start: number, from: number, to: number, buffers: Buffers, keys: KeyTable): number;
}

export interface MergeFunctions {
  /** Merges the buffer `otherGroups[i]` of `other`, which holds later rows, into the buffer `groups[i]`, in order. */
  merge(buffers: Buffers, groups: Int32Array, other: BufferValues, otherGroups: Int32Array, count: number): void;
}

export interface EvaluateFunctions {
  /** Writes the results of the first `count` buffers to the outputs, from the row `first` on. */
  evaluate(buffers: Buffers, count: number, outputs: readonly ColumnBuilder[], first: number): void;
}
