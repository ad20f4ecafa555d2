// The plan as pipelines of operators over batches. Its expressions name columns by their positions.

import type { PartitionTotalsSpec } from "../../runtime/breakers/partition-totals.js";
import type { TopRowsSpec } from "../../runtime/breakers/top-rows.js";
import type { SortKey } from "../../runtime/sort/order.js";
import type { Field } from "../../runtime/types.js";
import type { WindowFrame } from "../../runtime/windows/frames.js";
import type { Expression } from "../expressions/expression.js";
import type { AggregateFunction, Slot, WindowFunction } from "../functions/declaration.js";
import type { MergedSets, OperatorOf } from "./logical.js";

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
export type WindowPartPlan = { readonly frame: WindowFrame } & (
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
  | { readonly kind: "project"; readonly projections: readonly ProjectionPlan[] }
  | { readonly kind: "limit"; readonly offset: number; readonly limit: number };

export type BreakerPlan =
  | AggregatePlan
  | {
      readonly kind: "window";
      readonly partitionColumns: readonly number[];
      readonly order: readonly SortKey[];
      readonly parts: readonly WindowPartPlan[];
    }
  | ({ readonly kind: "partitionTotals"; readonly stage: StagePlan } & Omit<PartitionTotalsSpec, "stage">)
  | { readonly kind: "sort"; readonly keys: readonly SortKey[] }
  | ({ readonly kind: "topRows" } & TopRowsSpec);

export type SourcePlan =
  /** With `takesHints`, a file is told what the first operators need, so that it can skip the rest. */
  | (OperatorOf<"scan"> & { readonly takesHints?: boolean })
  | OperatorOf<"values" | "range">
  /** The output of an earlier pipeline's breaker. */
  | { readonly kind: "drain"; readonly pipeline: number };

/** The last pipeline has no breaker, and gives the result. */
export interface PipelinePlan {
  readonly source: SourcePlan;
  readonly steps: readonly StepPlan[];
  readonly breaker: BreakerPlan | undefined;
}

export interface PhysicalPlan {
  /** Each comes after those that it needs. A pipeline's id is its place here. */
  readonly pipelines: readonly PipelinePlan[];
  readonly fields: readonly Field[];
}

export const mapBreakers = (plan: PhysicalPlan, map: (breaker: BreakerPlan) => BreakerPlan): PhysicalPlan => ({
  ...plan,
  pipelines: plan.pipelines.map((pipeline) => ({ ...pipeline, breaker: pipeline.breaker && map(pipeline.breaker) })),
});

export const mapStages = (plan: PhysicalPlan, map: (stage: StagePlan) => StagePlan): PhysicalPlan =>
  mapBreakers(plan, (breaker) => {
    switch (breaker.kind) {
      case "window": {
        const parts = breaker.parts.map((part) => ("stage" in part ? { ...part, stage: map(part.stage) } : part));
        return { ...breaker, parts };
      }
      case "partitionTotals":
        return { ...breaker, stage: map(breaker.stage) };
      case "aggregate": {
        const distincts = breaker.distincts.map((distinct) => ({ ...distinct, replay: map(distinct.replay) }));
        return { ...breaker, main: map(breaker.main), distincts };
      }
      default:
        return breaker;
    }
  });
