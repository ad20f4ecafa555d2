import type { Batch, Column } from "../columns/column.js";
import { rowsIn } from "../columns/column.js";
import type { Scan } from "../execution/program.js";
import { batchesOf, lengthOf } from "../tables/batches.js";
import type { ScanWatch } from "../tables/request.js";
import type { Table, TableBatch } from "../tables/table.js";
import { isSequence } from "../tables/table.js";
import type { Field } from "../types.js";
import { fieldsOf } from "./fields.js";
import { Peek } from "./peek.js";
import type { Source, SourcePart, Wanted } from "./source.js";

const isShared = ({ values }: Column): boolean =>
  ArrayBuffer.isView(values) && values.buffer instanceof SharedArrayBuffer;

/**
 * What `fields` left of an iterator that is its own table: the batches that it took, and then the rest. Such a table
 * may be given to `compile`, and then again to the plan's `run`.
 */
const replays = /* @__PURE__ */ new WeakMap<object, Iterable<TableBatch>>();

function* replay(taken: TableBatch[], rest: Iterator<TableBatch>): Generator<TableBatch> {
  try {
    yield* taken.splice(0);
    for (let next = rest.next(); !next.done; next = rest.next()) yield next.value;
  } finally {
    rest.return?.();
  }
}

/** Rows in memory: one batch, or a sequence of them. */
export class MemorySource implements Source {
  #parts: Iterable<TableBatch>;
  /** Set while an iterator that was looked at is open. */
  #close: (() => void) | undefined;
  #isBegun = false;

  constructor(private readonly table: Table) {
    this.#parts = isSequence(table) ? (replays.get(table) ?? table) : [table];
  }

  fields(wanted: Wanted): readonly Field[] {
    if (!isSequence(this.table)) return fieldsOf(this.table, wanted);
    const peek = new Peek(wanted);
    const iterator = this.#parts[Symbol.iterator]();
    this.#close = () => iterator.return?.();
    for (let next = iterator.next(); !next.done && peek.add(next.value); ) next = iterator.next();
    if (this.isRepeatable()) return peek.fields();

    const rest = replay(peek.batches, iterator);
    this.#parts = rest;
    this.#close = () => [rest, iterator].forEach((open) => void open.return?.(undefined));
    if ("next" in this.table) replays.set(this.table, rest);
    return peek.fields();
  }

  rows(): number | undefined {
    if (!this.isRepeatable()) return undefined;
    return [...this.#parts].reduce((sum, part) => sum + lengthOf(part), 0);
  }

  *scan({ fields, rowReader }: Scan, watch?: ScanWatch): Generator<Batch> {
    this.#isBegun = true;
    // An iterator may fill the same arrays again and again.
    const lent = this.isRepeatable() ? "untilEnd" : "untilNext";
    let done = 0;
    for (const part of this.#parts) {
      for (const { length, columns } of batchesOf(part, fields, rowReader)) {
        yield { length, columns, lent };
        done += length;
        watch?.onProgress?.({ done, total: undefined });
      }
    }
  }

  /** Only columns in shared memory can be divided. */
  async split(scan: Scan, count: number): Promise<SourcePart[] | undefined> {
    if (!this.isRepeatable()) return undefined;
    const batches: Batch[] = [];
    for (const batch of this.scan(scan)) {
      if (batch.columns.length === 0 || !batch.columns.every(isShared)) return undefined;
      batches.push(batch);
    }

    const share = rowsIn(batches) / count;
    const parts = Array.from({ length: count }, (): Batch[] => []);
    let position = 0;
    for (const batch of batches) {
      parts[Math.min(count - 1, Math.floor((position + batch.length / 2) / share) || 0)].push(batch);
      position += batch.length;
    }
    const filled = parts.filter((part) => part.length > 0);
    return filled.length > 1 ? filled.map((own) => ({ kind: "batches", batches: own, size: rowsIn(own) })) : undefined;
  }

  canRestart(): boolean {
    return this.isRepeatable() || !this.#isBegun;
  }

  isRepeatable(): boolean {
    return Array.isArray(this.#parts);
  }

  abandon(): void {
    this.#close?.();
  }
}
