// From a physical plan to the runtime's steps. The linker decides whether those are objects or the text of a module.

import type { AggregationSpec, KeyedStage } from "../../runtime/aggregates/aggregation.js";
import type { Stage } from "../../runtime/aggregates/groups.js";
import type { GroupedFunctions, Kernel } from "../../runtime/kernels.js";
import { KeySet } from "../../runtime/keys/key-set.js";
import { keyLayout } from "../../runtime/keys/layout.js";
import type { Program } from "../../runtime/program.js";
import { aggregateStep } from "../../runtime/steps/aggregate.js";
import { limitStep } from "../../runtime/steps/limit.js";
import { copyStep, type Projection, projectStep } from "../../runtime/steps/project.js";
import { sortStep } from "../../runtime/steps/sort.js";
import { rangeSource, valuesSource } from "../../runtime/steps/sources.js";
import type { Step } from "../../runtime/steps/step.js";
import { topRowsStep } from "../../runtime/steps/top-rows.js";
import { type WindowPart, windowStep } from "../../runtime/steps/window.js";
import type { TrackedAggregate } from "../../runtime/windows/tracking.js";
import { int, TRUE } from "../expressions/build.js";
import type { Expression } from "../expressions/expression.js";
import { topDown } from "../expressions/traverse.js";
import type { KernelPlan } from "../plans/kernels.js";
import type { Source } from "../plans/logical.js";
import type {
  AggregatePlan,
  AggregateUse,
  PhysicalPlan,
  ProjectionPlan,
  StagePlan,
  StepPlan,
  WindowPartPlan,
} from "../plans/physical.js";
import { columnAt } from "./pipeline.js";
import { planStage } from "./stage.js";
import { StageKernels } from "./stage-kernels.js";

export interface Linker {
  /** `plan` is a function so that a kernel that never runs, such as most merges, costs nothing. */
  kernel<Functions>(plan: () => KernelPlan): Kernel<Functions>;
  /** The result of a call of one of the runtime's exports. */
  make<Args extends unknown[], Made>(maker: (...args: Args) => Made, ...args: Args): Made;
}

export type LinkedPlan = Pick<Program, "source" | "partial" | "steps" | "fields">;

/** With more keys than this, the product of their ranges is seldom small enough for a directory. */
const MAX_FUSED_KEYS = 6;

function linkStage<Update>(
  linker: Linker,
  kernels: StageKernels,
  update: () => KernelPlan,
  fast?: () => KernelPlan,
): Stage<Update> {
  return {
    layout: kernels.buffer.layout,
    resultTypes: kernels.stage.results.map(({ type }) => type),
    fast: fast && linker.kernel(fast),
    update: linker.kernel(update),
    merge: linker.kernel(() => kernels.merge()),
    evaluate: linker.kernel(() => kernels.evaluate()),
  };
}

function linkKeyed(
  linker: Linker,
  stage: StagePlan,
  filter: readonly Expression[],
  keys: readonly Expression[],
): KeyedStage {
  const kernels = new StageKernels(stage);
  const layout = keyLayout(keys.map(({ type }) => type));
  if (keys.length === 0) {
    const blocked = kernels.blockSlots();
    const blocks = blocked.size > 0 ? () => kernels.blocks(filter, blocked) : undefined;
    return { keys: layout, stage: linkStage(linker, kernels, () => kernels.ungrouped(filter), blocks) };
  }
  // A user's imperative function may run a query of its own, which would take the workbench away.
  const canFuse = keys.length <= MAX_FUSED_KEYS && stage.slots.every(({ slot }) => slot.type.kind !== "object");
  const fused = canFuse ? () => kernels.grouped("fused", filter, keys) : undefined;
  return { keys: layout, stage: linkStage(linker, kernels, () => kernels.grouped("grouped", filter, keys), fused) };
}

function linkKeySet(linker: Linker, filter: readonly Expression[], keys: readonly Expression[]): KeyedStage {
  const kernels = new StageKernels(planStage([]));
  const stage = linkStage<GroupedFunctions>(linker, kernels, () => kernels.grouped("grouped", filter, keys));
  return { keys: keyLayout(keys.map(({ type }) => type)), Table: KeySet, stage };
}

