// From a physical plan to the runtime's pipelines.

import { aggregateBreaker } from "../../runtime/breakers/aggregate.js";
import { bufferBreaker, bufferSource } from "../../runtime/breakers/buffer.js";
import { buildBreaker } from "../../runtime/breakers/build.js";
import { groupsSource, mergeGroupsBreaker } from "../../runtime/breakers/merge-groups.js";
import { partitionTotalsBreaker } from "../../runtime/breakers/partition-totals.js";
import { sortBreaker } from "../../runtime/breakers/sort.js";
import { topRowsBreaker } from "../../runtime/breakers/top-rows.js";
import type { WindowPart } from "../../runtime/breakers/window.js";
import { windowBreaker } from "../../runtime/breakers/window.js";
import type { Pipeline } from "../../runtime/execution/program.js";
import type { Run } from "../../runtime/execution/run.js";
import type { ProjectFunctions, RowFunctions } from "../../runtime/kernels.js";
import { generateStep } from "../../runtime/steps/generate.js";
import { limitStep } from "../../runtime/steps/limit.js";
import { keepLevelStep, recursiveSource, unionSource } from "../../runtime/steps/nested.js";
import { passedKeysStep, withPassedKeys } from "../../runtime/steps/passed-keys.js";
import { probeStep } from "../../runtime/steps/probe.js";
import { type Projection, projectStep } from "../../runtime/steps/project.js";
import { drainSource, rangeSource, scanSource, valuesSource } from "../../runtime/steps/sources.js";
import type { Breaker, Step } from "../../runtime/steps/step.js";
import { watchOrderStep } from "../../runtime/steps/watch-order.js";
import type { ScanHints } from "../../runtime/tables/request.js";
import type { TrackedAggregate } from "../../runtime/windows/tracking.js";
import { int } from "../expressions/build.js";
import { topDown } from "../expressions/traverse.js";
import type {
  AggregateUse,
  BreakerPlan,
  PipelinePlan,
  ProjectionPlan,
  SourcePlan,
  StepPlan,
  WindowPartPlan,
} from "../plans/physical.js";
import { linkAggregation } from "./link-grouping.js";
import type { Linker } from "./linker.js";
import { linkListed } from "./linker.js";
import { columnAt } from "./pipeline.js";
import { scanHints } from "./scan-hints.js";

/** An output that is just a column is passed on by its position, unless `makesPlain`. The kernel computes the rest. */
function linkProjection(linker: Linker, { filter, outputs }: ProjectionPlan, makesPlain = false): Projection {
  const passed = outputs.map((output) => (output.kind === "column" && !makesPlain ? output.index : output.type));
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
  switch (step.kind) {
    case "project": {
      const projections = step.projections.map((projection) => linkProjection(linker, projection));
      return linker.make(projectStep, projections);
    }
    case "limit":
      return linker.make(limitStep, { offset: step.offset, limit: step.limit });
    case "generate":
      return linker.make(generateStep, step);
    case "keepLevel":
      return linker.make(keepLevelStep, step.buffer);
    case "probe": {
      const { table, keys, givesPairs, probe, build, types, nearest, span, residual: filter } = step;
      const test =
        filter.length > 0
          ? linker.kernel<ProjectFunctions>(() => ({ kind: "project", filter, outputs: [] }))
          : undefined;
      return linker.make(probeStep, { table, keys, givesPairs, probe, build, types, nearest, span, test });
    }
  }
}

function linkBreaker(linker: Linker, breaker: BreakerPlan): Breaker {
  switch (breaker.kind) {
    case "aggregate":
      return linker.make(aggregateBreaker, linkAggregation(linker, breaker));
    case "window": {
      const parts = breaker.parts.map((part) => linkWindowPart(linker, part));
      return linker.make(windowBreaker, { ...breaker, parts });
    }
    case "partitionTotals":
      return linker.make(partitionTotalsBreaker, { ...breaker, stage: linkListed(linker, breaker.stage) });
    case "sort":
      return linker.make(sortBreaker, breaker.keys);
    case "topRows":
      return linker.make(topRowsBreaker, breaker);
    case "build": {
      const { name, types, width, keys, order } = breaker;
      return linker.make(buildBreaker, { name, types, width, keys, order });
    }
    case "mergeGroups":
      return linker.make(mergeGroupsBreaker, breaker);
    case "buffer":
      return linker.make(bufferBreaker);
  }
}

function linkSource(linker: Linker, pipeline: PipelinePlan): Pipeline["source"] {
  const { source } = pipeline;
  switch (source.kind) {
    case "scan": {
      const fields = source.columns.map(({ field }) => field);
      const rowReader = linker.kernel<RowFunctions>(() => ({ kind: "rows", fields }));
      let hints: ScanHints | undefined;
      const hintsOnce = (run: Run): ScanHints => {
        hints ??= scanHints(linker, pipeline, fields.length);
        return source.passed ? withPassedKeys(hints, source.passed, run) : hints;
      };
      const offered = source.takesHints ? linker.optional(() => hintsOnce) : undefined;
      return linker.make(scanSource, source.table, fields, rowReader, offered);
    }
    case "values": {
      const types = source.attributes.map(({ type }) => type);
      return linker.make(valuesSource, types, source.rows);
    }
    case "range":
      return linker.make(rangeSource, source.start, source.step, source.count);
    case "drain":
      return linker.make(drainSource, source.pipeline);
    case "groups":
      return linker.make(groupsSource, source.pipeline);
    case "buffer":
      return linker.make(bufferSource, source.pipeline, source.columns);
    case "union":
      return linker.make(unionSource, link(linker, source.pipelines));
    case "recursive":
      return linker.make(recursiveSource, {
        ...source,
        first: link(linker, source.first),
        next: link(linker, source.next),
      });
  }
}

/** The steps that come before the plan's own. No answer depends on them. */
function optionalSteps(source: SourcePlan): Step[] {
  if (source.kind !== "scan") return [];
  const watchers = source.columns.flatMap(({ orderedAsText }, at) =>
    orderedAsText ? watchOrderStep(at, orderedAsText) : [],
  );
  return [...watchers, ...(source.passed ?? []).map(passedKeysStep)];
}

export const link = (linker: Linker, pipelines: readonly PipelinePlan[]): Pipeline[] =>
  pipelines.map((pipeline) => ({
    id: pipeline.id,
    source: linkSource(linker, pipeline),
    steps: [
      ...(linker.optional(() => optionalSteps(pipeline.source)) ?? []),
      ...pipeline.steps.map((step) => linkStep(linker, step)),
    ],
    breaker: pipeline.breaker && linkBreaker(linker, pipeline.breaker),
    frees: pipeline.frees,
  }));
