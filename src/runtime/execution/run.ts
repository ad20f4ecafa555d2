import type { Batch } from "../columns/column.js";
import { lendScratch, type Scratch } from "../groups/scratch.js";
import { keepShapes } from "../groups/shapes.js";
import type { Thresholds } from "../groups/thresholds.js";
import { THRESHOLDS } from "../groups/thresholds.js";
import { Budget } from "../memory/budget.js";
import type { OpenBreaker } from "../steps/step.js";
import type { Finding, Warning } from "../warnings.js";
import { warningsOf } from "../warnings.js";
import type { Pipeline, Program } from "./program.js";

/** What a run needs of its program. */
export type RunSettings = Pick<Program, "memoryLimit" | "thresholds" | "findings" | "strict">;

/** All that one execution of a program owns. */
export class Run {
  readonly memory: Budget;
  readonly thresholds: Thresholds;
  /** For `runtime/groups` alone. */
  readonly scratch: Scratch = lendScratch();
  /** What the scans and steps have found suspect. */
  readonly findings: Finding[] = [];
  /** By the id of their pipeline. */
  readonly breakers = new Map<number, OpenBreaker>();

  /** It may read the breakers of `earlier`, and leaves them as they are. */
  constructor(
    private readonly settings: RunSettings,
    private readonly earlier?: Run,
  ) {
    this.memory = new Budget(settings.memoryLimit);
    this.thresholds = settings.thresholds ?? THRESHOLDS;
  }

  /** The pipeline's breaker, which is opened at its first use. */
  breakerOf({ id, breaker }: Pipeline): OpenBreaker | undefined {
    if (breaker && !this.breakers.has(id)) this.breakers.set(id, breaker.open(this));
    return this.breakers.get(id);
  }

  /** The breaker of a pipeline that has ended. */
  finished(id: number): OpenBreaker {
    return (this.breakers.get(id) ?? this.earlier?.finished(id)) as OpenBreaker;
  }

  /** The output of a finished breaker, whose memory is then freed. */
  *drain(id: number): Generator<Batch> {
    try {
      yield* this.finished(id).drain();
    } finally {
      this.free(id);
    }
  }

  free(id: number): void {
    this.breakers.get(id)?.close();
    this.breakers.delete(id);
  }

  /** The warnings so far. If the program is strict, the first is thrown. */
  warnings(): Warning[] {
    const { findings = [], strict = false } = this.settings;
    return warningsOf([...findings, ...this.findings], strict);
  }

  /** Leaves nothing of the user's in the thread's scratch memory. A run that is kept, as a state's is, may go on later. */
  close(): void {
    this.scratch.reclaim();
    keepShapes(() => new Run({ memoryLimit: Infinity }));
  }
}
