import type { Batch } from "../columns/column.js";
import { evaluateStage, type Grouping, type Groups, type PartialGroups } from "../groups/groups.js";
import { checkMemory } from "../memory.js";
import type { Execution } from "../steps/step.js";
import type { DistinctSet } from "./distinct.js";

/** The result's columns are the keys, the main stage's results, and those of each DISTINCT set. */
export interface AggregationSpec {
  readonly main: Grouping;
  readonly distincts: readonly DistinctSet[];
}

/** The main stage's groups, then those of each DISTINCT set. */
export type PartialAggregation = readonly PartialGroups[];

/** One GROUP BY in progress. */
export class Aggregation {
  /** An estimate of the memory in use. */
  bytes = 0;
  readonly #parts: readonly Groups[];

  constructor(
    private readonly spec: AggregationSpec,
    private readonly execution: Execution,
  ) {
    const main = spec.main.open(execution);
    this.#parts = [main, ...spec.distincts.map((set) => set.open(execution, main.keys?.interners))];
  }

  update(batch: Batch): void {
    for (const part of this.#parts) part.update(batch);
    this.#checkMemory(batch.length);
  }

  /** A view, good until the next update or merge. */
  partial(): PartialAggregation {
    return this.#parts.map((part) => part.partial());
  }

  merge(other: PartialAggregation): void {
    for (const [at, part] of this.#parts.entries()) part.merge(other[at]);
    this.#checkMemory(other[0].keys.length);
  }

  result(): Batch {
    const [main, ...sets] = this.#parts;
    const resultOf = (groups: Groups, { stage }: Grouping): Batch => {
      const result = groups.result?.();
      if (result) return result;
      const { keys, buffers } = groups.partial();
      return { ...keys, columns: [...keys.columns, ...evaluateStage(stage, buffers, keys.length)] };
    };
    const { length, columns } = resultOf(main, this.spec.main);
    const replayed = this.spec.distincts.flatMap((set, at) => set.replay(resultOf(sets[at], set), main.keys, length));
    return { length, columns: [...columns, ...replayed] };
  }

  close(): void {
    for (const part of this.#parts) part.close?.();
  }

  #checkMemory(rows: number): void {
    const states = this.spec.main.stage.layout.measure?.(this.#parts[0].objects, rows) ?? 0;
    this.bytes = this.#parts.reduce((sum, { bytes }) => sum + bytes, states);
    checkMemory(this.bytes, this.execution.memoryLimit);
  }
}
