import { median } from "../harness/runs.js";
import type { Bound, Figure, Figures, Suite, Target, Workload } from "../harness/workload.js";

export interface Outcome {
  readonly workload: Pick<Workload, "name" | "title" | "targets" | "suite">;
  /** The major version of Node. */
  readonly node: number;
  readonly figures: Figures;
}

export interface Verdict {
  readonly name: string;
  readonly title: string;
  readonly node: number;
  readonly target: Target;
  /** The target's value in each run. Their median is what counts. */
  readonly values: readonly number[];
}

export const AGAINST_DUCKDB: Target = { figure: "duckdb", over: "sinter" };

export const isAgainstDuckdb = ({ figure, over }: Target): boolean => figure === "duckdb" && over === "sinter";

export const rounded = (value: number): string =>
  (value >= 100 ? Math.round(value) : Number(value.toPrecision(3))).toLocaleString("en-US", {
    maximumFractionDigits: 4,
  });

export function figureText(figure: Figure | string | undefined): string {
  if (typeof figure !== "object") return figure ?? "";
  return `${rounded(figure.value)} ${figure.unit}`;
}

/** The median, and the range if there are several. */
export function valuesText(values: readonly number[], unit = ""): string {
  if (values.length === 0) return "";
  const range = ` (${rounded(Math.min(...values))}–${rounded(Math.max(...values))})`;
  return `${rounded(median(values))}${unit}${values.length > 1 ? range : ""}`;
}

/** A value for each run, or none if one of the figures was not measured. */
export function targetValues(figures: Figures, { figure, over }: Target): readonly number[] {
  const runsOf = (entry: Figures[string]) => (typeof entry === "object" ? (entry.runs ?? [entry.value]) : []);
  const tops = runsOf(figures[figure]);
  if (over === undefined) return tops;
  const bottoms = runsOf(figures[over]);
  return tops.length === bottoms.length ? tops.map((top, run) => top / bottoms[run]) : [];
}

export const workloadVerdicts = ({ workload: { name, title, targets }, node, figures }: Outcome): Verdict[] =>
  targets
    .map((target) => ({ name, title, node, target, values: targetValues(figures, target) }))
    .filter(({ values }) => values.length > 0);

/** Nothing unless the whole suite was measured against DuckDB on this Node. */
function summarise(suite: Suite, node: number, outcomes: readonly Outcome[]): Verdict[] {
  const ratios = outcomes
    .filter((outcome) => outcome.workload.suite === suite && outcome.node === node)
    .map(({ figures }) => targetValues(figures, AGAINST_DUCKDB))
    .filter((values) => values.length > 0);
  if (ratios.length < suite.size) return [];
  const summary = (label: string, values: readonly number[], bound?: Bound): Verdict => ({
    name: `${suite.name} ${label}`,
    title: `${suite.title}: ${label}`,
    node,
    target: { ...AGAINST_DUCKDB, ...bound },
    values,
  });
  const means = Array.from(
    { length: Math.min(...ratios.map(({ length }) => length)) },
    (_, run) => ratios.reduce((product, values) => product * values[run], 1) ** (1 / ratios.length),
  );
  const [worst] = ratios.toSorted((left, right) => median(left) - median(right));
  return [summary("geometric mean", means, suite.mean), summary("worst", worst, suite.worst)];
}

/** Each suite's geometric mean and worst ratio to DuckDB. */
export function suiteVerdicts(outcomes: readonly Outcome[]): Verdict[] {
  const suites = new Set(outcomes.flatMap(({ workload }) => workload.suite ?? []));
  const nodes = new Set(outcomes.map(({ node }) => node));
  return [...suites].flatMap((suite) => [...nodes].flatMap((node) => summarise(suite, node, outcomes)));
}

export const verdictsOf = (outcomes: readonly Outcome[]): Verdict[] => [
  ...outcomes.flatMap(workloadVerdicts),
  ...suiteVerdicts(outcomes),
];

/** The bound that holds on the verdict's version of Node. */
const boundOf = ({ target, node }: Verdict): Pick<Bound, "atLeast" | "atMost"> =>
  target.beforeNode && node < target.beforeNode.version ? target.beforeNode : target;

/** The measure, its value, its target, and whether that is met. */
export function verdictCells(verdict: Verdict): string[] {
  const [{ figure, over }, { atLeast, atMost }] = [verdict.target, boundOf(verdict)];
  const value = median(verdict.values);
  const bound = atLeast !== undefined ? `≥ ${atLeast}` : atMost !== undefined ? `≤ ${atMost}` : "";
  const isMet = value >= (atLeast ?? 0) && value <= (atMost ?? Infinity);
  return [
    over ? `${figure} / ${over}` : figure,
    valuesText(verdict.values),
    bound,
    bound && (isMet ? "met" : "missed"),
  ];
}
