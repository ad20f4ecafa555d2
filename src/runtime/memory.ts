import type { Batch, Column, NumberArray } from "./columns/column.js";
import { SinterError } from "./errors.js";

export const DEFAULT_MEMORY_LIMIT = 4_294_967_296;

/** Counted for each element of a plain array, a `Map` or a `Set`. High, since the heap is smaller than the limit. */
export const ELEMENT_BYTES = 48;

export function checkMemory(bytes: number, limit: number): void {
  if (bytes <= limit) return;
  throw new SinterError(
    "MEMORY_LIMIT_EXCEEDED",
    `The query needs more than ${Math.ceil(limit / 2 ** 20)} MiB. Keep fewer groups or rows, or raise memoryLimit (--memory-limit).`,
  );
}

/** For what has a fixed limit, which no option raises. */
export const tooLarge = (what: string, limit: number): SinterError =>
  new SinterError("MEMORY_LIMIT_EXCEEDED", `${what} more than ${limit / 2 ** 30} GiB. Keep fewer groups or rows.`);

function columnBytes({ values, text }: Column): number {
  const spans = values as NumberArray;
  // A batch that is kept has its spans in order, so the first and the last bound its text.
  const textBytes = text && spans.length > 0 ? Math.abs(spans[spans.length - 1] - spans[0]) : 0;
  return (spans.byteLength ?? ELEMENT_BYTES * values.length) + textBytes;
}

export const batchBytes = ({ columns }: Batch): number => columns.reduce((sum, column) => sum + columnBytes(column), 0);
