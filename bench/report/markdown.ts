// The tables of docs/performance.md and of the README.
import type { Figures, Target } from "../harness/workload.js";
import {
  AGAINST_DUCKDB,
  figureText,
  isAgainstDuckdb,
  type Outcome,
  suiteVerdicts,
  targetValues,
  type Verdict,
  valuesText,
} from "./verdicts.js";

const PEER_NAMES: Readonly<Record<string, string>> = {
  "duckdb-wasm": "DuckDB-Wasm",
  polars: "Polars",
  arquero: "Arquero",
  alasql: "AlaSQL",
  spark: "Spark",
  numpy: "numpy",
  "polars-ds": "polars-ds",
  interpreter: "the interpreter",
  module: "its standalone module",
  loop: "a hand-written loop",
  node: "`node -e 0`",
  "sinter in UTC": "in UTC",
};

/** The README's rows: a workload or a suite's mean, and what it is called there. */
const HEADLINES: readonly (readonly [name: string, title: string])[] = [
  ["flights geometric mean", "Twelve queries on a Parquet file of 3M flights, geometric mean"],
  ["log-duckdb geometric mean", "Sixteen on a web log in Parquet that DuckDB wrote"],
  ["log-pyarrow geometric mean", "The same on the file that pyarrow wrote"],
  ["text geometric mean", "Four on CSV and JSON Lines"],
  ["tpch geometric mean", "The 22 queries derived from TPC-H, on Parquet at scale 1"],
  ["joins/flights", "A regression by state, on the flights joined with a CSV of airports"],
  ["files/parquet", "The command on a Parquet file, start-up included"],
  ["h2o geometric mean", "The ten H2O group-by questions on 10M rows in memory"],
  ["regression/100-keys", "A regression by 100 keys on 10M rows in memory"],
  ["regression/four", "The same without groups"],
  ["joins/1m-keys", "A regression on 10M rows joined with 1M, in memory"],
  ["regression/unseen", "A new query on 1,000 rows, compiling included"],
];

const TWO_THREADS: Target = { figure: "duckdb 2 threads", over: "sinter 2 threads" };

const line = (cells: readonly string[]): string => `| ${cells.join(" | ").replaceAll("*", "\\*")} |`;

/** Beside what it cannot beat, such as a loop written by hand, sinter's time is given as a multiple. */
function otherPeers({ workload, figures }: Outcome): string[] {
  return Object.entries(figures).flatMap(([name, figure]) => {
    if (typeof figure === "object" && figure.unit !== "ms") return `${name}: ${figureText(figure)}`;
    const isFloor = workload.targets.some((target) => target.figure === "sinter" && target.over === name);
    const values = targetValues(figures, isFloor ? { figure: "sinter", over: name } : { figure: name, over: "sinter" });
    if (!PEER_NAMES[name] || values.length === 0) return [];
    return `${valuesText(values, "×")} as ${isFloor ? "long" : "fast"} as ${PEER_NAMES[name]}`;
  });
}

const ratioCell = (figures: Figures, target: Target): string => valuesText(targetValues(figures, target), "×");

function rowsOf(outcome: Outcome): string[][] {
  const { workload, figures } = outcome;
  const own = [
    workload.title,
    figureText(figures.sinter),
    ratioCell(figures, AGAINST_DUCKDB),
    otherPeers(outcome).join("; "),
  ];
  if (!figures[TWO_THREADS.figure]) return [own];
  return [
    own,
    ["The same on two threads", figureText(figures["sinter 2 threads"]), ratioCell(figures, TWO_THREADS), ""],
  ];
}

/** A row for each workload on the newest Node, and after each suite its mean and worst on every Node that was measured. */
export function figureTable(outcomes: readonly Outcome[]): string {
  const newest = Math.max(...outcomes.map(({ node }) => node));
  const shown = outcomes.filter(({ node }) => node === newest);
  const summaries = suiteVerdicts(outcomes);
  const rows = shown.flatMap((outcome, at) => {
    const { suite } = outcome.workload;
    const ended =
      suite && shown[at + 1]?.workload.suite !== suite
        ? summaries.filter(({ name }) => name.startsWith(`${suite.name} `))
        : [];
    const summaryRows = ended.map(({ title, node, values }) => [
      `__${title}${node === newest ? "" : `, on Node ${node}`}__`,
      "",
      `__${valuesText(values, "×")}__`,
      "",
    ]);
    return [...rowsOf(outcome), ...summaryRows];
  });
  return [["Work", "sinter", "Times as fast as DuckDB", "Beside others"], ["---", "--:", "--:", "---"], ...rows]
    .map(line)
    .join("\n");
}

/** `verdicts` has those of the newest Node first. */
export function headlineTable(verdicts: readonly Verdict[]): string {
  const rows = HEADLINES.flatMap(([name, title]) => {
    const found = verdicts.find((verdict) => verdict.name === name && isAgainstDuckdb(verdict.target));
    return found ? [[title, valuesText(found.values, "×")]] : [];
  });
  return [["Work, on one thread", "Times as fast as DuckDB"], ["---", "--:"], ...rows].map(line).join("\n");
}
