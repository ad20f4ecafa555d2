import { ColumnBuilder } from "../columns/builder.js";
import { type Batch, makeColumn } from "../columns/column.js";
import type { Kernel, ProjectFunctions } from "../kernels.js";
import type { DataType } from "../types.js";
import { type Step, streamingStep } from "./step.js";

export interface Projection {
  /** For each output, the input column that it is, or the type that the kernel computes it in. */
  readonly outputs: readonly (number | DataType)[];
  /** Absent if there is no filter and nothing to compute. */
  readonly kernel?: Kernel<ProjectFunctions> | undefined;
}

export function project({ outputs, kernel }: Projection, batch: Batch): Batch {
  const builders = outputs.flatMap((output) =>
    typeof output === "number" ? [] : new ColumnBuilder(output, batch.length),
  );
  const specialized = kernel?.(batch.columns);
  const length = specialized
    ? specialized.functions.project(specialized.columns, batch.length, builders)
    : batch.length;
  let next = 0;
  return {
    length,
    columns: outputs.map((output) =>
      typeof output === "number" ? batch.columns[output] : builders[next++].finish(length),
    ),
  };
}

/** Filters and computes columns. With several projections, as for grouping sets, each row comes out once for each. */
export const projectStep = (projections: readonly Projection[]): Step =>
  streamingStep((batch, next) => {
    for (const projection of projections) next.push(project(projection, batch));
  });

/** Goes before whatever keeps the caller's arrays, which the caller may change or fill again. */
export const copyStep = (): Step =>
  streamingStep(({ length, columns }, next) => {
    const copies = columns.map(({ type, values, validity, encoding, dictionary }) =>
      makeColumn(type, values.slice(), validity && Uint8Array.from(validity), encoding, dictionary),
    );
    next.push({ length, columns: copies });
  });
