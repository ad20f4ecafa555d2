import type { Figure, Figures, Target, Workload } from "../harness/workload.js";

export interface Outcome {
  readonly workload: Pick<Workload, "name" | "title" | "targets">;
  readonly figures: Figures;
}

export interface Verdict {
  readonly name: string;
  readonly title: string;
  readonly target: Target;
  readonly value: number;
}

const H2O_SUITES = { h2o: "H2O", "h2o-nulls": "H2O with NULLs" };
const H2O_QUESTIONS = 10;

export const rounded = (value: number): string =>
  (value >= 100 ? Math.round(value) : Number(value.toPrecision(3))).toLocaleString("en-US", {
    maximumFractionDigits: 4,
  });

export function figureText(figure: Figure | string | undefined): string {
  if (typeof figure !== "object") return figure ?? "";
  return `${rounded(figure.value)} ${figure.unit}`;
}

/** Undefined if one of the figures was not measured. */
export function targetValue(figures: Figures, { figure, over }: Target): number | undefined {
  const [top, bottom] = [figures[figure], over === undefined ? { value: 1 } : figures[over]];
  return typeof top === "object" && typeof bottom === "object" ? top.value / bottom.value : undefined;
}

function h2oSummaries(verdicts: readonly Verdict[]): Verdict[] {
  return Object.entries(H2O_SUITES).flatMap(([suite, title]) => {
    const ratios = verdicts.filter(({ name }) => name.startsWith(`${suite}/`)).map(({ value }) => value);
    if (ratios.length < H2O_QUESTIONS) return [];
    const summary = (label: string, value: number, atLeast: number): Verdict => ({
      name: `${suite} ${label}`,
      title: `${title}: ${label}`,
      target: { figure: "duckdb", over: "sinter", atLeast },
      value,
    });
    const mean = ratios.reduce((product, ratio) => product * ratio) ** (1 / ratios.length);
    return [summary("geometric mean", mean, 1.5), summary("minimum", Math.min(...ratios), 0.7)];
  });
}

export function verdictsOf(outcomes: readonly Outcome[]): Verdict[] {
  const verdicts = outcomes.flatMap(({ workload: { name, title, targets }, figures }) =>
    targets.flatMap((target) => {
      const value = targetValue(figures, target);
      return value === undefined ? [] : [{ name, title, target, value }];
    }),
  );
  return [...verdicts, ...h2oSummaries(verdicts)];
}

/** The measure, its value, its target, and whether that is met. */
export function verdictCells({ target: { figure, over, atLeast, atMost }, value }: Verdict): string[] {
  const bound = atLeast !== undefined ? `≥ ${atLeast}` : atMost !== undefined ? `≤ ${atMost}` : "";
  const isMet = value >= (atLeast ?? 0) && value <= (atMost ?? Infinity);
  return [over ? `${figure} / ${over}` : figure, rounded(value), bound, bound && (isMet ? "met" : "missed")];
}
