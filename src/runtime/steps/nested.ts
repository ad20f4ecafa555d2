// Sources that are made of other pipelines. Each of those that has no breaker gives its rows to the source's pipeline.
import type { Batch } from "../columns/column.js";
import { SinterError } from "../errors.js";
import type { Nested, Pipeline } from "../execution/program.js";
import type { Budget } from "../memory/budget.js";
import { BatchStore } from "../memory/store.js";
import type { Span } from "../span.js";
import type { OpenBreaker, Step } from "./step.js";

export const unionSource = (pipelines: readonly Pipeline[]): Nested => ({
  kind: "nested",
  pipelines,
  schedule: (_, all) => all,
});

/** The rows of a recursion's last level, which its pipelines read as a buffer, and those of the level being made. */
class Levels implements OpenBreaker {
  #last: BatchStore;
  #next: BatchStore;

  constructor(memory: Budget) {
    this.#last = new BatchStore(memory);
    this.#next = new BatchStore(memory);
  }

  push(batch: Batch): void {
    this.#next.add(batch);
  }

  /** Begins a level. False if the last has no rows. */
  advance(): boolean {
    this.#last.clear();
    [this.#last, this.#next] = [this.#next, this.#last];
    return this.#last.rows > 0;
  }

  drain(): Iterable<Batch> {
    return this.#last.batches;
  }

  close(): void {
    this.#last.clear();
    this.#next.clear();
  }
}

/** Passes rows on, and keeps them for the next level. */
export const keepLevelStep = (buffer: number): Step => ({
  kind: "keepLevel",
  spansBatches: true,
  open: (run) => ({
    push(batch) {
      run.finished(buffer).push(batch);
      return [batch];
    },
  }),
});

export interface RecursionSpec {
  /** The id under which the last level is found. */
  readonly buffer: number;
  readonly first: readonly Pipeline[];
  readonly next: readonly Pipeline[];
  readonly maxLevels: number;
  readonly span?: Span | undefined;
}

export const recursiveSource = ({ buffer, first, next, maxLevels, span }: RecursionSpec): Nested => ({
  kind: "nested",
  pipelines: [...first, ...next],
  *schedule(run, all) {
    const levels = new Levels(run.memory);
    run.breakers.set(buffer, levels);
    try {
      yield* all.slice(0, first.length);
      for (let level = 1; levels.advance(); level++) {
        if (level > maxLevels) {
          const reason = `The recursion goes beyond ${maxLevels} levels. End it with a condition, or write MAX RECURSION LEVEL n after the table's name.`;
          throw new SinterError("RECURSION_LEVEL_LIMIT_EXCEEDED", reason, { span });
        }
        yield* all.slice(first.length);
      }
    } finally {
      run.free(buffer);
    }
  },
});
