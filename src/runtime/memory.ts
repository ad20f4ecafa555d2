import type { Batch, NumberArray } from "./columns/column.js";
import { SinterError } from "./errors.js";

export const DEFAULT_MEMORY_LIMIT = 4 * 2 ** 30;

/** Counted for each element of a plain array, a `Map` or a `Set`. High, since the heap is smaller than the limit. */
const ELEMENT_BYTES = 48;

export function checkMemory(bytes: number, limit: number): void {
  if (bytes <= limit) return;
  throw new SinterError(
    "MEMORY_LIMIT_EXCEEDED",
    `The query needs more than ${Math.ceil(limit / 2 ** 20)} MiB. Keep fewer groups or rows, or raise memoryLimit (--memory-limit).`,
  );
}

/** An estimate that takes constant time for a collection, and looks one level into an object. */
function heapBytes(value: unknown, looksInside = true): number {
  if (typeof value === "string") return 2 * value.length;
  if (typeof value !== "object" || value === null) return 0;
  if (ArrayBuffer.isView(value)) return value.byteLength;
  if (Array.isArray(value)) return ELEMENT_BYTES * value.length;
  if (value instanceof Map || value instanceof Set) return 2 * ELEMENT_BYTES * value.size;
  return looksInside ? Object.values(value).reduce((sum: number, part) => sum + heapBytes(part, false), 0) : 0;
}

export const statesBytes = (states: readonly unknown[]): number =>
  states.reduce((sum: number, state) => sum + heapBytes(state), 0);

export const batchBytes = ({ columns }: Batch): number =>
  columns.reduce((sum, { values }) => sum + ((values as NumberArray).byteLength ?? ELEMENT_BYTES * values.length), 0);
