// From a physical plan to the runtime's steps. The linker decides whether those are objects or the text of a module.

import type { AggregationSpec } from "../../runtime/aggregates/aggregation.js";
import { distinctSet } from "../../runtime/aggregates/distinct.js";
import { BENCHES, MAX_FUSED_KEYS } from "../../runtime/groups/benches.js";
import { hashedTable, type TableMaker } from "../../runtime/groups/choice.js";
import { fusedLoop } from "../../runtime/groups/fused.js";
import type { mergedSets } from "../../runtime/groups/grouping-sets.js";
import type { Grouping, Stage } from "../../runtime/groups/groups.js";
import { type KeyedSpec, keyed } from "../../runtime/groups/keyed.js";
import type { Shortcuts } from "../../runtime/groups/shortcuts.js";
import { ungrouped } from "../../runtime/groups/ungrouped.js";
import type { FusedFunctions, Kernel, ListFunctions, RowFunctions, UngroupedFunctions } from "../../runtime/kernels.js";
import { headerOf, type KeyLayout, keyLayout } from "../../runtime/keys/layout.js";
import type { Program } from "../../runtime/program.js";
import { groupingStep } from "../../runtime/steps/aggregate.js";
import { limitStep } from "../../runtime/steps/limit.js";
import { partitionTotalsStep } from "../../runtime/steps/partition-totals.js";
import { copyStep, type Projection, projectStep } from "../../runtime/steps/project.js";
import { sortStep } from "../../runtime/steps/sort.js";
import { rangeSource, valuesSource } from "../../runtime/steps/sources.js";
import type { Step } from "../../runtime/steps/step.js";
import { topRowsStep } from "../../runtime/steps/top-rows.js";
import { watchOrderStep } from "../../runtime/steps/watch-order.js";
import { type WindowPart, windowStep } from "../../runtime/steps/window.js";
import { nestedBatches } from "../../runtime/tables/nested.js";
import { type DataType, needsNoZone } from "../../runtime/types.js";
import type { TrackedAggregate } from "../../runtime/windows/tracking.js";
import { int } from "../expressions/build.js";
import type { Expression } from "../expressions/expression.js";
import { topDown } from "../expressions/traverse.js";
import type { KernelPlan, KeyedPlan } from "../plans/kernels.js";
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
  /** A module must be small, so it gives no warnings, and has only the kinds of table that `tablesFor` picks. */
  readonly isStandalone?: boolean;
  readonly tablesFor?: (keys: readonly DataType[]) => TableMaker;
  readonly shortcuts?: Shortcuts | undefined;
  readonly withShortcuts?:
    | ((linker: Linker, spec: KeyedSpec, plan: KeyedStage, bench: number) => KeyedSpec)
    | undefined;
  /** Needed for a plan whose grouping sets are merged. */
  readonly mergedSets?: typeof mergedSets | undefined;
  /** `plan` is a function so that a kernel that never runs, such as most merges, costs nothing. */
  kernel<Functions>(plan: () => KernelPlan): Kernel<Functions>;
  /** The result of a call of one of the runtime's exports. */
  make<Args extends unknown[], Made>(maker: (...args: Args) => Made, ...args: Args): Made;
}

export type LinkedPlan = Pick<Program, "source" | "partial" | "steps" | "fields">;

function linkStage<Update>(linker: Linker, kernels: StageKernels, update: () => KernelPlan): Stage<Update> {
  return {
    layout: kernels.buffer.layout,
    resultTypes: kernels.stage.results.map(({ type }) => type),
    update: linker.kernel(update),
    merge: linker.kernel(() => kernels.merge()),
    evaluate: linker.kernel(() => kernels.evaluate()),
  };
}

function linkListed(linker: Linker, stage: StagePlan): Stage<ListFunctions> {
  const kernels = new StageKernels(stage);
  return linkStage(linker, kernels, () => kernels.listed());
}

