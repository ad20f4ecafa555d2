import type { Codec } from "../codec.js";
import { type Batch, sliceBatch } from "../columns/column.js";
import { SinterError } from "../errors.js";
import type { Kernel, RowFunctions } from "../kernels.js";
import type { Result } from "../results/result.js";
import { type Field, isObject } from "../types.js";
import { type ArrowTable, arrowBatches, isArrowTable } from "./arrow.js";
import { BATCH_ROWS, conform, invalidTable, requireColumn } from "./cells.js";
import { type ColumnsInput, columnBatches, isColumnInput } from "./columns.js";
import { rowBatches } from "./rows.js";
import type { StreamingTable } from "./streaming.js";

/** A DataFrame. It has the shape of a result, and runs when its rows are read. */
interface Frame {
  toResult(): Result<object>;
}

/** Rows in memory: an array of objects, an object of columns, an Arrow table, a result or a DataFrame. */
export type TableBatch = readonly object[] | ColumnsInput | ArrowTable | Result<object> | Frame;
export type Table = TableBatch | Iterable<TableBatch>;
export type AsyncTable = Table | AsyncIterable<TableBatch> | StreamingTable;

/** By shape, since a bundled module has a copy of the class. */
export const isResult = (input: unknown): input is Result<object> =>
  typeof (input as Result | null)?.toText === "function";

function looksLikeBatch(first: unknown): boolean {
  if (Array.isArray(first)) return first.length === 0 || isObject(first[0]);
  if (isResult(first) || isArrowTable(first)) return true;
  const cells = isObject(first) ? Object.values(first) : [];
  return cells.length > 0 && cells.every(isColumnInput);
}

/** Whether the table is a sequence of batches, as against one batch. */
export function isSequence(table: unknown): table is Iterable<unknown> {
  if (Array.isArray(table)) return looksLikeBatch(table[0]);
  return isObject(table) && Symbol.iterator in table && !isArrowTable(table) && !ArrayBuffer.isView(table);
}

/** For an iterator of which some batches were taken to find its columns: those batches, and then the rest. */
export const replays = /* @__PURE__ */ new WeakMap<object, Iterable<unknown>>();

export const partsOfTable = (table: unknown): Iterable<unknown> =>
  isSequence(table) ? (replays.get(table) ?? table) : [table];

/** By shape, as `isResult` is. */
export const isStreamingTable = (table: unknown): table is StreamingTable =>
  typeof (table as StreamingTable | null)?.feedModule === "function";

export const isAsyncTable = (table: unknown): table is StreamingTable | AsyncIterable<unknown> =>
  isStreamingTable(table) || (isObject(table) && Symbol.asyncIterator in table);

export function requireColumns(batch: unknown): ColumnsInput {
  if (isAsyncTable(batch)) {
    throw new SinterError("ASYNC_TABLE", "This table is read asynchronously. Use sqlAsync or runAsync.");
  }
  if (isObject(batch) && !(Symbol.iterator in batch) && !(batch instanceof Promise)) return batch as ColumnsInput;
  throw invalidTable("A table is an array of objects, an object of columns, an Arrow table or a result.");
}

function* resultBatches(result: Result<object>, fields: readonly Field[], codec: Codec): Generator<Batch> {
  const names = result.fields.map(({ name }) => name);
  const indexes = fields.map((field) => requireColumn(names, field));
  let first = 0;
  for (const { length, columns } of result.batches) {
    const whole = {
      length,
      columns: fields.map((field, at) => conform(codec, columns[indexes[at]], field, first, length)),
    };
    for (let start = 0; start < length; start += BATCH_ROWS)
      yield sliceBatch(whole, start, Math.min(start + BATCH_ROWS, length));
    first += length;
  }
}

/** The named columns of a table, in the fields' order and types. */
export function* batchesOf(
  table: unknown,
  fields: readonly Field[],
  codec: Codec,
  rowReader: Kernel<RowFunctions>,
): Generator<Batch> {
  for (const batch of partsOfTable(table)) {
    if (isResult(batch)) yield* resultBatches(batch, fields, codec);
    else if (Array.isArray(batch)) yield* rowBatches(batch, fields, codec, rowReader);
    else
      yield* isArrowTable(batch)
        ? arrowBatches(batch, fields, codec)
        : columnBatches(requireColumns(batch), fields, codec);
  }
}
