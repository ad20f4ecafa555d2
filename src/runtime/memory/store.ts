import type { Batch, Column } from "../columns/column.js";
import { concatenate } from "../columns/concatenate.js";
import { ownedBatch } from "../columns/copy.js";
import { offHeapBatch } from "../columns/off-heap.js";
import type { Budget } from "./budget.js";
import { crowdsHeap } from "./heap.js";
import { addUsage, columnUsage, NO_USAGE } from "./sizes.js";

/** Batches that are kept, and counted against the query's budget. Once they crowd the heap, they are moved off it. */
export class BatchStore {
  rows = 0;
  #batches: Batch[] = [];
  #usage = NO_USAGE;
  #dictionaries = new Set<Column>();
  #isOffHeap = false;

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
    this.#keep(given.lent === "untilNext" ? ownedBatch(given) : given);
    if (!this.#isOffHeap && crowdsHeap(this.#usage.heapBytes)) {
      const batches = this.#batches;
      this.clear();
      this.#isOffHeap = true;
      for (const batch of batches) this.#keep(batch);
    }
    this.budget.hold(this, this.#usage);
  }

  #keep(given: Batch): void {
    const batch = this.#isOffHeap ? offHeapBatch(given) : given;
    this.#batches.push(batch);
    this.rows += batch.length;
    for (const column of batch.columns) {
      this.#usage = addUsage(this.#usage, columnUsage(column));
      const { dictionary } = column;
      if (!dictionary || this.#dictionaries.has(dictionary)) continue;
      this.#dictionaries.add(dictionary);
      this.#usage = addUsage(this.#usage, columnUsage(dictionary));
    }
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
