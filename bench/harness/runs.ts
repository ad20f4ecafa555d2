// Combines the figures of a workload's runs, each of which had a process of its own.
import type { Figures } from "./workload.js";

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((left, right) => left - right);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Each figure becomes its median, and keeps every run's value, since a ratio is taken within a run. */
export function combineRuns(runs: readonly Figures[]): Figures {
  if (runs.length === 1) return runs[0];
  const combined: Figures = {};
  for (const name of Object.keys(runs[0])) {
    const figures = runs.map((run) => run[name]);
    const measured = figures.filter((figure) => typeof figure === "object");
    const values = measured.map(({ value }) => value);
    const firsts = measured.flatMap(({ first }) => first ?? []);
    combined[name] = figures.find((figure) => typeof figure === "string") ?? {
      ...measured[0],
      value: median(values),
      first: firsts.length > 0 ? median(firsts) : undefined,
      runs: values,
    };
  }
  return combined;
}
