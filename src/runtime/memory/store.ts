import type { Batch, Column } from "../columns/column.js";
import { concatenate } from "../columns/concatenate.js";
import { ownedBatch } from "../columns/copy.js";
import type { Budget } from "./budget.js";
import { addUsage, columnUsage, NO_USAGE } from "./sizes.js";

/** Batches that are kept, and counted against the query's budget. */
export class BatchStore {
  rows = 0;
  #batches: Batch[] = [];
  #usage = NO_USAGE;
  #dictionaries = new Set<Column>();

  constructor(private readonly budget: Budget) {}

  get batches(): readonly Batch[] {
    return this.#batches;
  }

  get bytes(): number {
    return this.#usage.bytes;
  }

  /** Keeps the batch, or a copy if it is lent only until the next. */
  add(given: Batch): void {
    if (given.length === 0) return;
    const batch = given.lent === "untilNext" ? ownedBatch(given) : given;
    this.#batches.push(batch);
    this.rows += batch.length;
    for (const column of batch.columns) {
      this.#usage = addUsage(this.#usage, columnUsage(column));
      const { dictionary } = column;
      if (!dictionary || this.#dictionaries.has(dictionary)) continue;
      this.#dictionaries.add(dictionary);
      this.#usage = addUsage(this.#usage, columnUsage(dictionary));
    }
    this.budget.hold(this, this.#usage);
  }

  /** All rows as one batch, which takes the place of the parts. There must be some. */
  whole(): Batch {
    this.#batches = [concatenate(this.#batches)];
    this.#dictionaries.clear();
    return this.#batches[0];
  }

  clear(): void {
    this.rows = 0;
    this.#batches = [];
    this.#usage = NO_USAGE;
    this.#dictionaries.clear();
    this.budget.release(this);
  }
}
