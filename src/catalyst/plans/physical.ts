// The plan as pipelines of operators over batches. Its expressions name columns by their positions.

import type { MergeGroupsSpec } from "../../runtime/breakers/merge-groups.js";
import type { PartitionTotalsSpec } from "../../runtime/breakers/partition-totals.js";
import type { TopRowsSpec } from "../../runtime/breakers/top-rows.js";
import type { BuildSpec } from "../../runtime/joins/join-table.js";
import type { SortKey } from "../../runtime/sort/order.js";
import type { GenerateSpec } from "../../runtime/steps/generate.js";
import type { RecursionSpec } from "../../runtime/steps/nested.js";
import type { PassedKeys } from "../../runtime/steps/passed-keys.js";
import type { ProbeSpec } from "../../runtime/steps/probe.js";
import type { Field } from "../../runtime/types.js";
import type { WindowFrame } from "../../runtime/windows/frames.js";
import type { Expression } from "../expressions/expression.js";
import type { AggregateFunction, Slot, WindowFunction } from "../functions/declaration.js";
import type { JoinType, Side } from "./joins.js";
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
  /** Whether a later pipeline reads its groups, and not their results. */
  readonly keepsGroups: boolean;
}

export type StepPlan =
  | { readonly kind: "project"; readonly projections: readonly ProjectionPlan[] }
  | { readonly kind: "limit"; readonly offset: number; readonly limit: number }
  | ({ readonly kind: "generate" } & GenerateSpec)
  | { readonly kind: "keepLevel"; readonly buffer: number }
  | ProbePlan;

export interface ProbePlan extends Omit<ProbeSpec, "test"> {
  readonly kind: "probe";
  readonly residual: readonly Expression[];
  // These are only shown.
  readonly type: JoinType;
  readonly buildSide: Side;
  readonly estimate: number | undefined;
}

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
  | ({ readonly kind: "topRows" } & TopRowsSpec)
  | ({ readonly kind: "build"; readonly estimate: number | undefined } & BuildSpec)
  | ({ readonly kind: "mergeGroups" } & MergeGroupsSpec)
  | { readonly kind: "buffer" };

export interface ScanPlan extends Pick<OperatorOf<"scan">, "kind" | "table" | "columns"> {
  /** Whether a file is told what the first operators need, so that it can skip the rest. */
  readonly takesHints?: boolean;
  readonly passed?: readonly PassedKeys[] | undefined;
}

export type SourcePlan =
  | ScanPlan
  | OperatorOf<"values" | "range">
  /** The output of an earlier pipeline's breaker, or the groups of its aggregation. */
  | { readonly kind: "drain" | "groups"; readonly pipeline: number }
  | { readonly kind: "buffer"; readonly pipeline: number; readonly columns: readonly number[] }
  | { readonly kind: "union"; readonly pipelines: readonly PipelinePlan[] }
  | ({
      readonly kind: "recursive";
      readonly first: readonly PipelinePlan[];
      readonly next: readonly PipelinePlan[];
    } & Omit<RecursionSpec, "first" | "next">);

/** One without a breaker gives its rows to the source that it is nested in, or else to the result. */
export interface PipelinePlan {
  readonly id: number;
  readonly source: SourcePlan;
  readonly steps: readonly StepPlan[];
  readonly breaker: BreakerPlan | undefined;
  readonly frees?: readonly number[];
}

export interface PhysicalPlan {
  /** Each comes after those that it needs. */
  readonly pipelines: readonly PipelinePlan[];
  readonly fields: readonly Field[];
}

export function nestedIn(source: SourcePlan): readonly PipelinePlan[] {
  if (source.kind === "recursive") return [...source.first, ...source.next];
  return source.kind === "union" ? source.pipelines : [];
}

export function mapPipelines(plan: PhysicalPlan, map: (pipeline: PipelinePlan) => PipelinePlan): PhysicalPlan {
  const within = (source: SourcePlan): SourcePlan => {
    if (source.kind === "recursive") return { ...source, first: all(source.first), next: all(source.next) };
    return source.kind === "union" ? { ...source, pipelines: all(source.pipelines) } : source;
  };
  const all = (pipelines: readonly PipelinePlan[]): PipelinePlan[] =>
    pipelines.map((pipeline) => map({ ...pipeline, source: within(pipeline.source) }));
  return { ...plan, pipelines: all(plan.pipelines) };
}

export const mapBreakers = (plan: PhysicalPlan, map: (breaker: BreakerPlan) => BreakerPlan): PhysicalPlan =>
  mapPipelines(plan, (pipeline) => ({ ...pipeline, breaker: pipeline.breaker && map(pipeline.breaker) }));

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

/** With those that are nested in them. */
export const everyPipeline = (pipelines: readonly PipelinePlan[]): PipelinePlan[] =>
  pipelines.flatMap((pipeline) => [...everyPipeline(nestedIn(pipeline.source)), pipeline]);
