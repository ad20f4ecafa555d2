import { Buffers, readSlot, writeSlot } from "../aggregates/buffers.js";
import type { Batch } from "../columns/column.js";
import type { Run } from "../execution/run.js";
import type { Interner } from "../keys/interner.js";
import { internersUsage } from "../keys/interner.js";
import type { Usage } from "../memory/budget.js";
import { addUsage, NO_USAGE } from "../memory/sizes.js";
import { chooseTable } from "./choice.js";
import type { FinishedGroups, Grouping, Groups, PartialGroups } from "./groups.js";
import type { KeyTable } from "./key-table.js";
import { KeyedGroups, type KeyedSpec } from "./keyed.js";

/**
 * A grouping with fewer slots, which is good while `columns` have no NULL. Slots that differ only in the NULLs that
 * they skip are then one.
 */
export interface NarrowSpec {
  readonly columns: readonly number[];
  readonly spec: KeyedSpec;
  /** For each of the general stage's slots, the narrow one that stands for it. Lists and states are never shared. */
  readonly slots: readonly number[];
}

/** Groups that keep narrow rows until a batch has a NULL that tells two slots apart, or another state is merged. */
class NarrowGroups implements Groups {
  #groups: KeyedGroups;
  #isNarrow = true;

  constructor(
    private readonly general: KeyedSpec,
    private readonly narrow: NarrowSpec,
    private readonly run: Run,
  ) {
    this.#groups = new KeyedGroups(narrow.spec, run);
  }

  usage(): Usage {
    // After `#widen` the table shares the first one's interners, and would leave them out.
    return addUsage(this.#groups.usage(), this.#isNarrow ? NO_USAGE : internersUsage(this.interners));
  }

  get objects(): Groups["objects"] {
    return this.#groups.objects;
  }

  get table(): KeyTable {
    return this.#groups.table;
  }

  get interners(): readonly Interner[] {
    return this.#groups.interners;
  }

  update(batch: Batch): void {
    if (this.narrow.columns.some((at) => batch.columns[at].validity)) this.#widen();
    this.#groups.update(batch);
  }

  merge(other: PartialGroups): void {
    this.#widen();
    this.#groups.merge(other);
  }

  partial(): PartialGroups {
    return this.#isNarrow ? { keys: this.table.keys(), buffers: this.#generalRows() } : this.#groups.partial();
  }

  finished(): FinishedGroups {
    return this.#groups.finished();
  }

  close(): void {
    this.#groups.close();
  }

  /** The groups by ordinal, each row starting with the words of its key. */
  #generalRows(): Buffers {
    const from = this.table.table.inOrder();
    const { layout } = this.general.stage;
    const to = new Buffers(layout, from.count, from.pages);
    const [words, newWords] = [from, to].map(({ numbers }) => new Int32Array(numbers.buffer));
    for (let word = 0; word < this.table.layout.width; word++)
      for (let row = 0; row < from.count; row++)
        newWords[2 * row * layout.width + word] = words[2 * row * from.layout.width + word];
    for (const [at, slot] of layout.slots.entries()) {
      const source = from.layout.slots[this.narrow.slots[at]];
      for (let row = 0; row < from.count; row++)
        writeSlot(to, layout, slot, row, readSlot(from, from.layout, source, row));
    }
    return to;
  }

  #widen(): void {
    if (!this.#isNarrow) return;
    const old = this.table;
    const rows = this.#generalRows();
    this.#groups.close();
    this.#groups = new KeyedGroups(this.general, this.run, old.interners);
    this.#isNarrow = false;
    const keys = this.table;
    keys.expectedRows = old.expectedRows;
    if (rows.count > 0) keys.table = chooseTable(keys, rows, 0);
  }
}

export const narrowed = (general: KeyedSpec, narrow: NarrowSpec): Grouping => ({
  keyTypes: general.keyTypes,
  stage: general.stage,
  open: (run) => new NarrowGroups(general, narrow, run),
});
