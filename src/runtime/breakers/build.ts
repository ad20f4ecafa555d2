import { buildColumn } from "../columns/builder.js";
import type { Batch } from "../columns/column.js";
import { ownedBatch } from "../columns/copy.js";
import type { Run } from "../execution/run.js";
import type { BuildSpec } from "../joins/join-table.js";
import { JoinTable } from "../joins/join-table.js";
import { OverBudget } from "../memory/budget.js";
import { addUsage, NO_USAGE } from "../memory/sizes.js";
import { BatchStore } from "../memory/store.js";
import type { Breaker, OpenBreaker } from "../steps/step.js";

/** Keeps the side of a join that is looked up. */
export class Build implements OpenBreaker {
  readonly #store: BatchStore;
  #table: JoinTable | undefined;
  #usage = NO_USAGE;

  constructor(
    private readonly spec: BuildSpec,
    private readonly run: Run,
  ) {
    this.#store = new BatchStore(run.memory);
  }

  push(batch: Batch): void {
    this.#withinBudget(() => this.#store.add(batch));
  }

  /** To be asked once all rows have come. */
  get table(): JoinTable {
    this.#table ??= new JoinTable(this.spec, this.#whole(), this.run, (usage) => {
      this.#usage = addUsage(this.#usage, usage);
      this.#withinBudget(() => this.run.memory.hold(this, this.#usage));
    });
    return this.#table;
  }

  drain(): Iterable<Batch> {
    return this.#store.batches;
  }

  close(): void {
    this.#store.clear();
    this.run.memory.release(this);
  }

  #whole(): Batch {
    // Its text becomes dictionaries, which are never lent.
    if (this.#store.rows > 0) return ownedBatch(this.#store.whole());
    return { length: 0, columns: this.spec.types.map((type) => buildColumn(type, 0, () => null)) };
  }

  #withinBudget(work: () => void): void {
    try {
      work();
    } catch (error) {
      if (!(error instanceof OverBudget)) throw error;
      throw new OverBudget(`A join must keep the rows of ${this.spec.name} in memory. ${error.reason}`);
    }
  }
}

export const buildBreaker = (spec: BuildSpec): Breaker => ({ kind: "build", open: (run) => new Build(spec, run) });

/** The table that the pipeline of this id has built. */
export const joinTable = (run: Run, pipeline: number): JoinTable => (run.finished(pipeline) as Build).table;
