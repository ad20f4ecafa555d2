import type { Batch } from "../columns/column.js";
import { BATCH_ROWS, sliceBatch } from "../columns/column.js";
import type { Run } from "../execution/run.js";
import { evaluateRange } from "../groups/evaluate.js";
import type { FinishedGroups, Grouping, Groups, PartialGroups } from "../groups/groups.js";
import { statesUsage } from "../groups/groups.js";
import { addUsage } from "../memory/sizes.js";
import type { OpenBreaker } from "../steps/step.js";
import type { DistinctSet } from "./distinct.js";

/** The result's columns are the keys, the main stage's results, and those of each DISTINCT set. */
export interface AggregationSpec {
  readonly main: Grouping;
  readonly distincts: readonly DistinctSet[];
  /** Whether a later pipeline reads its groups, and not their results. */
  readonly keepsGroups?: boolean | undefined;
}

/** The main stage's groups, then those of each DISTINCT set. */
export type PartialAggregation = readonly PartialGroups[];

/** One GROUP BY in progress. */
export class Aggregation implements OpenBreaker {
  readonly #parts: readonly Groups[];

  constructor(
    private readonly spec: AggregationSpec,
    private readonly run: Run,
  ) {
    const main = spec.main.open(run);
    this.#parts = [main, ...spec.distincts.map((set) => set.open(run, main.interners))];
  }

  push(batch: Batch): void {
    for (const part of this.#parts) part.update(batch);
    this.#account(batch.length);
  }

  /** A view, good until the next push or merge. */
  partial(): PartialAggregation {
    return this.#parts.map((part) => part.partial());
  }

  merge(other: PartialAggregation): void {
    for (const [at, part] of this.#parts.entries()) part.merge(other[at]);
    this.#account(other[0].keys.length);
  }

  /** The main stage's groups, to be merged elsewhere. */
  unevaluated(): FinishedGroups {
    return this.#parts[0].finished();
  }

  /** The results so far. It changes nothing, so more rows may follow. */
  *drain(): Generator<Batch> {
    const [main, ...sets] = this.#parts;
    const own = main.finished();
    const { keys } = own;
    const replayed = this.spec.distincts.map((set, at) =>
      set.replay(sets[at].finished().keys, main.table, keys.length, this.run.memory),
    );
    const stages = [own, ...replayed];
    for (let start = 0; start < keys.length; start += BATCH_ROWS) {
      const end = Math.min(start + BATCH_ROWS, keys.length);
      const results = stages.flatMap((groups) => evaluateRange(groups, start, end, this.run));
      yield { length: end - start, columns: [...sliceBatch(keys, start, end).columns, ...results] };
    }
  }

  close(): void {
    for (const part of this.#parts) part.close?.();
    this.run.memory.release(this);
  }

  #account(rows: number): void {
    const states = statesUsage(this.spec.main.stage.layout, this.#parts[0].objects, rows);
    this.run.memory.hold(this, this.#parts.map((part) => part.usage()).reduce(addUsage, states));
  }
}
