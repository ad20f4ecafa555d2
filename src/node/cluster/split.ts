// Which of a program's operators run in which stage.

import type { Batch } from "../../runtime/columns/column.js";
import { SinterError } from "../../runtime/errors.js";
import { drive } from "../../runtime/execution/drivers.js";
import type { PartialPipeline, Pipeline, Program } from "../../runtime/execution/program.js";
import { isPartial } from "../../runtime/execution/program.js";
import type { Run } from "../../runtime/execution/run.js";
import { Sources } from "../../runtime/sources/source.js";
import type { ProjectStep } from "../../runtime/steps/project.js";
import { drainSource } from "../../runtime/steps/sources.js";
import type { Step } from "../../runtime/steps/step.js";
import { keepingPositions } from "./positions.js";

export interface SplitPlan {
  readonly program: Program;
  /** The first pipeline, which each input partition goes through. */
  readonly partial: PartialPipeline;
  readonly isGrouped: boolean;
  /** For the groups of some buckets. If there is a final stage, their batches end with the positions' columns. */
  readonly merge: readonly Pipeline[];
  /** For all groups together. The first takes the place of the program's second. Undefined if nothing needs that. */
  readonly final: readonly Pipeline[] | undefined;
}

const isRowByRow = (step: Step): step is ProjectStep =>
  step.kind === "project" && (step as ProjectStep).projections.length === 1;

/** `pipelines` are those after the aggregation. */
function splitAfterGroups(pipelines: readonly Pipeline[]): Pick<SplitPlan, "merge" | "final"> {
  const [first, ...rest] = pipelines;
  const { id, steps, breaker } = first;
  const found = steps.findIndex((step) => !isRowByRow(step));
  if (found < 0 && !breaker) return { merge: pipelines, final: undefined };

  const count = found < 0 ? steps.length : found;
  const early = { ...first, steps: steps.slice(0, count).filter(isRowByRow).map(keepingPositions) };
  const final = [{ ...first, steps: steps.slice(count) }, ...rest];
  if (found >= 0 || breaker?.kind !== "topRows") return { merge: [{ ...early, breaker: undefined }], final };
  // A row that is not among the first of a part is not among the first of the whole, so this runs in both stages.
  return { merge: [early, { id: id + 1, source: drainSource(id), steps: [] }], final };
}

export function splitProgram(program: Program): SplitPlan {
  const [partial, ...rest] = program.pipelines;
  const combines = ({ source, breaker }: Pipeline): boolean =>
    source.kind === "nested" || breaker?.kind === "build" || breaker?.kind === "buffer";
  if (program.pipelines.some(combines)) {
    const reason =
      "it has a join, a subquery or a set operation, which needs all rows of a table in one place. Join in Spark first";
    throw new SinterError("PLAN_NOT_SPLITTABLE", `The query cannot be split into partial aggregates: ${reason}.`);
  }
  if (!isPartial(partial)) {
    const reason =
      partial.source.kind === "scan"
        ? "it has no aggregate, or it sorts, limits or windows the rows before aggregating them. Do that part in Spark"
        : "it reads no table";
    throw new SinterError("PLAN_NOT_SPLITTABLE", `The query cannot be split into partial aggregates: ${reason}.`);
  }
  const isGrouped = partial.breaker.spec.main.keyTypes.length > 0;
  return { program, partial, isGrouped, ...(isGrouped ? splitAfterGroups(rest) : { merge: rest, final: undefined }) };
}

/** Runs pipelines whose first takes these batches in place of its own source. */
export function runStage(run: Run, [first, ...rest]: readonly Pipeline[], batches: Iterable<Batch>): Generator<Batch> {
  return drive(run, [{ ...first, source: { kind: "generated", batches: () => batches } }, ...rest], new Sources());
}
