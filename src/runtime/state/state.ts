import { Aggregation, type AggregationSpec, type Partial } from "../aggregates/aggregation.js";
import type { Batch } from "../columns/column.js";
import { SinterError } from "../errors.js";
import { finishGroups, type Program, type StateIdentity, sourceBatches } from "../program.js";
import type { Result } from "../results/result.js";
import { beginRun, connect, type Execution, type Sink } from "../steps/step.js";
import type { Table } from "../tables/table.js";
import { decodeState, encodeState } from "./format.js";
import { damagedState } from "./plain-values.js";

/** An aggregation in progress. It can take more rows, take in another state, and be saved as bytes. */
export class State<Row extends object = Record<string, unknown>> {
  readonly #spec: AggregationSpec;
  readonly #execution: Execution;
  readonly #aggregation: Aggregation;
  readonly #input: Sink;
  /** The error that stopped a change halfway. Such a state holds part of a batch, so it answers nothing more. */
  #failure: { readonly cause: unknown } | undefined;
  readonly #program: Program;
  readonly #identity: StateIdentity;

  /** @internal */
  constructor(program: Program, identity: StateIdentity) {
    if (!program.partial) {
      const message = "A query has a state only if it aggregates a table before any sort, limit or window.";
      throw new SinterError("UNSUPPORTED_FEATURE", message);
    }
    this.#program = program;
    this.#identity = identity;
    this.#spec = program.partial.aggregation;
    this.#execution = beginRun(program);
    this.#aggregation = new Aggregation(this.#spec, this.#execution);
    const last = { push: (batch: Batch) => this.#aggregation.update(batch), finish() {} };
    this.#input = connect(program.partial.steps, last, this.#execution);
  }

  /** Adds rows. If that fails halfway, every later call raises STATE_FAILED. */
  update(table: Table): this {
    this.#requireWhole();
    let hasChanged = false;
    try {
      for (const batch of sourceBatches(this.#program, table)) {
        hasChanged = true;
        this.#input.push(batch);
      }
    } catch (cause) {
      if (hasChanged) this.#failure = { cause };
      throw cause;
    } finally {
      this.rest();
    }
    return this;
  }

  /** Adds the rows of a state of the same plan, as if they came after this one's. Refused bytes change nothing. */
  merge(other: State<object> | Uint8Array): this {
    this.#requireWhole();
    if (other instanceof State && other.#spec === this.#spec && other !== this)
      return this.mergePartial(other.partial());
    const bytes = (other as State | null)?.serialize?.() ?? other;
    if (!(bytes instanceof Uint8Array)) throw damagedState("merge takes a state or a Uint8Array");
    return this.mergePartial(decodeState(this.#program.codec, this.#identity, this.#spec, bytes));
  }

  serialize(): Uint8Array {
    return encodeState(this.#program.codec, this.#identity, this.#spec, this.partial());
  }

  /** The query's result over the rows so far. */
  result(): Result<Row> {
    return finishGroups(this.#program, [this.groups()]) as Result<Row>;
  }

  /** @internal The first aggregation's result. */
  groups(): Batch {
    this.#requireWhole();
    try {
      return this.#aggregation.result();
    } finally {
      this.rest();
    }
  }

  /** @internal Adds a batch of the source's fields. The caller drops the state if this fails. */
  push(batch: Batch): void {
    this.#input.push(batch);
  }

  /** @internal Gives back the scratch memory. Whoever calls `push` calls this after the last batch. */
  rest(): void {
    this.#execution.scratch.reclaim();
  }

  /** @internal An estimate of the memory in use. */
  get bytes(): number {
    return this.#aggregation.bytes;
  }

  /** @internal A view, for a state of the very same plan. */
  partial(): Partial {
    this.#requireWhole();
    const partial = this.#aggregation.partial();
    this.rest();
    return partial;
  }

  /** @internal */
  mergePartial(partial: Partial): this {
    try {
      this.#aggregation.merge(partial);
    } catch (cause) {
      this.#failure = { cause };
      throw cause;
    } finally {
      this.rest();
    }
    return this;
  }

  #requireWhole(): void {
    if (!this.#failure) return;
    const message = "An update or merge failed halfway, so this state is incomplete. Start again from a saved state.";
    throw new SinterError("STATE_FAILED", message, this.#failure);
  }
}
