import { Buffers, pageBytes, readSlot, writeSlot } from "../aggregates/buffers.js";
import type { Batch } from "../columns/column.js";
import type { Execution } from "../steps/step.js";
import type { Groups, PartialGroups } from "./groups.js";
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
export class NarrowGroups implements Groups {
  #groups: KeyedGroups;
  #isNarrow = true;

  constructor(
    private readonly general: KeyedSpec,
    private readonly narrow: NarrowSpec,
    execution: Execution,
  ) {
    this.#groups = new KeyedGroups(narrow.spec, execution);
  }

  get bytes(): number {
    return this.keys.bytes() + pageBytes(this.keys.table.buffers);
  }

  get objects(): Groups["objects"] {
    return this.#groups.objects;
  }

  get keys(): KeyTable {
    return this.#groups.keys;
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
    return this.#isNarrow ? { keys: this.keys.keys(), buffers: this.#generalRows() } : this.#groups.partial();
  }

  result(): Batch | undefined {
    return this.#groups.result();
  }

  close(): void {
    this.#groups.close();
  }

  /** The groups by ordinal, each row starting with the words of its key. */
  #generalRows(): Buffers {
    const from = this.keys.table.inOrder();
    const { layout } = this.general.stage;
    const to = new Buffers(layout, from.count, from.pages);
    const [words, newWords] = [from, to].map(({ numbers }) => new Int32Array(numbers.buffer));
    for (let word = 0; word < this.keys.layout.width; word++)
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
    const old = this.keys;
    const rows = this.#generalRows();
    this.#groups.close();
    this.#groups = new KeyedGroups(this.general, old.execution, old.interners);
    this.#isNarrow = false;
    const { keys } = this;
    keys.expectedRows = old.expectedRows;
    if (rows.count > 0) keys.table = keys.layout.nextTable(keys, rows, 0);
  }
}
