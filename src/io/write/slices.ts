// Cuts a batch into slices of bounded size, so that a writer's memory depends on neither the width nor the count of rows.
import { type Batch, type Column, isValid, sliceColumn, withRows } from "../../runtime/columns/column.js";
import { gatherColumn } from "../../runtime/columns/gather.js";
import type { Value } from "../../runtime/types.js";

/** What a cell counts as, apart from its text or its elements. */
const CELL_BYTES = 16;

function sizeOf(value: Value): number {
  if (typeof value === "string") return value.length;
  let size = 0;
  if (Array.isArray(value)) for (const element of value) size += CELL_BYTES + sizeOf(element);
  return size;
}

/** Adds the size of each row's text or elements. */
function addSizes({ type, values, validity, text }: Column, sizes: Float64Array): void {
  if (text) {
    const spans = values as Int32Array;
    for (let row = 0; row < sizes.length; row++)
      if (isValid(validity, row)) sizes[row] += spans[2 * row + 1] - spans[2 * row];
  } else if (type.kind === "string" || type.kind === "array") {
    for (let row = 0; row < sizes.length; row++) if (isValid(validity, row)) sizes[row] += sizeOf(values[row]);
  }
}

/** Looks up the codes. The text of the entries is shared, not copied. */
function withoutDictionary(column: Column): Column {
  const { dictionary, values, validity } = column;
  if (!dictionary) return column;
  const codes = values instanceof Int32Array ? values : new Int32Array(values as ArrayLike<number>);
  const entries = gatherColumn(dictionary, codes);
  return withRows(entries, entries.values, validity);
}

function* slicesByText(batch: Batch, mostBytes: number, rowBytes: number): Generator<Batch> {
  const { length, columns } = batch;
  const sizes = new Float64Array(length).fill(rowBytes);
  for (const column of columns) addSizes(column, sizes);
  for (let start = 0; start < length; ) {
    const end = endOfSlice(sizes, start, mostBytes);
    yield { length: end - start, columns: columns.map((column) => sliceColumn(column, start, end)) };
    start = end;
  }
}

function endOfSlice(sizes: Float64Array, start: number, mostBytes: number): number {
  let size = sizes[start];
  let end = start + 1;
  while (end < sizes.length && size + sizes[end] <= mostBytes) size += sizes[end++];
  return end;
}

/**
 * The batch's rows as slices of about `mostBytes` at most, or of one row. No slice is empty or has a dictionary, and its
 * columns have exactly its rows. `extraRowBytes` is what the format adds to each row.
 */
export function* slices(batch: Batch, mostBytes: number, extraRowBytes = 0): Generator<Batch> {
  const rowBytes = CELL_BYTES * batch.columns.length + extraRowBytes;
  const mostRows = Math.ceil(mostBytes / rowBytes);
  for (let start = 0; start < batch.length; start += mostRows) {
    const end = Math.min(start + mostRows, batch.length);
    const columns = batch.columns.map((column) => withoutDictionary(sliceColumn(column, start, end)));
    yield* slicesByText({ length: end - start, columns }, mostBytes, rowBytes);
  }
}
