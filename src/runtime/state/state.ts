import { Aggregation, type AggregationSpec, type PartialAggregation } from "../aggregates/aggregation.js";
import type { Batch } from "../columns/column.js";
import { SinterError } from "../errors.js";
import { finishGroups, type StateIdentity, type StateProgram, sourceBatches } from "../program.js";
import type { Result } from "../results/result.js";
import { beginRun, connect, type Execution, type Sink } from "../steps/step.js";
import type { Table } from "../tables/table.js";
import { decodeState, encodeState } from "./format.js";
import { damagedState } from "./plain-values.js";

/** A program whose first aggregation can take its rows in parts. */
export type SplitProgram = StateProgram & { readonly partial: NonNullable<StateProgram["partial"]> };

export function requireSplit(program: StateProgram): SplitProgram {
  if (program.partial) return program as SplitProgram;
  const message = "A query has a state only if it aggregates a table before any sort, limit or window.";
  throw new SinterError("UNSUPPORTED_FEATURE", message);
}

/** An aggregation in progress. It can take more rows, take in another state, and be saved as bytes. */
export class State<Row extends object = Record<string, unknown>> {
  readonly #spec: AggregationSpec;
  /** @internal Whoever pushes to `input` reclaims its scratch memory after the last batch. */
  readonly execution: Execution;
  /** @internal */
  readonly aggregation: Aggregation;
  /** @internal Takes batches of the source's fields. The caller drops the state if that fails. */
  readonly input: Sink;
  /** The error that stopped a change halfway. Such a state holds part of a batch, so it answers nothing more. */
  #failure: { readonly cause: unknown } | undefined;
  #isChanging = false;
  /** @internal */
  readonly program: StateProgram;
  readonly #identity: StateIdentity;

  /** @internal */
  constructor(program: SplitProgram, identity: StateIdentity) {
    this.program = program;
    this.#identity = identity;
    this.#spec = program.partial.aggregation;
    this.execution = beginRun(program);
    this.aggregation = new Aggregation(this.#spec, this.execution);
    const last = { push: (batch: Batch) => this.aggregation.update(batch), finish() {} };
    this.input = connect(program.partial.steps, last, this.execution);
  }

  /** Adds rows. If that fails halfway, every later call raises STATE_FAILED. */
  update(table: Table): this {
    return this.#work(() => {
      for (const batch of sourceBatches(this.program, table)) {
        this.#isChanging = true;
        this.input.push(batch);
      }
      return this;
    });
  }

  /** Adds the rows of a state of the same plan, as if they came after this one's. Refused bytes change nothing. */
  merge(other: State<object> | Uint8Array): this {
    return this.#work(() => {
      const partial = this.#partialOf(other);
      this.#isChanging = true;
      this.aggregation.merge(partial);
      return this;
    });
  }

  serialize(): Uint8Array {
    return this.#work(() => encodeState(this.program.codec, this.#identity, this.#spec, this.aggregation.partial()));
  }

  /** The query's result over the rows so far. */
  result(): Result<Row> {
    return this.#work(
      () => finishGroups(this.program, [this.aggregation.result()], this.execution.findings) as Result<Row>,
    );
  }

  #partialOf(other: State<object> | Uint8Array): PartialAggregation {
    if (other instanceof State && other.#spec === this.#spec && other !== this)
      return other.#work(() => other.aggregation.partial());
    const bytes = (other as State | null)?.serialize?.() ?? other;
    if (!(bytes instanceof Uint8Array)) throw damagedState("merge takes a state or a Uint8Array");
    return decodeState(this.program.codec, this.#identity, this.#spec, bytes);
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
      this.execution.scratch.reclaim();
    }
  }
}
