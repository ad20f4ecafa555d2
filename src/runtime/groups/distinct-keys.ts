import { Buffers } from "../aggregates/buffers.js";
import type { Batch } from "../columns/column.js";
import { keyColumns } from "../keys/key-columns.js";
import type { Usage } from "../memory/budget.js";
import { addUsage, offHeap } from "../memory/sizes.js";
import { looksSparse } from "./choice.js";
import type { Grouping, PartialGroups } from "./groups.js";
import { KeySet, SET_WORDS } from "./key-set.js";
import type { KeyedSpec } from "./keyed.js";
import { KeyedGroups } from "./keyed.js";
import { TABLE_NUMBERS } from "./pinned.js";
import type { KeyBlock } from "./scratch.js";
import { NoTable } from "./table.js";

/** The keys of a DISTINCT set, which has no slots. Once they prove to be far apart, they move to a `KeySet`. */
class DistinctKeys extends KeyedGroups {
  #set: KeySet | undefined;

  override usage(): Usage {
    return addUsage(super.usage(), offHeap(this.#set?.bytes ?? 0));
  }

  protected override updateBlock(block: KeyBlock, count: number): void {
    if (count === 0 || (!this.#set && this.table.table.insert(block, count))) return;
    this.#set ??= this.#moveIfSparse(count);
    if (this.#set) this.#set.add(block, count);
    else this.table.insertBlock(block, count);
  }

  override merge({ keys }: PartialGroups): void {
    this.table.forEachBlock(keys, (block, _, count) => this.updateBlock(block, count));
  }

  override partial(): PartialGroups {
    const keys = this.keys();
    return { keys, buffers: new Buffers(this.table.table.buffers.layout, keys.length) };
  }

  protected override keys(): Batch {
    const { layout, interners } = this.table;
    return this.#set ? { length: this.#set.count, columns: keyColumns(layout, interners, this.#set) } : super.keys();
  }

  /** A `KeySet` is never replaced, so it is chosen only if no length of input would afford an indexed table. */
  #moveIfSparse(count: number): KeySet | undefined {
    const { layout, table } = this.table;
    if (layout.width > SET_WORDS) return undefined;
    const ordered = table.inOrder();
    if (!looksSparse(this.table, ordered, count, 4 * TABLE_NUMBERS)) return undefined;
    this.close();
    this.fused = undefined;
    this.table.table = new NoTable(new Buffers(ordered.layout));
    return new KeySet(layout, ordered, this.run.scratch.block, this.run.thresholds);
  }
}

export const distinctKeys = (spec: KeyedSpec): Grouping => ({
  keyTypes: spec.keyTypes,
  stage: spec.stage,
  open: (run, shared) => new DistinctKeys(spec, run, shared),
});
