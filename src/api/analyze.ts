// Runs a plan with a meter on each operator, for `explain --analyze`.

import type { BreakerPlan, PipelinePlan, StepPlan } from "../catalyst/plans/physical.js";
import { everyPipeline } from "../catalyst/plans/physical.js";
import { printEstimate, printSource, printStep } from "../catalyst/plans/print.js";
import type { Batch } from "../runtime/columns/column.js";
import { printable } from "../runtime/errors.js";
import { driveAsync } from "../runtime/execution/drivers.js";
import { rewired } from "../runtime/execution/program.js";
import { Run } from "../runtime/execution/run.js";
import type { Sources } from "../runtime/sources/source.js";
import type { Breaker, Step } from "../runtime/steps/step.js";
import type { ScanCounts } from "../runtime/tables/request.js";
import type { Section } from "./explain.js";
import type { Plan } from "./plan.js";
import type { RunOptions } from "./run-options.js";

/** Counts an operator's rows, and the time that it takes itself. */
class Meter {
  rowsIn = 0;
  rowsOut = 0;
  milliseconds = 0;

  constructor(
    readonly name: string,
    readonly estimate?: number,
  ) {}

  time<Outcome>(work: () => Outcome): Outcome {
    const start = performance.now();
    const outcome = work();
    this.milliseconds += performance.now() - start;
    return outcome;
  }

  /** The batches, with the time that it takes to make each. */
  *output(make: () => Iterable<Batch>): Generator<Batch> {
    const batches = this.time(() => make()[Symbol.iterator]());
    for (let next = this.time(() => batches.next()); !next.done; next = this.time(() => batches.next())) {
      this.rowsOut += next.value.length;
      yield next.value;
    }
  }
}

// The meters go on the open operators themselves, since later pipelines ask those for more than batches.

const meteredStep = (step: Step, meter: Meter): Step => ({
  ...step,
  open(run) {
    const open = meter.time(() => step.open(run));
    const [push, finish] = [open.push.bind(open), open.finish?.bind(open)];
    open.push = (batch) => {
      meter.rowsIn += batch.length;
      return meter.output(() => push(batch));
    };
    if (finish) open.finish = () => meter.output(finish);
    return open;
  },
});

const meteredBreaker = (breaker: Breaker, meter: Meter): Breaker => ({
  ...breaker,
  open(run) {
    const open = breaker.open(run);
    const [push, drain] = [open.push.bind(open), open.drain.bind(open)];
    open.push = (batch) => {
      meter.rowsIn += batch.length;
      if (breaker.kind === "build") meter.rowsOut += batch.length;
      meter.time(() => push(batch));
    };
    open.drain = () => meter.output(drain);
    return open;
  },
});

/** Counts the rows that a source gives. Its time is what the other operators leave of the whole. */
const countingStep = (meter: Meter): Step => ({
  kind: "count",
  open: () => ({
    push(batch) {
      meter.rowsOut += batch.length;
      return [batch];
    },
  }),
});

const line = (cells: readonly string[], operator: string): string =>
  `${cells.map((cell) => cell.padStart(12)).join("")}  ${operator}`;

function scanSection(counts: ScanCounts): Section[] {
  const counted = Object.entries(counts)
    .filter(([, { read, skipped }]) => read + skipped > 0)
    .map(([unit, { read, skipped }]) => line([String(read), String(skipped)], unit));
  return counted.length > 0 ? [{ title: "Scan", lines: [line(["read", "skipped"], "").trimEnd(), ...counted] }] : [];
}

/** Runs the plan on one thread. Reports what the scans read, and then each operator's rows and its own time. */
export async function analyzeRun(plan: Plan, sources: Sources, { signal, onProgress }: RunOptions): Promise<Section[]> {
  const meters: Meter[] = [];
  const sourceMeters = new Set<Meter>();
  const groupMeters = new Set<Meter>();
  const meterOf = (name: string, estimate?: number): Meter => {
    meters.push(new Meter(printable(name), estimate));
    return meters[meters.length - 1];
  };
  const operatorMeter = (own: StepPlan | BreakerPlan): Meter =>
    "estimate" in own
      ? meterOf(printStep({ ...own, estimate: undefined })[0], own.estimate)
      : meterOf(printStep(own)[0]);
  const planned = new Map(everyPipeline(plan.compilation.physical.pipelines).map((own) => [own.id, own]));
  const pipelines = rewired(plan.program.pipelines, (pipeline) => {
    const { source, steps, breaker } = planned.get(pipeline.id) as PipelinePlan;
    const added = pipeline.steps.length - steps.length;
    const metered = pipeline.steps.slice(0, added).filter(({ kind }) => kind !== "watchOrder");
    if (source.kind !== "drain") {
      const meter = meterOf(printSource(source));
      sourceMeters.add(meter);
      metered.push(countingStep(meter));
    }
    metered.push(...pipeline.steps.slice(added).map((step, at) => meteredStep(step, operatorMeter(steps[at]))));
    if (!breaker || !pipeline.breaker) return { ...pipeline, steps: metered };
    const meter = operatorMeter(breaker);
    if (breaker.kind === "aggregate" || breaker.kind === "mergeGroups") groupMeters.add(meter);
    return { ...pipeline, steps: metered, breaker: meteredBreaker(pipeline.breaker, meter) };
  });

  const none = () => ({ read: 0, skipped: 0 });
  const counts: ScanCounts = { files: none(), "row groups": none(), pages: none(), bytes: none() };
  const start = performance.now();
  for await (const _ of driveAsync(new Run(plan.program), pipelines, sources, { signal, onProgress, counts }));
  const total = performance.now() - start;
  const unmetered = meters.reduce((rest, { milliseconds }) => rest - milliseconds, total);
  // With several sources, their time is known only in all.
  if (sourceMeters.size === 1) meters[0].milliseconds = unmetered;

  const hasJoin = meters.some(({ estimate }) => estimate !== undefined);
  const row = ([rowsIn, rowsOut, estimate, ...rest]: readonly string[], name: string): string =>
    line([rowsIn, rowsOut, ...(hasJoin ? [estimate] : []), ...rest], name);
  const rows = meters.map((meter) => {
    const { rowsIn, rowsOut, estimate, milliseconds, name } = meter;
    const isSource = sourceMeters.has(meter);
    const time = isSource && sourceMeters.size > 1 ? "" : milliseconds.toFixed(1);
    const groups = groupMeters.has(meter) ? String(rowsOut) : "";
    return row(
      [
        isSource ? "" : String(rowsIn),
        String(rowsOut),
        estimate === undefined ? "" : printEstimate(estimate),
        groups,
        time,
      ],
      name,
    );
  });
  if (sourceMeters.size > 1) rows.push(row(["", "", "", "", unmetered.toFixed(1)], "All sources"));
  const heading = row(["rows in", "rows out", "estimated", "groups", "ms"], "stage");
  return [
    ...scanSection(counts),
    { title: "Run", lines: [heading, ...rows, row(["", "", "", "", total.toFixed(1)], "Total")] },
  ];
}
