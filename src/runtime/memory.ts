import type { Batch, NumberArray } from "./columns/column.js";
import { SinterError } from "./errors.js";

export const DEFAULT_MEMORY_LIMIT = 4 * 2 ** 30;

/** Counted for each element of a plain array, a `Map` or a `Set`. High, since the heap is smaller than the limit. */
export const ELEMENT_BYTES = 48;

export function checkMemory(bytes: number, limit: number): void {
  if (bytes <= limit) return;
  throw new SinterError(
    "MEMORY_LIMIT_EXCEEDED",
    `The query needs more than ${Math.ceil(limit / 2 ** 20)} MiB. Keep fewer groups or rows, or raise memoryLimit (--memory-limit).`,
  );
}

export const batchBytes = ({ columns }: Batch): number =>
  columns.reduce(
    (sum, { values, text }) =>
      sum + ((values as NumberArray).byteLength ?? ELEMENT_BYTES * values.length) + (text?.bytes.length ?? 0),
    0,
  );
