import type { Aggregation, AggregationSpec, PartialAggregation } from "../aggregates/aggregation.js";
import { SinterError } from "../errors.js";
import { collectResult } from "../execution/collect.js";
import { fill } from "../execution/drivers.js";
import type { PartialPipeline, Pipeline, Program } from "../execution/program.js";
import { Run } from "../execution/run.js";
import { offHeap } from "../memory/sizes.js";
import type { Result } from "../results/result.js";
import { MemorySource } from "../sources/memory-source.js";
import { Sources, sourcesFor } from "../sources/source.js";
import type { Step } from "../steps/step.js";
import type { Table, TableBatch } from "../tables/table.js";
import { isSequence } from "../tables/table.js";
import { aroundFedTable, requireOthersBound } from "./fed-table.js";
import { decodeState, encodeState } from "./format.js";
import { damagedState } from "./values.js";

/** What ties serialised states to a plan. */
export interface StateIdentity {
  /** Equal for plans whose states may be merged. */
  readonly fingerprint: string;
  /** JSON from which the command can compile the plan again. Not compared. */
  readonly origin: string;
}

export interface StateOptions {
  /** The tables that the query looks up: all but the one that `update` is given. They are read once, at the start. */
  readonly tables?: Readonly<Record<string, Table>> | undefined;
}

function* partsOnce(table: Table): Generator<TableBatch> {
  yield* isSequence(table) ? table : [table];
}

/** An aggregation in progress. It can take more rows, take in another state, and be saved as bytes. */
export class State<Row extends object = Record<string, unknown>> {
  /** @internal It lasts as long as the state, and holds the aggregation. */
  readonly run: Run;
  /** @internal The pipeline that takes the rows. */
  readonly pipeline: PartialPipeline;
  /** @internal The pipelines that read the other tables, once. */
  readonly binding: readonly Pipeline[];
  readonly #after: readonly Pipeline[];
  readonly #program: Program;
  readonly #identity: StateIdentity;
  /** The error that stopped a change halfway. Such a state holds part of a batch, so it answers nothing more. */
  #failure: { readonly cause: unknown } | undefined;
  #isChanging = false;

  /** @internal */
  constructor(program: Program, identity: StateIdentity) {
    const { before, fed, after } = aroundFedTable(program);
    this.binding = before;
    // The tables that it looks up last as long as the state.
    this.pipeline = { ...fed, frees: [] };
    this.#after = after;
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

  /** @internal Reads the tables that are looked up. */
  bind(tables: StateOptions["tables"]): this {
    requireOthersBound(this.#program, tables);
    // A stream's rows are copied, so the state does not depend on the caller's arrays.
    const sources = sourcesFor(this.binding, tables, (table) => new MemorySource(partsOnce(table)));
    fill(this.run, this.binding, sources);
    return this;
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
      const bound = new Set(this.binding.map(({ id }) => id));
      if (this.#after.some(({ frees }) => frees?.some((id) => bound.has(id) && !this.run.finished(id)))) {
        const reason =
          "The query joins its groups with another table, which states do not hold. Merge them in a program, with createState({ tables }).";
        throw new SinterError("TABLE_OR_VIEW_NOT_FOUND", reason);
      }
      this.run.breakerOf(this.pipeline);
      // The later pipelines have a run of their own, which leaves the state's breakers open.
      const run = new Run(this.#program, this.run);
      run.findings.push(...this.run.findings);
      run.memory.hold(this, offHeap(this.run.memory.bytes));
      return collectResult(this.#program, new Sources(), run, this.#after) as Result<Row>;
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
