import type { Figure } from "../harness/workload.js";
import {
  AGAINST_DUCKDB,
  boundOf,
  figureText,
  type Outcome,
  rounded,
  targetValues,
  type Verdict,
  valuesText,
  verdictCells,
} from "./verdicts.js";

const PEER_COLUMNS = {
  duckdb: "DuckDB",
  polars: "Polars",
  arquero: "Arquero",
  spark: "Spark",
  interpreter: "Interpreter",
  loop: "Hand-written",
  read: "Bare read",
};

const line = (cells: readonly string[]): string => `| ${cells.join(" | ").replaceAll("*", "\\*")} |`;

const cellText = (figure: Figure | string | undefined): string => figureText(figure).replace(/ ms$/, "");

function figureRow({ workload, node, figures }: Outcome): string {
  const { sinter } = figures;
  const others = Object.entries(figures).filter(([name]) => name !== "sinter" && !(name in PEER_COLUMNS));
  return line([
    workload.title,
    String(node),
    valuesText(targetValues(figures, AGAINST_DUCKDB), "×"),
    cellText(sinter),
    typeof sinter === "object" && sinter.first !== undefined ? rounded(sinter.first) : "",
    ...Object.keys(PEER_COLUMNS).map((name) => cellText(figures[name])),
    others.map(([name, figure]) => `${name}: ${figureText(figure)}`).join("; "),
  ]);
}

export function figureTable(outcomes: readonly Outcome[]): string {
  const numeric = ["Node", "Against DuckDB", "sinter", "First run", ...Object.values(PEER_COLUMNS)];
  const rule = line(["---", ...numeric.map(() => "--:"), "---"]);
  return [line(["Work", ...numeric, "Also"]), rule, ...outcomes.map(figureRow)].join("\n");
}

export const targetTable = (verdicts: readonly Verdict[]): string =>
  [
    line(["Work", "Node", "Measure", "Value", "Target", "Result"]),
    line(["---", "--:", "---", "--:", "---", "---"]),
    ...verdicts
      .filter(hasBound)
      .map((verdict) => line([verdict.title, String(verdict.node), ...verdictCells(verdict)])),
  ].join("\n");

const hasBound = (verdict: Verdict): boolean => (boundOf(verdict).atLeast ?? boundOf(verdict).atMost) !== undefined;