function linkUngrouped(linker: Linker, { filter, main }: AggregatePlan): Grouping {
  const kernels = new StageKernels(main);
  const blocked = kernels.blockSlots(filter);
  return linker.make(ungrouped, {
    stage: linkStage<UngroupedFunctions>(linker, kernels, () => kernels.ungrouped(filter)),
    blocks: blocked.size > 0 ? linker.kernel<UngroupedFunctions>(() => kernels.blocks(filter, blocked)) : undefined,
  });
}

function layoutOf({ tablesFor, shortcuts }: Linker, keys: readonly Expression[]): KeyLayout {
  const types = keys.map(({ type }) => type);
  const layout = keyLayout(types, shortcuts);
  return tablesFor ? { ...layout, nextTable: tablesFor(types) } : layout;
}

function linkFused(linker: Linker, plan: () => KeyedPlan, bench: number): KeyedSpec["fused"] {
  const kernel = <Functions>(): Kernel<Functions> => linker.kernel(() => ({ kind: "fused", bench, ...plan() }));
  return linker.shortcuts?.fusedOnCopies(kernel(), bench) ?? linker.make(fusedLoop, kernel<FusedFunctions>(), bench);
}

export type KeyedStage = Pick<AggregatePlan, "filter" | "keys" | "main"> &
  Partial<Pick<AggregatePlan, "sets" | "narrow">>;

/**
 * `bench` numbers the aggregation's tables: 0 is its main one, and the others are its DISTINCT sets. It picks the
 * table's bench, the room in the scratch memory where the fused loop works on it. Only the first few tables have one.
 */
export function linkKeyed(linker: Linker, plan: KeyedStage, bench: number): KeyedSpec {
  const { filter, keys, main, sets } = plan;
  // With grouping sets, a row's header has room for the keys of the merged sets.
  const kernels = new StageKernels(main, headerOf(layoutOf(linker, sets?.keys ?? keys)));
  const layout = layoutOf(linker, keys);
  // A user's imperative function may run a query of its own, which would take the scratch memory away.
  const hasBench = bench < BENCHES && kernels.buffer.layout.measure === undefined;
  const canFuse = hasBench && keys.length <= MAX_FUSED_KEYS && layout.nextTable !== hashedTable;
  const spec: KeyedSpec = {
    keys: layout,
    stage: linkStage(linker, kernels, () => ({ kind: "grouped", ...kernels.keyed(filter, keys) })),
    fused: canFuse ? linkFused(linker, () => kernels.keyed(filter, keys), bench) : undefined,
  };
  return linker.withShortcuts?.(linker, spec, plan, bench) ?? spec;
}

function linkMain(linker: Linker, plan: AggregatePlan): Grouping {
  const { keys, sets } = plan;
  if (keys.length === 0) return linkUngrouped(linker, plan);
  const spec = linkKeyed(linker, plan, 0);
  return sets
    ? linker.make(linker.mergedSets as typeof mergedSets, spec, layoutOf(linker, sets.keys), sets.merged)
    : linker.make(keyed, spec);
}

function linkAggregation(linker: Linker, plan: AggregatePlan): AggregationSpec {
  const distincts = plan.distincts.map(({ names, filter, inputs, replay }, at) => {
    const set = { filter: [...plan.filter, ...filter], keys: [...plan.keys, ...inputs], main: planStage([]) };
    const grouping = linker.make(keyed, linkKeyed(linker, set, at + 1));
    return linker.make(distinctSet, names, grouping, linkListed(linker, replay));
  });
  return { main: linkMain(linker, plan), distincts };
}

/** An output that is just a column is passed on by its position, unless `makesPlain`. The kernel computes the rest. */
function linkProjection(linker: Linker, { filter, outputs }: ProjectionPlan, makesPlain = false): Projection {
  const passed = outputs.map((output) => (output.kind === "attribute" && !makesPlain ? output.id : output.type));
  const computed = outputs.filter((_, at) => typeof passed[at] !== "number");
  const hasWork = filter.length > 0 || computed.length > 0;
  return {
    outputs: passed,
    isFiltered: filter.length > 0,
    kernel: hasWork ? linker.kernel(() => ({ kind: "project", filter, outputs: computed })) : undefined,
  };
}

