// Dividing a table among threads. The division depends only on the table and the count, so results repeat to the bit.
import { FileTable } from "../../io/file-table.js";
import type { TablePart } from "../../io/split.js";
import type { Batch, Column } from "../../runtime/columns/column.js";
import { type Program, sourceBatches } from "../../runtime/program.js";
import { isAsyncTable, isSequence } from "../../runtime/tables/table.js";

/** A share of some files, or batches that view shared memory. */
export type Part = TablePart | readonly Batch[];

export const isInMemory = (part: Part): part is readonly Batch[] => Array.isArray(part);

/** In the unit of its progress: rows or bytes. */
export const sizeOf = (part: Part): number =>
  isInMemory(part) ? part.reduce((sum, { length }) => sum + length, 0) : part.bytes;

const isShared = ({ values }: Column): boolean =>
  ArrayBuffer.isView(values) && values.buffer instanceof SharedArrayBuffer;

function sharedParts(program: Program, table: unknown, count: number): Part[] | undefined {
  // An iterator could not be read again, and rows of objects are never shared.
  if (Array.isArray(table) !== isSequence(table) || isAsyncTable(table)) return undefined;
  const batches: Batch[] = [];
  for (const batch of sourceBatches(program, table)) {
    if (batch.columns.length === 0 || !batch.columns.every(isShared)) return undefined;
    batches.push(batch);
  }
  const share = sizeOf(batches) / count;
  const parts = Array.from({ length: count }, (): Batch[] => []);
  let position = 0;
  for (const batch of batches) {
    parts[Math.min(count - 1, Math.floor((position + batch.length / 2) / share) || 0)].push(batch);
    position += batch.length;
  }
  const filled = parts.filter((part) => part.length > 0);
  return filled.length > 1 ? filled : undefined;
}

/** Two to `count` parts in the order of their rows, or undefined if one thread must read the table. */
export async function divide(program: Program, table: unknown, count: number): Promise<Part[] | undefined> {
  const { source } = program;
  if (typeof source === "function") return undefined;
  return table instanceof FileTable ? table.split(count, source.fields) : sharedParts(program, table, count);
}
