import { ColumnBuilder } from "../columns/builder.js";
import type { Batch } from "../columns/column.js";
import { buffersOf, gatherColumn, ownedBatch } from "../columns/gather.js";
import type { Kernel, ProjectFunctions } from "../kernels.js";
import { isSequence } from "../tables/table.js";
import type { DataType } from "../types.js";
import { type Step, streamingStep } from "./step.js";

export interface Projection {
  /** For each output, the input column that it is, or the type that the kernel computes it in. */
  readonly outputs: readonly (number | DataType)[];
  /** Absent if there is no filter and nothing to compute. */
  readonly kernel?: Kernel<ProjectFunctions> | undefined;
  /** Whether the kernel has a filter, and lists the rows that pass it. */
  readonly isFiltered?: boolean;
}

/** The rows that pass a kernel's filter. */
export function selectedRows(kernel: Kernel<ProjectFunctions>, batch: Batch): Int32Array {
  const { columns, functions } = kernel(batch.columns);
  const rows = new Int32Array(batch.length);
  return rows.subarray(0, functions.project(columns, batch.length, [], rows));
}

export function project({ outputs, kernel, isFiltered }: Projection, batch: Batch): Batch {
  const builders = outputs.flatMap((output) =>
    typeof output === "number" ? [] : new ColumnBuilder(output, batch.length),
  );
  const rows = new Int32Array(isFiltered ? batch.length : 0);
  const specialized = kernel?.(batch.columns);
  const length = specialized?.functions.project(specialized.columns, batch.length, builders, rows) ?? batch.length;
  let next = 0;
  const columns = outputs.map((output) => {
    if (typeof output !== "number") return builders[next++].finish(length);
    return length === batch.length
      ? batch.columns[output]
      : gatherColumn(batch.columns[output], rows.subarray(0, length));
  });
  return { length, columns };
}

/** Filters and computes columns. With several projections, as for grouping sets, each row comes out once for each. */
export const projectStep = (projections: readonly Projection[]): Step =>
  streamingStep((batch, next) => {
    for (const projection of projections) next.push(project(projection, batch));
  });

/**
 * Copies a table's batches, which are only lent, ahead of a step that keeps them. If the table's arrays last for the
 * whole run, it copies only what the result still views at the end, which is less.
 */
export const copyStep = (): Step => (next, execution) => {
  const borrowed = new WeakSet<ArrayBufferLike>();
  execution.settle = (batch) => ownedBatch(batch, (column) => buffersOf(column).some((buffer) => borrowed.has(buffer)));
  return streamingStep((batch) => {
    const { table } = execution;
    const isStable = table !== undefined && (Array.isArray(table) || !isSequence(table));
    for (const buffer of batch.columns.flatMap(buffersOf)) if (isStable) borrowed.add(buffer);
    next.push(isStable ? batch : ownedBatch(batch));
  })(next, execution);
};
