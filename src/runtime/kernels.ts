// The contract between the steps and an engine. Generated code and the interpreter both supply these functions.
import type { Buffers, BufferValues } from "./aggregates/buffers.js";
import type { ColumnBuilder } from "./columns/builder.js";
import type { Column } from "./columns/column.js";
import type { KeyTable } from "./keys/key-table.js";

type Columns = readonly Column[];

/** Gives the functions for the layout of these columns, and the columns to call them with. */
export type Kernel<Functions> = (columns: Columns) => { readonly columns: Columns; readonly functions: Functions };

/** Rows are handed to an aggregate's functions this many at a time. The block form's results depend on it. */
export const BLOCK_ROWS = 1024;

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

/** The most rows that `FusedFunctions` take at a time. */
export const FUSED_ROWS = 8192;

export interface FusedFunctions {
  /**
   * Filters, finds groups and updates in one loop, on the directory and the numbers of `workbench()`. Returns `end`, or
   * the first row whose key is not in the directory. An engine may leave it out.
   */
  update?(columns: Columns, start: number, end: number, buffers: Buffers, keys: KeyTable): number;
}

export interface MergeFunctions {
  /** Merges the buffer `otherGroups[i]` of `other`, which holds later rows, into the buffer `groups[i]`, in order. */
  merge(buffers: Buffers, groups: Int32Array, other: BufferValues, otherGroups: Int32Array, count: number): void;
}

export interface EvaluateFunctions {
  /** Writes the results of the first `count` buffers to the outputs, from the row `first` on. */
  evaluate(buffers: Buffers, count: number, outputs: readonly ColumnBuilder[], first: number): void;
}
