// The operators that modules of contracts 1 and 2 both name.

import { sortBreaker } from "../breakers/sort.js";
import type { TopRowsSpec } from "../breakers/top-rows.js";
import { topRowsBreaker } from "../breakers/top-rows.js";
import type { WindowSpec } from "../breakers/window.js";
import { windowBreaker } from "../breakers/window.js";
import type { Kernel, ProjectFunctions } from "../kernels.js";
import type { SortKey } from "../sort/order.js";
import * as limit from "../steps/limit.js";
import * as project from "../steps/project.js";
import * as sources from "../steps/sources.js";
import type { DataType, Exact, Value } from "../types.js";
import type { OldOperator } from "./program.js";

export { DOUBLE_KEY, LONG_KEY, OTHER_KEY, SMALL_KEY, TEXT_KEY, WIDE_KEY } from "../keys/forms.js";

/** An old kernel goes on when an output is full, so the step must not think that it stopped there. */
const neverStopping =
  (kernel: Kernel<ProjectFunctions>): Kernel<ProjectFunctions> =>
  (given) => {
    const { columns, functions } = kernel(given);
    const projectAll: ProjectFunctions["project"] = (_, length, outputs, rows) => {
      const count = functions.project(columns, length, outputs, rows);
      for (const output of outputs) output.isFull = false;
      return count;
    };
    return { columns, functions: { project: projectAll } };
  };

export const projectStep = (projections: readonly project.Projection[]): OldOperator => ({
  step: project.projectStep(projections.map((old) => ({ ...old, kernel: old.kernel && neverStopping(old.kernel) }))),
});

export const limitStep = (spec: { readonly offset: number; readonly limit: number }): OldOperator => ({
  step: limit.limitStep(spec),
});

/** Batches now say whether they are lent. */
export const copyStep = (): OldOperator => null;

export const sortStep = (keys: readonly SortKey[]): OldOperator => ({ breaker: sortBreaker(keys) });
export const topRowsStep = (spec: TopRowsSpec): OldOperator => ({ breaker: topRowsBreaker(spec) });
export const windowStep = (spec: WindowSpec): OldOperator => ({ breaker: windowBreaker(spec) });

export const valuesSource = (spec: { readonly types: readonly DataType[]; readonly rows: readonly Value[][] }) =>
  sources.valuesSource(spec.types, spec.rows);

export const rangeSource = (spec: { readonly start: Exact; readonly step: Exact; readonly count: number }) =>
  sources.rangeSource(spec.start, spec.step, spec.count);
