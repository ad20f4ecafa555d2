// Which of a program's steps run in which stage.
import type { AggregationSpec } from "../../runtime/aggregates/aggregation.js";
import { SinterError } from "../../runtime/errors.js";
import type { Program } from "../../runtime/program.js";
import { type Projection, projectStep } from "../../runtime/steps/project.js";
import type { Step } from "../../runtime/steps/step.js";
import { type TopRowsSpec, topRowsStep } from "../../runtime/steps/top-rows.js";
import type { Field } from "../../runtime/types.js";
import { keepingPositions } from "./positions.js";

export interface SplitPlan {
  readonly inputs: readonly Field[];
  readonly outputs: readonly Field[];
  readonly memoryLimit: number;
  readonly partialSteps: readonly Step[];
  readonly aggregation: AggregationSpec;
  readonly isGrouped: boolean;
  /** For the groups of some buckets. If there is a final stage, their batches end with the positions' columns. */
  readonly mergeSteps: readonly Step[];
  /** For all groups together. Undefined if nothing needs that. */
  readonly finalSteps: readonly Step[] | undefined;
}

/** A step is an opaque function, so those that can run on part of the groups are marked as the module makes them. */
type MarkedStep = Step & { readonly role?: "rowByRow" | "pruning" };

export const trackedProjectStep = (projections: readonly Projection[]): MarkedStep =>
  Object.assign(projectStep(projections), projections.length === 1 ? ({ role: "rowByRow" } as const) : {});

export const trackedTopRowsStep = (spec: TopRowsSpec): MarkedStep =>
  Object.assign(topRowsStep(spec), { role: "pruning" } as const);

function splitSteps(steps: readonly MarkedStep[]): Pick<SplitPlan, "mergeSteps" | "finalSteps"> {
  const at = steps.findIndex(({ role }) => role !== "rowByRow");
  if (at < 0) return { mergeSteps: steps, finalSteps: undefined };
  // A row that is not among the first of a part is not among the first of the whole, so pruning runs in both stages.
  const pruning = steps[at].role === "pruning" ? [steps[at]] : [];
  return { mergeSteps: [...steps.slice(0, at).map(keepingPositions), ...pruning], finalSteps: steps.slice(at) };
}

export function splitProgram({ source, partial, steps, fields, memoryLimit }: Program): SplitPlan {
  if (typeof source === "function" || !partial) {
    const reason =
      typeof source === "function"
        ? "it reads no table"
        : "it has no aggregate, or it sorts, limits or windows the rows before aggregating them. Do that part in Spark";
    throw new SinterError("PLAN_NOT_SPLITTABLE", `The query cannot be split into partial aggregates: ${reason}.`);
  }
  const isGrouped = partial.aggregation.main.keys.width > 0;
  return {
    inputs: source.fields,
    outputs: fields,
    memoryLimit,
    partialSteps: partial.steps,
    aggregation: partial.aggregation,
    isGrouped,
    ...(isGrouped ? splitSteps(steps) : { mergeSteps: steps, finalSteps: undefined }),
  };
}
