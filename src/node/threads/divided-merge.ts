// Where every thread has met many groups, merging them on one would take as long as the rest of the work. Each thread
// then merges and evaluates the groups of one bucket of keys, from all the parts.

import type { AggregationSpec, PartialAggregation } from "../../runtime/aggregates/aggregation.js";
import { Aggregation } from "../../runtime/aggregates/aggregation.js";
import type { Batch } from "../../runtime/columns/column.js";
import { rowsIn } from "../../runtime/columns/column.js";
import { sequence } from "../../runtime/columns/typed-arrays.js";
import type { Run } from "../../runtime/execution/run.js";
import type { PackedAggregation, Place } from "../exchange.js";
import { bucketsOf, pack, selectGroups, unpack } from "../exchange.js";

const MANY_GROUPS = 1 << 17;

/** Two threads would each insert as many groups as the one that merges alone. */
const FEWEST_THREADS = 3;

/** One thread's groups in shared memory. */
export interface SharedGroups {
  readonly packed: PackedAggregation;
  /** Present if dividing the merge pays: the bucket of each group, for each of the aggregation's tables. */
  readonly buckets: readonly Int32Array[] | undefined;
}

/** A message shares an array that is in shared memory. To transfer one would detach it, which slows V8 for good. */
export const inSharedMemory: Place = (values) => {
  if (!ArrayBuffer.isView(values)) return values;
  const copy = Reflect.construct(values.constructor, [new SharedArrayBuffer(values.byteLength)]);
  copy.set(values);
  return copy;
};

/** States that are objects would be cloned for every thread. */
export function paysToDivide({ main }: AggregationSpec, partial: PartialAggregation, threads: number): boolean {
  const groups = rowsIn(partial.map(({ keys }) => keys));
  const hasObjects = main.stage.layout.objectWidth > 0;
  return threads >= FEWEST_THREADS && groups >= MANY_GROUPS && main.keyTypes.length > 0 && !hasObjects;
}

export const shareGroups = (spec: AggregationSpec, partial: PartialAggregation, threads: number): SharedGroups => ({
  packed: pack(spec, partial, inSharedMemory),
  buckets: paysToDivide(spec, partial, threads) ? bucketsOf(spec, partial, threads).map(inSharedMemory) : undefined,
});

/** The aggregation's result for one bucket. The parts are merged in the order of their rows. */
export function mergeBucket(run: Run, spec: AggregationSpec, parts: readonly SharedGroups[], bucket: number): Batch[] {
  const aggregation = new Aggregation(spec, run);
  for (const { packed, buckets = [] } of parts) {
    const rows = buckets.map((own) => sequence(own.length).filter((row) => own[row] === bucket));
    aggregation.merge(selectGroups(spec, unpack(packed), rows));
  }
  const results = [...aggregation.drain()];
  aggregation.close();
  return results;
}
