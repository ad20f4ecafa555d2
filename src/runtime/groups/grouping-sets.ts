import { type Column, makeColumn, valueAt } from "../columns/column.js";
import { gather } from "../columns/gather.js";
import { sequence } from "../columns/typed-arrays.js";
import { addUsage } from "../memory/sizes.js";
import type { DataType, Value } from "../types.js";
import type { Grouping, PartialGroups } from "./groups.js";
import { KeyedGroups, type KeyedSpec } from "./keyed.js";

/** One grouping set, as a merge of the groups of a finer one. */
export interface MergedSet {
  /** If there are several finest sets: which, as the last of their keys tells. */
  readonly source: number | undefined;
  /** For each key of the result, the finest sets' key that it is, or its one value. */
  readonly keys: readonly (number | { readonly value: Value })[];
}

const repeated = (type: DataType, value: Value, length: number): Column =>
  makeColumn(
    type,
    typeof value === "bigint"
      ? new Array(length).fill(value)
      : new (Number(value) < 2 ** 31 ? Int32Array : Float64Array)(length).fill(Number(value)),
    value === null ? new Uint8Array((length + 7) >> 3) : null,
  );

/**
 * Grouping sets of which rows update only the finest. Every set is merged from those when the groups are asked for, so
 * a saved state holds them all. `keyTypes` are those of the result.
 */
export const mergedSets = (finest: Grouping, keyTypes: readonly DataType[], sets: readonly MergedSet[]): Grouping => ({
  keyTypes,
  stage: finest.stage,
  open(run) {
    const fine = finest.open(run);
    const openAll = (): KeyedGroups =>
      new KeyedGroups({ keyTypes, stage: finest.stage as KeyedSpec["stage"] }, run, fine.interners);
    /** The groups of other states. */
    const received = openAll();

    function partial(): PartialGroups {
      const all = openAll();
      const { keys: fineKeys, buffers } = fine.partial();
      const last = fineKeys.columns[fineKeys.columns.length - 1];
      all.merge(received.partial());
      for (const { source, keys: parts } of sets) {
        const every = sequence(fineKeys.length);
        const rows = source === undefined ? every : every.filter((row) => valueAt(last, row) === source);
        const { length, columns } = source === undefined ? fineKeys : gather(fineKeys, rows);
        const setKeys = parts.map((part, at) =>
          typeof part === "number" ? columns[part] : repeated(keyTypes[at], part.value, length),
        );
        all.merge({ keys: { length, columns: setKeys }, buffers }, rows);
        run.memory.require(run.memory.bytes + all.usage().bytes);
      }
      return all.partial();
    }

    return {
      usage: () => addUsage(fine.usage(), received.usage()),
      get objects() {
        return received.objects.length > fine.objects.length ? received.objects : fine.objects;
      },
      update: (batch) => fine.update(batch),
      merge: (other) => received.merge(other),
      partial,
      finished: () => ({ ...partial(), stage: finest.stage, rows: undefined }),
      close: () => fine.close?.(),
    };
  },
});
