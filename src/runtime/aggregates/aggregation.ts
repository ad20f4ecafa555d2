import type { Batch } from "../columns/column.js";
import { KeyTable } from "../keys/key-table.js";
import type { KeyLayout } from "../keys/layout.js";
import { checkMemory } from "../memory.js";
import { Groups, type PartialGroups, type Stage } from "./groups.js";

/** A stage that sees the input rows, and the keys that it groups them by. */
export interface KeyedStage {
  readonly keys: KeyLayout;
  /** `KeyTable` if absent. */
  readonly Table?: typeof KeyTable;
  readonly stage: Stage;
}

/** DISTINCT aggregates of the same inputs. `stage` only collects keys with inputs; `replay` aggregates those at the end. */
export interface DistinctStage extends KeyedStage {
  /** What the set is called in serialised states: one name for each aggregate that shares it. */
  readonly names: readonly string[];
  readonly replay: Stage;
}

/** The result's columns are the keys, the main stage's results, and those of each DISTINCT stage. */
export interface AggregationSpec {
  readonly main: KeyedStage;
  readonly distincts: readonly DistinctStage[];
}

/** The main stage's groups, then those of each DISTINCT stage. */
export type Partial = readonly PartialGroups[];

/** One GROUP BY in progress. */
export class Aggregation {
  /** An estimate of the memory in use. */
  bytes = 0;
  readonly #parts: readonly Groups[];
  #objectBytes = 0;
  #rowsSinceMeasured = 0;

  constructor(
    private readonly spec: AggregationSpec,
    private readonly memoryLimit: number,
  ) {
    this.#parts = [spec.main, ...spec.distincts].map(
      ({ stage, keys, Table = KeyTable }) => new Groups(stage, keys.width > 0 ? new Table(keys) : undefined),
    );
  }

  update(batch: Batch): void {
    for (const part of this.#parts) part.update(batch);
    this.#rowsSinceMeasured += batch.length;
    this.#checkMemory();
  }

  /** A view, good until the next update or merge. */
  partial(): Partial {
    return this.#parts.map((part) => part.partial());
  }

  merge(other: Partial): void {
    for (const [at, part] of this.#parts.entries()) part.merge(other[at]);
    this.#rowsSinceMeasured += other[0].keys.length;
    this.#checkMemory();
  }

  result(): Batch {
    const [main, ...sets] = this.#parts;
    const replayed = this.spec.distincts.flatMap(({ replay }, at) => {
      const groups = new Groups(replay, main.keys);
      groups.update(sets[at].keyBatch());
      return groups.evaluate();
    });
    const { length, columns } = main.keyBatch();
    return { length, columns: [...columns, ...main.evaluate(), ...replayed] };
  }

  #checkMemory(): void {
    const { objects, layout } = this.#parts[0].buffers;
    // Measuring visits every state, so it waits until it is cheap beside the updates.
    if (this.#rowsSinceMeasured > 4 * objects.length) {
      this.#objectBytes = layout.measure?.(objects) ?? 0;
      this.#rowsSinceMeasured = 0;
    }
    let bytes = this.#objectBytes + 128 * objects.length;
    for (const { keys, buffers } of this.#parts) bytes += (keys?.bytes ?? 0) + 8 * buffers.count * buffers.layout.width;
    this.bytes = bytes;
    checkMemory(bytes, this.memoryLimit);
  }
}
