// The two kinds of operator in a pipeline. Each is a description, which `open` brings to life for one run.

import type { Batch } from "../columns/column.js";
import type { Run } from "../execution/run.js";

/** An operator that streams: it keeps no rows between batches. */
export interface Step {
  readonly kind: string;
  /** Whether what it gives for a batch depends on the others, so that it cannot take a table in parts. */
  readonly spansBatches?: boolean;
  /** The pipeline whose join table it reads. */
  readonly table?: number;
  open(run: Run): OpenStep;
}

export interface OpenStep {
  /** The batches that one batch becomes. They are made as they are asked for, so a slow reader holds the step up. */
  push(batch: Batch): Iterable<Batch>;
  /** What it has left to give when its input ends. */
  finish?(): Iterable<Batch>;
  /** True once no more rows are wanted. The steps before it and their source then stop. */
  readonly isDone?: boolean;
}

/** An operator that must see all of its input before it gives any output. It ends a pipeline. */
export interface Breaker {
  readonly kind: string;
  open(run: Run): OpenBreaker;
}

export interface OpenBreaker {
  push(batch: Batch): void;
  /** Its output, in batches of at most `BATCH_ROWS` rows. */
  drain(): Iterable<Batch>;
  /** Gives its memory back to the run's budget. */
  close(): void;
}
