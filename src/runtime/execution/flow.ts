import type { Batch } from "../columns/column.js";
import type { OpenBreaker, OpenStep } from "../steps/step.js";
import type { Pipeline } from "./program.js";
import type { Run } from "./run.js";

const NO_ROWS: Batch = { length: 0, columns: [] };

/**
 * One pipeline during a run. It gives the batches that leave the last pipeline. For any other work it gives a batch
 * without rows, so that the driver can pause or stop between any two pieces of work.
 */
export class Flow {
  readonly #steps: readonly OpenStep[];
  readonly #breaker: OpenBreaker | undefined;

  constructor(pipeline: Pipeline, run: Run) {
    this.#steps = pipeline.steps.map((step) => step.open(run));
    this.#breaker = run.breakerOf(pipeline);
  }

  /** Whether the steps from `first` on want more rows. */
  wantsRows(first = 0): boolean {
    return !this.#steps.some((step, at) => at >= first && step.isDone);
  }

  /** Sends a batch through the steps from `first` on. */
  *push(batch: Batch, first = 0): Generator<Batch> {
    if (batch.length === 0) yield NO_ROWS;
    else if (first < this.#steps.length) {
      for (const output of this.#steps[first].push(batch)) {
        yield* this.push(output, first + 1);
        if (!this.wantsRows(first + 1)) return;
      }
    } else if (this.#breaker) {
      this.#breaker.push(batch);
      yield NO_ROWS;
    } else yield batch;
  }
}
