import type { Batch } from "../columns/column.js";
import type { Scan } from "../execution/program.js";
import { batchesOf } from "../tables/batches.js";
import type { ScanWatch } from "../tables/request.js";
import type { TableBatch } from "../tables/table.js";
import { isResult } from "../tables/table.js";
import type { Field } from "../types.js";
import { Peek } from "./peek.js";
import type { Source, Wanted } from "./source.js";

async function* replay(taken: TableBatch[], rest: AsyncIterator<TableBatch>): AsyncGenerator<TableBatch> {
  try {
    yield* taken.splice(0);
    for (let next = await rest.next(); !next.done; next = await rest.next()) yield next.value;
  } finally {
    await rest.return?.();
  }
}

/** An async iterable of batches. It is read once. */
export class FeedSource implements Source {
  /** The iterator that was looked at, until a scan takes it over. */
  #peeked: AsyncIterator<TableBatch> | undefined;
  #isBegun = false;

  constructor(private parts: AsyncIterable<TableBatch>) {}

  async fields(wanted: Wanted): Promise<readonly Field[]> {
    const peek = new Peek(wanted);
    const iterator = this.parts[Symbol.asyncIterator]();
    this.#peeked = iterator;
    for (let next = await iterator.next(); !next.done && peek.add(next.value); ) next = await iterator.next();
    this.parts = replay(peek.batches, iterator);
    return peek.fields();
  }

  async *scan({ fields, rowReader }: Scan, { findings, onProgress }: ScanWatch): AsyncGenerator<Batch> {
    this.#isBegun = true;
    this.#peeked = undefined;
    let done = 0;
    for await (const part of this.parts) {
      // A DataFrame of a file arrives as its result, whose warnings pass on to this run.
      for (const { code, message, file, line } of isResult(part) ? part.warnings : [])
        findings?.push({ code, reason: message, file, line });
      for (const { length, columns } of batchesOf(part, fields, rowReader)) {
        yield { length, columns, lent: "untilNext" };
        done += length;
        onProgress?.({ done, total: undefined });
      }
    }
  }

  canRestart(): boolean {
    return !this.#isBegun;
  }

  isRepeatable(): boolean {
    return false;
  }

  async abandon(): Promise<void> {
    await this.#peeked?.return?.();
  }
}
