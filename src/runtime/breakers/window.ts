import { buildColumn } from "../columns/builder.js";
import type { Batch, Column } from "../columns/column.js";
import { pick, slices } from "../columns/column.js";
import { gather } from "../columns/gather.js";
import type { Run } from "../execution/run.js";
import type { Stage } from "../groups/groups.js";
import { keysOnly } from "../groups/key-table.js";
import type { ListFunctions } from "../kernels.js";
import { BatchStore } from "../memory/store.js";
import { type SortKey, sortWords } from "../sort/order.js";
import { sortedRows } from "../sort/radix.js";
import type { Breaker } from "../steps/step.js";
import type { DataType, Value } from "../types.js";
import { runsOf, type WindowAlgorithm } from "../windows/context.js";
import { framesOf, type SortedRows, type WindowFrame } from "../windows/frames.js";
import { aggregateFrames } from "../windows/sliding.js";
import type { TrackedAggregate } from "../windows/tracking.js";

/** The aggregates over one frame, or one other window function. */
export type WindowPart = { readonly frame: WindowFrame } & (
  | { readonly stage: Stage<ListFunctions>; readonly tracked?: readonly TrackedAggregate[] }
  | {
      readonly run: WindowAlgorithm;
      readonly constants: readonly Value[];
      readonly inputs: readonly number[];
      readonly type: DataType;
    }
);

/** The result's columns are the input's, then those of each part. */
export interface WindowSpec {
  readonly partitionColumns: readonly number[];
  readonly order: readonly SortKey[];
  readonly parts: readonly WindowPart[];
}

function computePart(part: WindowPart, batch: Batch, rows: SortedRows): readonly Column[] {
  const frames = framesOf(rows, part.frame);
  if ("stage" in part) return aggregateFrames(part.stage, part.tracked ?? [], batch, frames);
  const context = { ...rows, frames, inputs: part.inputs.map((at) => batch.columns[at]) };
  return [buildColumn(part.type, batch.length, part.run(context, ...(part.constants as never[])))];
}

function computeWindow({ partitionColumns, order, parts }: WindowSpec, input: Batch, run: Run): Batch {
  const { length } = input;
  const keys = pick(input, partitionColumns);
  const types = keys.columns.map(({ type }) => type);
  const groups = keysOnly(types, run).insert(keys);
  const words = [groups, ...order.flatMap((key) => sortWords(input.columns[key.column], length, key))];
  const positions = sortedRows(words, length);
  const batch = gather(input, positions);
  const key = order[0] && { ...order[0], values: batch.columns[order[0].column] };
  const partitions = runsOf([groups], positions);
  // Finding peers reads every word out of order, and aggregates over ROWS never ask for them.
  const needsPeers = parts.some((part) => "run" in part || part.frame.unit === "range");
  const rows = { length, partitions, peers: needsPeers ? runsOf(words, positions) : partitions, key };
  return { ...batch, columns: [...batch.columns, ...parts.flatMap((part) => computePart(part, batch, rows))] };
}

/** Computes the functions of one PARTITION BY and ORDER BY. Rows come out in that order. */
export const windowBreaker = (spec: WindowSpec): Breaker => ({
  kind: "window",
  open(run) {
    const store = new BatchStore(run.memory);
    return {
      push: (batch) => store.add(batch),
      drain: () => (store.rows > 0 ? slices(computeWindow(spec, store.whole(), run)) : []),
      close: () => store.clear(),
    };
  },
});