/** The use's tracker, if it has one. */
function linkTracker(linker: Linker, use: AggregateUse, width: number): TrackedAggregate[] {
  const { tracker } = use.declaration;
  if (!tracker) return [];
  const inputs = tracker.inputs.map(topDown((part) => (part.kind === "input" ? use.inputs[part.index] : undefined)));
  // The column at `width` is the row's number, which the runtime appends. Every input is written as a plain column, so
  // that a slice of it keeps no dictionary alive.
  const projection = linkProjection(linker, { filter: use.guard, outputs: [columnAt(width, int(0)), ...inputs] }, true);
  return [{ slot: use.slots[0], run: tracker.run, constants: tracker.constants, projection, width }];
}

function linkWindowPart(linker: Linker, part: WindowPartPlan): WindowPart {
  if ("stage" in part) {
    const tracked = part.stage.uses.flatMap((use) => linkTracker(linker, use, part.width));
    return { frame: part.frame, stage: linkListed(linker, part.stage), tracked };
  }
  const { run, constants, type } = part.function;
  return { frame: part.frame, inputs: part.inputs, run, constants, type };
}

function linkStep(linker: Linker, step: StepPlan): Step {
  const { shortcuts } = linker;
  switch (step.kind) {
    case "project":
      return linker.make(
        projectStep,
        step.projections.map((projection) => linkProjection(linker, projection)),
      );
    case "aggregate":
      return linker.make(groupingStep, linkAggregation(linker, step));
    case "window":
      return linker.make(
        windowStep,
        { ...step, parts: step.parts.map((part) => linkWindowPart(linker, part)) },
        shortcuts,
      );
    case "partitionTotals":
      return linker.make(partitionTotalsStep, { ...step, stage: linkListed(linker, step.stage) }, shortcuts);
    case "sort":
      return linker.make(sortStep, step.keys, shortcuts);
    case "limit":
      return linker.make(limitStep, step);
    case "topRows":
      return linker.make(topRowsStep, step, shortcuts);
    case "copy":
      return linker.make(copyStep);
  }
}

function linkSource(linker: Linker, source: Source): Program["source"] {
  if (source.kind === "table") {
    const fields = source.attributes.map(({ id }) => source.fields[id]);
    const isNested = fields.some(
      ({ path = [], type }) => path.length > 1 || type.kind === "array" || !needsNoZone(type),
    );
    const rowReader = linker.kernel<RowFunctions>(() => ({ kind: "rows", fields }));
    return { name: source.name, fields, rowReader, read: isNested ? nestedBatches : undefined };
  }
  if (source.kind === "values")
    return linker.make(valuesSource, { types: source.attributes.map(({ type }) => type), rows: source.rows });
  return linker.make(rangeSource, { start: source.start, step: source.step, count: source.count });
}

/** The steps that come before the plan's own, and only look at the table's batches. */
const watchers = ({ isStandalone }: Linker, source: Source): Step[] =>
  source.attributes.flatMap(({ id }, at) => {
    const finding = source.kind === "table" && !isStandalone && source.orderedAsText?.get(id);
    return finding ? watchOrderStep(at, finding) : [];
  });

export function link(linker: Linker, { source, steps, fields }: PhysicalPlan): LinkedPlan {
  const linkAll = (plans: readonly StepPlan[]): Step[] => plans.map((step) => linkStep(linker, step));
  const linkedSource = linkSource(linker, source);
  const at = steps.findIndex(({ kind }) => kind !== "project");
  const first = steps[at];
  if (first?.kind !== "aggregate" || source.kind !== "table")
    return {
      source: linkedSource,
      partial: undefined,
      steps: [...watchers(linker, source), ...linkAll(steps)],
      fields,
    };
  const before = [...watchers(linker, source), ...linkAll(steps.slice(0, at))];
  const partial = { steps: before, aggregation: linkAggregation(linker, first) };
  return { source: linkedSource, partial, steps: linkAll(steps.slice(at + 1)), fields };
}
