import { figureText, type Outcome, rounded, verdictCells, verdictsOf } from "./verdicts.js";

export function printOutcome({ workload, figures }: Outcome, seconds: number): void {
  console.log(`${workload.name}: ${workload.title} (${seconds.toFixed(0)} s)`);
  for (const [name, figure] of Object.entries(figures)) {
    const isTimed = typeof figure === "object" && figure.first !== undefined;
    const detail = isTimed ? `   median of ${figure.samples}, first run ${rounded(figure.first)}` : "";
    console.log(`  ${name.padEnd(24)}${figureText(figure).padStart(14)}${detail}`);
  }
}

export function printVerdicts(outcomes: readonly Outcome[]): void {
  const header = ["workload", "measure", "value", "target", ""];
  const rows = [header, ...verdictsOf(outcomes).map((verdict) => [verdict.name, ...verdictCells(verdict)])];
  const widths = header.map((_, at) => Math.max(...rows.map((row) => row[at].length)));
  const lines = rows.map((row) => row.map((cell, at) => cell.padEnd(widths[at] + 2)).join(""));
  console.log(`\n${lines.map((line) => line.trimEnd()).join("\n")}`);
}
