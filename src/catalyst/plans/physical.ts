// The plan as steps over batches. In its expressions an attribute's id is a column's position in the step's input.

import type { SortKey } from "../../runtime/sort/order.js";
import type { PartitionTotalsSpec } from "../../runtime/steps/partition-totals.js";
import type { TopRowsSpec } from "../../runtime/steps/top-rows.js";
import type { Field } from "../../runtime/types.js";
import type { Frame } from "../../runtime/windows/frames.js";
import type { Expression } from "../expressions/expression.js";
import type { AggregateFunction, Slot, WindowFunction } from "../functions/declaration.js";
import type { MergedSets, Source } from "./logical.js";

/** One declared aggregate, applied. */
export interface AggregateUse {
  /** The `aggregate` node that it is in the stage's results. */
  readonly node: Expression;
  readonly declaration: AggregateFunction;
  readonly inputs: readonly Expression[];
  /** FILTER and the declaration's own guard. */
  readonly guard: readonly Expression[];
  /** Where each of the declaration's slots is among the stage's. */
  readonly slots: readonly number[];
}

export interface PlannedSlot {
  /** The use whose formulas compute it. */
  readonly use: number;
  readonly slot: Slot;
  /** Its names in serialised states. */
  readonly names: readonly string[];
}

/** Aggregates that share one row of slots. */
export interface StagePlan {
  readonly uses: readonly AggregateUse[];
  readonly slots: readonly PlannedSlot[];
  /** Over the uses' nodes. */
  readonly results: readonly Expression[];
}

export interface DistinctPlan {
  readonly names: readonly string[];
  readonly filter: readonly Expression[];
  readonly inputs: readonly Expression[];
  /** Reads the distinct rows of keys and inputs. */
  readonly replay: StagePlan;
}

/** The aggregates over one frame, or one window function. A stage reads no more than the first `width` columns. */
export type WindowPartPlan = { readonly frame: Frame } & (
  | { readonly stage: StagePlan; readonly width: number }
  | { readonly function: WindowFunction; readonly inputs: readonly number[] }
);

export interface ProjectionPlan {
  /** Evaluated in order, up to the first that is not true. */
  readonly filter: readonly Expression[];
  readonly outputs: readonly Expression[];
}

export interface AggregatePlan {
  readonly kind: "aggregate";
  readonly filter: readonly Expression[];
  readonly keys: readonly Expression[];
  readonly main: StagePlan;
  /** `main` with fewer slots, for as long as these columns have no NULL. */
  readonly narrow?: { readonly columns: readonly number[]; readonly stage: StagePlan };
  readonly distincts: readonly DistinctPlan[];
  readonly sets: MergedSets | undefined;
}

export type StepPlan =
  | AggregatePlan
  | { readonly kind: "project"; readonly projections: readonly ProjectionPlan[] }
  | {
      readonly kind: "window";
      readonly partitionColumns: readonly number[];
      readonly order: readonly SortKey[];
      readonly parts: readonly WindowPartPlan[];
    }
  | ({ readonly kind: "partitionTotals"; readonly stage: StagePlan } & Omit<PartitionTotalsSpec, "stage">)
  | { readonly kind: "sort"; readonly keys: readonly SortKey[] }
  | { readonly kind: "limit"; readonly offset: number; readonly limit: number }
  | ({ readonly kind: "topRows" } & TopRowsSpec)
  | { readonly kind: "copy" };

export interface PhysicalPlan {
  readonly source: Source;
  readonly steps: readonly StepPlan[];
  readonly fields: readonly Field[];
}

export function mapStages(plan: PhysicalPlan, map: (stage: StagePlan) => StagePlan): PhysicalPlan {
  const steps = plan.steps.map((step): StepPlan => {
    if (step.kind === "window")
      return {
        ...step,
        parts: step.parts.map((part) => ("stage" in part ? { ...part, stage: map(part.stage) } : part)),
      };
    if (step.kind === "partitionTotals") return { ...step, stage: map(step.stage) };
    if (step.kind !== "aggregate") return step;
    return {
      ...step,
      main: map(step.main),
      distincts: step.distincts.map((distinct) => ({ ...distinct, replay: map(distinct.replay) })),
    };
  });
  return { ...plan, steps };
}
