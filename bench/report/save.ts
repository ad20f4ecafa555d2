// Keeps the published figures in results.json, and writes the documentation's tables and chart from them.

import { execFileSync, execSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { cpus, totalmem } from "node:os";
import { join } from "node:path";
import { BENCH } from "../harness/install.js";
import type { Figures, Workload } from "../harness/workload.js";
import { chart } from "./chart.js";
import { figureTable, targetTable } from "./markdown.js";
import { type Outcome, verdictsOf } from "./verdicts.js";

/** By workload. Each entry keeps its own machine, since runs are merged. */
type Results = Record<string, { date: string; hardware: string; versions: string; figures: Figures }>;

const PEERS = ["@duckdb/node-api", "nodejs-polars", "arquero", "alasql"];

function versions(): string {
  const versionIn = (folder: string): string =>
    JSON.parse(readFileSync(join(BENCH, folder, "package.json"), "utf8")).version;
  const peers = PEERS.map((name) => `${name} ${versionIn(`node_modules/${name}`)}`);
  const python = process.env.SINTER_SPARK_PYTHON;
  const script = "import importlib.metadata as m; print(m.version('pyspark'))";
  if (python) peers.push(`Spark ${execFileSync(python, ["-c", script], { encoding: "utf8" }).trim()}`);
  return [`sinter ${versionIn("..")}`, `Node ${process.versions.node}`, ...peers].join(", ");
}

const hardware = (): string =>
  `${cpus()[0].model}, ${cpus().length} logical cores, ${Math.round(totalmem() / 2 ** 30)} GiB, ${process.platform} ${process.arch}`;

function fillSection(page: string, name: string, content: string): string {
  const [open, close] = [`<!-- ${name} -->`, `<!-- end of ${name} -->`];
  const [start, end] = [page.indexOf(open), page.indexOf(close)];
  if (start < 0 || end < start) throw new Error(`docs/performance.md lacks the markers ${open} and ${close}.`);
  return `${page.slice(0, start)}${open}\n${content}\n${page.slice(end)}`;
}

export function save(measured: readonly Outcome[], workloads: readonly Workload[], root = join(BENCH, "..")): void {
  const [resultsPath, pagePath] = [join(root, "bench/results.json"), join(root, "docs/performance.md")];
  const merged: Results = existsSync(resultsPath) ? JSON.parse(readFileSync(resultsPath, "utf8")) : {};
  const run = { date: new Date().toISOString().slice(0, 10), hardware: hardware(), versions: versions() };
  for (const { workload, figures } of measured) merged[workload.name] = { ...run, figures };
  const known = workloads.filter(({ name }) => name in merged);
  const results = Object.fromEntries(known.map(({ name }) => [name, merged[name]]));
  const shorten = (_: string, value: unknown) => (typeof value === "number" ? Number(value.toPrecision(4)) : value);
  const json = JSON.stringify(results, shorten, 2);
  writeFileSync(resultsPath, `${json}\n`);

  // From the figures as stored, so that a later merge leaves the other rows as they are.
  const stored: Results = JSON.parse(json);
  const outcomes = known.map((workload) => ({ workload, figures: stored[workload.name].figures }));
  const machines = new Set(
    Object.values(stored).map((entry) => `Measured on ${entry.hardware}, with ${entry.versions}.`),
  );
  const sections = {
    chart: "![How many times as fast as DuckDB sinter is, by workload](performance.svg)",
    figures: `${[...machines].join("\n\n")}\n\n${figureTable(outcomes)}`,
    targets: targetTable(verdictsOf(outcomes)),
  };
  let page = readFileSync(pagePath, "utf8");
  for (const [name, content] of Object.entries(sections)) page = fillSection(page, name, content);
  writeFileSync(pagePath, page);
  writeFileSync(join(root, "docs/performance.svg"), chart(verdictsOf(outcomes)));
  execSync("npx biome format --write docs/performance.md", { cwd: root });
}