function linkAggregation(linker: Linker, { filter, keys, main, distincts }: AggregatePlan): AggregationSpec {
  const keyColumns = keys.map((key, at) => columnAt(at, key));
  return {
    main: linkKeyed(linker, main, filter, keys),
    distincts: distincts.map((distinct) => ({
      names: distinct.names,
      ...linkKeySet(linker, [...filter, ...distinct.filter], [...keys, ...distinct.inputs]),
      replay: linkKeyed(linker, distinct.replay, [], keyColumns).stage,
    })),
  };
}

function linkProjection(linker: Linker, { filter, outputs }: ProjectionPlan): Projection {
  const passed = outputs.map((output) =>
    filter.length === 0 && output.kind === "attribute" ? output.id : output.type,
  );
  const computed = outputs.filter((_, at) => typeof passed[at] !== "number");
  const hasWork = filter.length > 0 || computed.length > 0;
  return {
    outputs: passed,
    kernel: hasWork ? linker.kernel(() => ({ kind: "project", filter, outputs: computed })) : undefined,
  };
}

/** The use's tracker, if it has one. */
function linkTracker(linker: Linker, use: AggregateUse, width: number): TrackedAggregate[] {
  const { tracker } = use.declaration;
  if (!tracker) return [];
  const inputs = tracker.inputs.map(topDown((part) => (part.kind === "input" ? use.inputs[part.index] : undefined)));
  // With a filter every input is written as a plain column, so a slice of it drags no dictionary along.
  const projection = linkProjection(linker, {
    filter: [TRUE, ...use.guard],
    outputs: [columnAt(width, int(0)), ...inputs],
  });
  return [{ slot: use.slots[0], run: tracker.run, constants: tracker.constants, projection, width }];
}

function linkWindowPart(linker: Linker, part: WindowPartPlan): WindowPart {
  if ("stage" in part) {
    const kernels = new StageKernels(part.stage);
    const tracked = part.stage.uses.flatMap((use) => linkTracker(linker, use, part.width));
    return { frame: part.frame, stage: linkStage(linker, kernels, () => kernels.listed()), tracked };
  }
  const { run, constants, type } = part.function;
  return { frame: part.frame, inputs: part.inputs, run, constants, type };
}

function linkStep(linker: Linker, step: StepPlan): Step {
  switch (step.kind) {
    case "project":
      return linker.make(
        projectStep,
        step.projections.map((projection) => linkProjection(linker, projection)),
      );
    case "aggregate":
      return linker.make(aggregateStep, linkAggregation(linker, step));
    case "window":
      return linker.make(windowStep, { ...step, parts: step.parts.map((part) => linkWindowPart(linker, part)) });
    case "sort":
      return linker.make(sortStep, step.keys);
    case "limit":
      return linker.make(limitStep, step);
    case "topRows":
      return linker.make(topRowsStep, step);
    case "copy":
      return linker.make(copyStep);
  }
}

function linkSource(linker: Linker, source: Source): Program["source"] {
  const fields = source.attributes.map(({ name, type, nullable }) => ({ name, type, nullable }));
  if (source.kind === "table")
    return { name: source.name, fields, rowReader: linker.kernel(() => ({ kind: "rows", fields })) };
  if (source.kind === "values")
    return linker.make(valuesSource, { types: fields.map(({ type }) => type), rows: source.rows });
  return linker.make(rangeSource, { start: source.start, step: source.step, count: source.count });
}

export function link(linker: Linker, { source, steps, fields }: PhysicalPlan): LinkedPlan {
  const linkAll = (plans: readonly StepPlan[]): Step[] => plans.map((step) => linkStep(linker, step));
  const linkedSource = linkSource(linker, source);
  const at = steps.findIndex(({ kind }) => kind !== "project");
  const first = steps[at];
  if (first?.kind !== "aggregate" || source.kind !== "table")
    return { source: linkedSource, partial: undefined, steps: linkAll(steps), fields };
  const partial = { steps: linkAll(steps.slice(0, at)), aggregation: linkAggregation(linker, first) };
  return { source: linkedSource, partial, steps: linkAll(steps.slice(at + 1)), fields };
}
