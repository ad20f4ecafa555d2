// Runs a plan with a meter on each step, for `explain --analyze`.

import { printPhysical, printStep } from "../catalyst/plans/print.js";
import { printable } from "../runtime/errors.js";
import { allSteps } from "../runtime/run.js";
import type { Step } from "../runtime/steps/step.js";
import type { ScanCounts } from "../runtime/tables/request.js";
import type { Section } from "./explain.js";
import type { Plan } from "./plan.js";
import { type RunOptions, runSteps } from "./run-async.js";

/** Counts the rows that pass, and the time spent in all the steps after it. */
class Meter {
  rows = 0;
  milliseconds = 0;

  readonly step: Step = (next) => ({
    push: (batch) => {
      this.rows += batch.length;
      this.time(() => next.push(batch));
    },
    finish: () => this.time(() => next.finish()),
  });

  time(work: () => void): void {
    const start = performance.now();
    work();
    this.milliseconds += performance.now() - start;
  }
}

/** Runs the plan on one thread. Reports what the scan read, and then each step's rows and its own time. */
export async function analyzeRun(plan: Plan, table: unknown, options: RunOptions): Promise<Section[]> {
  const { physical } = plan.compilation;
  // Leaves out the first steps that only watch for warnings, as the plan lacks them. `slice(-0)` would keep all.
  const steps = allSteps(plan.program).slice(-physical.steps.length || Infinity);
  const meters = Array.from({ length: steps.length + 1 }, () => new Meter());
  const metered = meters.flatMap(({ step }, at) => [step, ...steps.slice(at, at + 1)]);
  const none = () => ({ read: 0, skipped: 0 });
  const counts: ScanCounts = { files: none(), "row groups": none(), pages: none(), bytes: none() };
  const start = performance.now();
  await runSteps(plan, table, { ...options, counts }, metered);
  const total = performance.now() - start;

  const names = [...printPhysical(physical).slice(-1), ...physical.steps.map((step) => printable(printStep(step)[0]))];
  const line = (cells: readonly string[], stage: string): string =>
    `${cells.map((cell) => cell.padStart(12)).join("")}  ${stage}`;
  const stages = meters.map(({ rows, milliseconds }, at) => {
    const own = (at === 0 ? total : meters[at - 1].milliseconds) - milliseconds;
    const groups = physical.steps[at - 1]?.kind === "aggregate" ? String(rows) : "";
    return line([at === 0 ? "" : String(meters[at - 1].rows), String(rows), groups, own.toFixed(1)], names[at]);
  });
  const heading = line(["rows in", "rows out", "groups", "ms"], "stage");
  const run = { title: "Run", lines: [heading, ...stages, line(["", "", "", total.toFixed(1)], "Total")] };
  const counted = Object.entries(counts)
    .filter(([, { read, skipped }]) => read + skipped > 0)
    .map(([unit, { read, skipped }]) => line([String(read), String(skipped)], unit));
  return counted.length > 0
    ? [{ title: "Scan", lines: [line(["read", "skipped"], "").trimEnd(), ...counted] }, run]
    : [run];
}
