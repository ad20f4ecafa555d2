import type { Batch } from "../columns/column.js";
import { NO_ROWS } from "../columns/column.js";
import type { OpenStep } from "../steps/step.js";
import type { Pipeline } from "./program.js";
import type { Run } from "./run.js";

/**
 * One pipeline during a run. It gives the batches that leave the last pipeline. For any other work it gives a batch
 * without rows, so that the driver can pause or stop between any two pieces of work.
 */
export class Flow {
  readonly #steps: readonly OpenStep[];

  /** `outer` takes the rows of a nested pipeline that has no breaker. */
  constructor(
    readonly pipeline: Pipeline,
    private readonly run: Run,
    private readonly outer?: Flow,
  ) {
    this.#steps = pipeline.steps.map((step) => step.open(run));
    run.breakerOf(pipeline);
  }

  /** Whether the steps from `first` on want more rows. */
  wantsRows(first = 0): boolean {
    return !this.#steps.some((step, at) => at >= first && step.isDone) && (this.outer?.wantsRows() ?? true);
  }

  /** Sends a batch through the steps from `first` on. */
  *push(batch: Batch, first = 0): Generator<Batch> {
    if (batch.length === 0) yield NO_ROWS;
    else if (first < this.#steps.length) yield* this.#pushAll(this.#steps[first].push(batch), first + 1);
    else if (this.pipeline.breaker) {
      this.run.breakerOf(this.pipeline)?.push(batch);
      yield NO_ROWS;
    } else if (this.outer) yield* this.outer.push(batch);
    else yield batch;
  }

  /** Sends on what the steps have left when their input ends, and frees what no later pipeline reads. */
  *finish(): Generator<Batch> {
    for (const [at, step] of this.#steps.entries())
      if (step.finish && this.wantsRows(at + 1)) yield* this.#pushAll(step.finish(), at + 1);
    for (const id of this.pipeline.frees ?? []) this.run.free(id);
    yield NO_ROWS;
  }

  *#pushAll(batches: Iterable<Batch>, first: number): Generator<Batch> {
    for (const batch of batches) {
      yield* this.push(batch, first);
      if (!this.wantsRows(first)) return;
    }
  }
}

/** The flows of the pipelines, in the order in which they run. One with a nested source comes after those inside it. */
export function* flowsOf(run: Run, pipelines: Iterable<Pipeline>, outer?: Flow): Generator<Flow> {
  if (outer && !outer.wantsRows()) return;
  for (const pipeline of pipelines) {
    const flow = new Flow(pipeline, run, pipeline.breaker ? undefined : outer);
    if (pipeline.source.kind === "nested")
      yield* flowsOf(run, pipeline.source.schedule(run, pipeline.source.pipelines), flow);
    yield flow;
    if (outer && !outer.wantsRows()) return;
  }
}
