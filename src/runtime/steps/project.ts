import { ColumnBuilder } from "../columns/builder.js";
import type { Batch } from "../columns/column.js";
import { sliceBatch } from "../columns/column.js";
import { copiedFrom, gatherColumn } from "../columns/gather.js";
import { grown } from "../columns/typed-arrays.js";
import type { Kernel, ProjectFunctions } from "../kernels.js";
import type { DataType } from "../types.js";
import type { Step } from "./step.js";

export interface Projection {
  /** For each output, the input column that it is, or the type that the kernel computes it in. */
  readonly outputs: readonly (number | DataType)[];
  /** Absent if there is no filter and nothing to compute. */
  readonly kernel?: Kernel<ProjectFunctions> | undefined;
  /** Whether the kernel has a filter, and lists the rows that pass it. */
  readonly isFiltered?: boolean;
}

export interface ProjectStep extends Step {
  readonly kind: "project";
  readonly projections: readonly Projection[];
}

/** A batch ends early once the strings and arrays that were computed for it take this much of the heap. */
const COMPUTED_BYTES = 8 << 20;

/** Where a kernel lists the rows that pass. Nothing reads it after the next call. */
let passed = /* @__PURE__ */ new Int32Array(0);

/** The rows that pass a kernel's filter. */
export function selectedRows(kernel: Kernel<ProjectFunctions>, batch: Batch): Int32Array {
  const { columns, functions } = kernel(batch.columns);
  passed = grown(passed, batch.length);
  return passed.slice(0, functions.project(columns, batch.length, [], passed));
}

/** Projects rows until the outputs take `heapLimit` bytes of the heap. `taken` is how many of the input's that was. */
function projectSome({ outputs, kernel, isFiltered }: Projection, batch: Batch, heapLimit: number) {
  const computed = outputs.filter((output) => typeof output !== "number");
  const builders = computed.map((type) => new ColumnBuilder(type, batch.length, heapLimit / computed.length));
  passed = grown(passed, batch.length);
  const rows = passed;
  const specialized = kernel?.(batch.columns);
  const length = specialized?.functions.project(specialized.columns, batch.length, builders, rows) ?? batch.length;
  let taken = batch.length;
  if (builders.some(({ isFull }) => isFull)) taken = isFiltered ? rows[length - 1] + 1 : length;

  const input = sliceBatch(batch, 0, taken);
  const keepsAll = length === taken;
  let next = 0;
  const columns = outputs.map((output) => {
    if (typeof output !== "number") return builders[next++].finish(length);
    return keepsAll ? input.columns[output] : gatherColumn(input.columns[output], rows.subarray(0, length));
  });
  const hasViews = keepsAll && computed.length < outputs.length;
  return { output: hasViews ? { length, columns, lent: batch.lent } : copiedFrom(batch, length, columns), taken };
}

/** All of the batch's rows at once. */
export const project = (projection: Projection, batch: Batch): Batch => projectSome(projection, batch, Infinity).output;

/** Filters and computes columns. With several projections, as for grouping sets, each row comes out once for each. */
export const projectStep = (projections: readonly Projection[]): ProjectStep => ({
  kind: "project",
  projections,
  open: () => ({
    *push(batch) {
      for (const projection of projections) {
        for (let start = 0; start < batch.length; ) {
          const { output, taken } = projectSome(projection, sliceBatch(batch, start, batch.length), COMPUTED_BYTES);
          yield output;
          start += taken;
        }
      }
    },
  }),
});
