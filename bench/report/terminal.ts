// A line for each workload as it ends, and at the end a table of the targets that those lines do not show.
import {
  figureText,
  isAgainstDuckdb,
  type Outcome,
  rounded,
  suiteVerdicts,
  verdictCells,
  workloadVerdicts,
} from "./verdicts.js";

const [NAME_WIDTH, TIME_WIDTH, RATIO_WIDTH] = [38, 11, 25];

function printLine(name: string, times: readonly string[], [ratio = "", ...target]: readonly string[]): void {
  const cells = times.map((time) => time.padStart(TIME_WIDTH)).join("");
  console.log(`${name.padEnd(NAME_WIDTH)}${cells}   ${ratio.padEnd(RATIO_WIDTH)}${target.join(" ")}`.trimEnd());
}

export const printHeader = (): void =>
  printLine("workload", ["first run", "sinter", "DuckDB"], ["duckdb / sinter", "target"]);

export function printOutcome(outcome: Outcome): void {
  const { sinter, duckdb, ...others } = outcome.figures;
  const first = typeof sinter === "object" && sinter.first !== undefined ? `${rounded(sinter.first)} ms` : "";
  const verdict = workloadVerdicts(outcome).find(({ target }) => isAgainstDuckdb(target));
  const times = [first, figureText(sinter), figureText(duckdb)];
  printLine(outcome.workload.name, times, verdict ? verdictCells(verdict).slice(1) : []);
  for (const [name, figure] of Object.entries(others))
    console.log(`  ${name.padEnd(NAME_WIDTH - 2)}${figureText(figure).padStart(2 * TIME_WIDTH)}`);
}

export function printVerdicts(outcomes: readonly Outcome[]): void {
  const unshown = outcomes.flatMap(workloadVerdicts).filter(({ target }) => !isAgainstDuckdb(target));
  const verdicts = [...unshown, ...suiteVerdicts(outcomes)];
  if (verdicts.length === 0) return;
  const header = ["workload", "measure", "value", "target", ""];
  const rows = [header, ...verdicts.map((verdict) => [verdict.name, ...verdictCells(verdict)])];
  const widths = header.map((_, at) => Math.max(...rows.map((row) => row[at].length)));
  const lines = rows.map((row) => row.map((cell, at) => cell.padEnd(widths[at] + 2)).join(""));
  console.log(`\n${lines.map((line) => line.trimEnd()).join("\n")}`);
}
