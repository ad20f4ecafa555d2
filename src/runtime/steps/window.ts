import { buildColumn } from "../columns/builder.js";
import type { Batch, Column } from "../columns/column.js";
import { concatenate, gather } from "../columns/gather.js";
import type { Stage } from "../groups/groups.js";
import { keysOnly, ordinalsOf } from "../groups/ordinals.js";
import type { Shortcuts } from "../groups/shortcuts.js";
import type { ListFunctions } from "../kernels.js";
import { keyLayout } from "../keys/layout.js";
import { type SortKey, sortWords } from "../sort/order.js";
import { sortedRows } from "../sort/radix.js";
import type { DataType, Value } from "../types.js";
import { runsOf, type WindowAlgorithm } from "../windows/context.js";
import { type Frame, framesOf, type SortedRows } from "../windows/frames.js";
import { aggregateFrames } from "../windows/sliding.js";
import type { TrackedAggregate } from "../windows/tracking.js";
import { type Execution, retainingSink, type Step } from "./step.js";

/** The aggregates over one frame, or one other window function. */
export type WindowPart = { readonly frame: Frame } & (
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

function computeWindow(
  { partitionColumns, order, parts }: WindowSpec,
  input: Batch,
  execution: Execution,
  shortcuts?: Shortcuts,
): Batch {
  const { length } = input;
  const keys = partitionColumns.map((at) => input.columns[at]);
  const groups = ordinalsOf(
    keysOnly(
      keyLayout(
        keys.map(({ type }) => type),
        shortcuts,
      ),
      execution,
    ),
    {
      length,
      columns: keys,
    },
  );
  const words = [groups, ...order.flatMap((key) => sortWords(input.columns[key.column], length, key, shortcuts))];
  const positions = sortedRows(words, length);
  const batch = gather(input, positions);
  const key = order[0] && { ...order[0], values: batch.columns[order[0].column] };
  const partitions = runsOf([groups], positions);
  // Finding peers reads every word out of order, and aggregates over ROWS never ask for them.
  const needsPeers = parts.some((part) => "run" in part || part.frame.unit === "range");
  const rows = { length, partitions, peers: needsPeers ? runsOf(words, positions) : partitions, key };
  return { length, columns: [...batch.columns, ...parts.flatMap((part) => computePart(part, batch, rows))] };
}

/** Computes the functions of one PARTITION BY and ORDER BY. Rows come out in that order. */
export const windowStep =
  (spec: WindowSpec, shortcuts?: Shortcuts): Step =>
  (next, execution) =>
    retainingSink(execution, (batches) => {
      if (batches.length > 0) next.push(computeWindow(spec, concatenate(batches), execution, shortcuts));
      next.finish();
    });
