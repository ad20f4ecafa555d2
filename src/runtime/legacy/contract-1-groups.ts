import type { AggregationSpec } from "../aggregates/aggregation.js";
import { Buffers } from "../aggregates/buffers.js";
import { distinctSet } from "../aggregates/distinct.js";
import type { Column } from "../columns/column.js";
import { sequence } from "../columns/typed-arrays.js";
import type { Run } from "../execution/run.js";
import type { Grouping, Groups, Stage } from "../groups/groups.js";
import { KeyTable } from "../groups/key-table.js";
import { keyBlock } from "../groups/scratch.js";
import { ungrouped } from "../groups/ungrouped.js";
import { BLOCK_ROWS, type Kernel, type ListFunctions, type UngroupedFunctions } from "../kernels.js";
import type { Interner } from "../keys/interner.js";
import type { KeyLayout } from "../keys/layout.js";
import { headerOf } from "../keys/layout.js";
import type { TextInterner } from "../keys/text-interner.js";
import { addUsage, offHeap } from "../memory/sizes.js";
import type { Value } from "../types.js";
import { typesOf } from "./program.js";

interface OldGroupedFunctions extends ListFunctions {
  collectKeys(columns: readonly Column[], start: number, end: number, rows: Int32Array, keys: object): number;
}

/** The update is grouped if the keys have any words. */
type OldStage = Stage<OldGroupedFunctions & UngroupedFunctions> & { readonly fast?: Kernel<UngroupedFunctions> };

interface OldKeyedStage {
  /** Its forms are not today's for every type: a wide decimal is interned. */
  readonly keys: KeyLayout;
  readonly stage: OldStage;
}

export interface OldAggregation {
  readonly main: OldKeyedStage;
  readonly distincts: readonly (OldKeyedStage & { readonly names: readonly string[]; readonly replay: OldStage })[];
}

/** Where `collectKeys` leaves its keys. */
export const passes = {
  get pending(): Int32Array {
    return keyBlock().keys;
  },
};

function oldInterner(interner: TextInterner): object {
  const known = new WeakMap<readonly string[], Int32Array>();
  return {
    idOf: (text: string, value: Value) => (interner as Interner).idOf(text, value),
    idOfText: (text: string) => interner.idOfText(text),
    idsOf(dictionary: readonly string[]) {
      if (!known.has(dictionary))
        known.set(
          dictionary,
          Int32Array.from(dictionary, (text) => interner.idOfText(text ?? "")),
        );
      return known.get(dictionary);
    },
  };
}

/** A key table without slots gives the ordinals, which index buffers of their own. */
function openKeyed({ keys: layout, stage }: OldKeyedStage, run: Run): Groups {
  const header = headerOf(layout);
  const keys = new KeyTable(layout, run, { slots: [], width: header, header, objectWidth: 0 });
  const buffers = new Buffers(stage.layout);
  const oldKeys = { interners: keys.interners.map((interner) => interner && oldInterner(interner as TextInterner)) };
  const [rows, groups] = [new Int32Array(BLOCK_ROWS), new Int32Array(BLOCK_ROWS)];
  return {
    usage: () => addUsage(keys.usage(), offHeap(8 * buffers.count * stage.layout.width)),
    objects: buffers.objects,
    table: keys,
    update({ length, columns: given }) {
      const { columns, functions } = stage.update(given);
      keys.expect(length);
      for (let start = 0; start < length; start += layout.blockRows) {
        const block = run.scratch.block.reserve(layout);
        const count = functions.collectKeys(columns, start, Math.min(start + layout.blockRows, length), rows, oldKeys);
        keys.insertBlock(block, count);
        groups.set(keys.ordinalsOf(block, count));
        buffers.grow(keys.table.count);
        functions.updateListed(columns, rows, groups, count, buffers);
      }
    },
    merge(other) {
      const ordinals = keys.insert(other.keys);
      buffers.grow(keys.table.count);
      stage.merge([]).functions.merge(buffers, ordinals, other.buffers, sequence(ordinals.length), ordinals.length);
    },
    partial: () => ({ keys: keys.keys(), buffers }),
    finished: () => ({ keys: keys.keys(), stage, buffers, rows: undefined }),
  };
}

const upgradeStage = (old: OldKeyedStage): Grouping =>
  old.keys.columns.length === 0
    ? ungrouped({ stage: old.stage, blocks: old.stage.fast })
    : { keyTypes: typesOf(old.keys), stage: old.stage, open: (run) => openKeyed(old, run) };

/** Without keys, a DISTINCT set was replayed by ranges of rows. The rows that are listed for it follow one another. */
const listed = (stage: OldStage): Stage<ListFunctions> => ({
  ...stage,
  update(given) {
    const { columns, functions } = stage.update(given);
    const updateListed: ListFunctions["updateListed"] = (_, rows, __, count, buffers) =>
      void functions.update(columns, rows[0], rows[0] + count, buffers);
    return { columns, functions: { updateListed } };
  },
});

export const upgradeAggregation = ({ main, distincts }: OldAggregation): AggregationSpec => ({
  main: upgradeStage(main),
  distincts: distincts.map((set) =>
    distinctSet(set.names, upgradeStage(set), main.keys.columns.length === 0 ? listed(set.replay) : set.replay),
  ),
});
