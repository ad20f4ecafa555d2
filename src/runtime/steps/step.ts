import type { Batch } from "../columns/column.js";
import { lendScratch, type Scratch } from "../groups/scratch.js";
import { THRESHOLDS, type Thresholds } from "../groups/thresholds.js";
import { batchBytes, checkMemory } from "../memory.js";
import type { Program } from "../program.js";
import type { Finding } from "../warnings.js";

/** Takes batches, then one call of `finish`. */
export interface Sink {
  push(batch: Batch): void;
  finish(): void;
}

/** What the steps of one run share. */
export interface Execution {
  readonly memoryLimit: number;
  /** Set by a LIMIT that has all its rows, so that the source can stop. */
  isSatisfied: boolean;
  /** The input of a synchronous run. Steps may keep its arrays, unless it is an iterator that fills them again. */
  table?: unknown;
  /** Set by `copyStep`. Copies those columns of a result's batch that still view the arrays of `table`. */
  settle?: (batch: Batch) => Batch;
  readonly findings: Finding[];
  readonly scratch: Scratch;
  readonly thresholds: Thresholds;
}

/** Whoever begins a run has the scratch memory reclaimed at its end. */
export const beginRun = ({
  memoryLimit,
  thresholds = THRESHOLDS,
}: Pick<Program, "memoryLimit" | "thresholds">): Execution => ({
  memoryLimit,
  isSatisfied: false,
  findings: [],
  scratch: lendScratch(),
  thresholds,
});

/** One operator of a plan. Plans have one input, so their steps form a line. */
export type Step = (next: Sink, execution: Execution) => Sink;

export const connect = (steps: readonly Step[], last: Sink, execution: Execution): Sink =>
  steps.reduceRight((next, step) => step(next, execution), last);

/** A sink that keeps its input, and hands all of it over at the end. */
export function retainingSink(execution: Execution, finish: (batches: readonly Batch[]) => void): Sink {
  const batches: Batch[] = [];
  let bytes = 0;
  return {
    push(batch) {
      bytes += batchBytes(batch);
      checkMemory(bytes, execution.memoryLimit);
      if (batch.length > 0) batches.push(batch);
    },
    finish: () => finish(batches),
  };
}

/** A step that keeps nothing between batches. */
export const streamingStep =
  (push: (batch: Batch, next: Sink) => void): Step =>
  (next) => ({ push: (batch) => push(batch, next), finish: () => next.finish() });
