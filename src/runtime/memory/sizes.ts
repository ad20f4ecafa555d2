// Estimates of the memory that values and columns take.
import type { Batch, Column } from "../columns/column.js";
import type { Usage } from "./budget.js";

/** Counted for each element of a plain array, a `Map` or a `Set`: a pointer, and the least that it points to. */
export const ELEMENT_BYTES = 32;

/** How many elements of a collection stand for all. */
const SAMPLE = 8;
const DEEPEST = 3;

function sampleOf(values: Iterable<unknown>): unknown[] {
  if (Array.isArray(values)) {
    const step = Math.max(values.length / SAMPLE, 1);
    return Array.from({ length: Math.min(values.length, SAMPLE) }, (_, at) => values[Math.floor(at * step)]);
  }
  const sample: unknown[] = [];
  for (const value of values) {
    sample.push(value);
    if (sample.length === SAMPLE) break;
  }
  return sample;
}

function elementBytes(count: number, elements: Iterable<unknown>, depth: number): number {
  const sample = depth < DEEPEST ? sampleOf(elements) : [];
  let sampled = 0;
  for (const element of sample) sampled += valueBytes(element, depth + 1);
  return count * (ELEMENT_BYTES + sampled / Math.max(sample.length, 1));
}

/** What a value takes beyond its place in an array. It takes constant time, as collections are only sampled. */
export function valueBytes(value: unknown, depth = 0): number {
  if (typeof value === "string") return value.length;
  if (typeof value !== "object" || value === null) return 0;
  if (ArrayBuffer.isView(value)) return value.byteLength;
  if (Array.isArray(value)) return elementBytes(value.length, value, depth);
  if (value instanceof Map || value instanceof Set) return elementBytes(value.size, value, depth);
  const parts = Object.values(value);
  return elementBytes(parts.length, parts, depth);
}

/** The bytes of the text that a bytes column's spans cover. */
export function spanBytes(spans: Int32Array): number {
  let bytes = 0;
  for (let at = 0; at < spans.length; at += 2) bytes += spans[at + 1] - spans[at];
  return bytes;
}

/** Without its dictionary, which other columns may share. */
export function columnUsage({ values, text }: Column): Usage {
  if (ArrayBuffer.isView(values))
    return { bytes: values.byteLength + (text ? spanBytes(values as Int32Array) : 0), heapBytes: 0 };
  let bytes = ELEMENT_BYTES * values.length;
  for (const value of values) bytes += valueBytes(value);
  return { bytes, heapBytes: bytes };
}

export const addUsage = (a: Usage, b: Usage): Usage => ({
  bytes: a.bytes + b.bytes,
  heapBytes: a.heapBytes + b.heapBytes,
});

export const NO_USAGE: Usage = { bytes: 0, heapBytes: 0 };

export const offHeap = (bytes: number): Usage => ({ bytes, heapBytes: 0 });

export const batchBytes = ({ columns }: Batch): number =>
  columns.reduce((sum, column) => sum + columnUsage(column).bytes, 0);
