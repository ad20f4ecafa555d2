import type { Aggregation, AggregationSpec, PartialAggregation } from "../aggregates/aggregation.js";
import { SinterError } from "../errors.js";
import { collectResult } from "../execution/collect.js";
import { fill } from "../execution/drivers.js";
import type { PartialPipeline, Program } from "../execution/program.js";
import { isPartial } from "../execution/program.js";
import { Run } from "../execution/run.js";
import { offHeap } from "../memory/sizes.js";
import type { Result } from "../results/result.js";
import { MemorySource } from "../sources/memory-source.js";
import { Sources } from "../sources/source.js";
import type { Step } from "../steps/step.js";
import type { Table } from "../tables/table.js";
import { decodeState, encodeState } from "./format.js";
import { damagedState } from "./values.js";

/** What ties serialised states to a plan. */
export interface StateIdentity {
  /** Equal for plans whose states may be merged. */
  readonly fingerprint: string;
  /** JSON from which the command can compile the plan again. Not compared. */
  readonly origin: string;
}

/** An aggregation in progress. It can take more rows, take in another state, and be saved as bytes. */
export class State<Row extends object = Record<string, unknown>> {
  /** @internal It lasts as long as the state, and holds the aggregation. */
  readonly run: Run;
  /** @internal The pipeline that takes the rows. */
  readonly pipeline: PartialPipeline;
  readonly #program: Program;
  readonly #identity: StateIdentity;
  /** The error that stopped a change halfway. Such a state holds part of a batch, so it answers nothing more. */
  #failure: { readonly cause: unknown } | undefined;
  #isChanging = false;

  /** @internal */
  constructor(program: Program, identity: StateIdentity) {
    const [first] = program.pipelines;
    if (!isPartial(first)) {
      const message = "A query has a state only if it aggregates a table before any sort, limit or window.";
      throw new SinterError("UNSUPPORTED_FEATURE", message);
    }
    this.pipeline = first;
    this.run = new Run(program);
    this.#program = program;
    this.#identity = identity;
  }

  get #aggregation(): Aggregation {
    return this.run.breakerOf(this.pipeline) as Aggregation;
  }

  get #spec(): AggregationSpec {
    return this.pipeline.breaker.spec;
  }

  /** Adds rows. If that fails halfway, every later call raises STATE_FAILED. */
  update(table: Table): this {
    const noteChange: Step = {
      kind: "noteChange",
      open: () => ({
        push: (batch) => {
          this.#isChanging = true;
          return [batch];
        },
      }),
    };
    const pipeline = { ...this.pipeline, steps: [noteChange, ...this.pipeline.steps] };
    this.#work(() => fill(this.run, [pipeline], Sources.of(pipeline.source.table, new MemorySource(table))));
    return this;
  }

  /** Adds the rows of a state of the same plan, as if they came after this one's. Refused bytes change nothing. */
  merge(other: State<object> | Uint8Array): this {
    return this.#work(() => {
      const partial = this.#partialOf(other);
      this.#isChanging = true;
      this.#aggregation.merge(partial);
      return this;
    });
  }

  serialize(): Uint8Array {
    return this.#work(() => encodeState(this.#identity, this.#spec, this.#aggregation.partial()));
  }

  /** The query's result over the rows so far. */
  result(): Result<Row> {
    return this.#work(() => {
      // The later pipelines have a run of their own, which borrows the aggregation and leaves it open.
      const run = new Run(this.#program);
      const { id } = this.pipeline;
      run.findings.push(...this.run.findings);
      run.memory.hold(this, offHeap(this.run.memory.bytes));
      const close = (): void => run.memory.release(this);
      run.breakers.set(id, { push() {}, drain: () => this.#aggregation.drain(), close });
      return collectResult(this.#program, new Sources(), run, this.#program.pipelines.slice(id + 1)) as Result<Row>;
    });
  }

  #partialOf(other: State<object> | Uint8Array): PartialAggregation {
    if (other instanceof State && other.#spec === this.#spec && other !== this)
      return other.#work(() => other.#aggregation.partial());
    const bytes = (other as State | null)?.serialize?.() ?? other;
    if (!(bytes instanceof Uint8Array)) throw damagedState("merge takes a state or a Uint8Array");
    return decodeState(this.#identity, this.#spec, bytes);
  }

  #work<Outcome>(work: () => Outcome): Outcome {
    const message = "An update or merge failed halfway, so this state is incomplete.";
    if (this.#failure) throw new SinterError("STATE_FAILED", message, this.#failure);
    try {
      return work();
    } catch (cause) {
      if (this.#isChanging) this.#failure = { cause };
      throw cause;
    } finally {
      this.#isChanging = false;
      this.run.close();
    }
  }
}
