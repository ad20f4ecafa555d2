// Runs a plan with a meter on each operator, for `explain --analyze`.

import { printSource, printStep } from "../catalyst/plans/print.js";
import type { Batch } from "../runtime/columns/column.js";
import { printable } from "../runtime/errors.js";
import { driveAsync } from "../runtime/execution/drivers.js";
import type { Pipeline } from "../runtime/execution/program.js";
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

  constructor(readonly name: string) {}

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

const meteredStep = (step: Step, meter: Meter): Step => ({
  ...step,
  open(run) {
    const open = step.open(run);
    const push = (batch: Batch): Iterable<Batch> => {
      meter.rowsIn += batch.length;
      return meter.output(() => open.push(batch));
    };
    return Object.create(open, { push: { value: push } });
  },
});

const meteredBreaker = (breaker: Breaker, meter: Meter): Breaker => ({
  ...breaker,
  open(run) {
    const open = breaker.open(run);
    return {
      push(batch) {
        meter.rowsIn += batch.length;
        meter.time(() => open.push(batch));
      },
      drain: () => meter.output(() => open.drain()),
      close: () => open.close(),
    };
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
  const meterOf = (name: string): Meter => {
    meters.push(new Meter(printable(name)));
    return meters[meters.length - 1];
  };
  const pipelines = plan.program.pipelines.map((pipeline): Pipeline => {
    const { source, steps, breaker } = plan.compilation.physical.pipelines[pipeline.id];
    const metered: Step[] = [];
    if (source.kind !== "drain") {
      const meter = meterOf(printSource(source));
      sourceMeters.add(meter);
      metered.push(countingStep(meter));
    }
    const own = pipeline.steps.filter(({ kind }) => kind !== "watchOrder");
    metered.push(...own.map((step, at) => meteredStep(step, meterOf(printStep(steps[at])[0]))));
    if (!breaker || !pipeline.breaker) return { ...pipeline, steps: metered };
    const meter = meterOf(printStep(breaker)[0]);
    if (breaker.kind === "aggregate") groupMeters.add(meter);
    return { ...pipeline, steps: metered, breaker: meteredBreaker(pipeline.breaker, meter) };
  });

  const none = () => ({ read: 0, skipped: 0 });
  const counts: ScanCounts = { files: none(), "row groups": none(), pages: none(), bytes: none() };
  const start = performance.now();
  for await (const _ of driveAsync(new Run(plan.program), pipelines, sources, { signal, onProgress, counts }));
  const total = performance.now() - start;
  meters[0].milliseconds = meters.reduce((rest, { milliseconds }) => rest - milliseconds, total);

  const rows = meters.map((meter) => {
    const { rowsIn, rowsOut, milliseconds, name } = meter;
    const groups = groupMeters.has(meter) ? String(rowsOut) : "";
    return line(
      [sourceMeters.has(meter) ? "" : String(rowsIn), String(rowsOut), groups, milliseconds.toFixed(1)],
      name,
    );
  });
  const heading = line(["rows in", "rows out", "groups", "ms"], "stage");
  return [
    ...scanSection(counts),
    { title: "Run", lines: [heading, ...rows, line(["", "", "", total.toFixed(1)], "Total")] },
  ];
}
