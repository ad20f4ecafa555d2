// Keeps the published figures in results.json, and writes the tables of the README and docs/performance.md from them.

import { execFileSync, execSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { cpus, totalmem } from "node:os";
import { join } from "node:path";
import { BENCH } from "../harness/install.js";
import { majorOf } from "../harness/node.js";
import type { Figures, Workload } from "../harness/workload.js";
import { figureTable, headlineTable } from "./markdown.js";
import { type Outcome, verdictsOf } from "./verdicts.js";

/** Each entry keeps its own machine, since runs are merged. */
interface Entry {
  readonly date: string;
  readonly hardware: string;
  readonly versions: string;
  readonly figures: Figures;
}

/** By workload and major version of Node, as in "flights/count@24". */
type Results = Record<string, Entry>;

const nodeOf = ({ versions }: Entry): number => majorOf(versions.split("Node ")[1]);

/** A workload's entries, the latest for each version of Node, from the newest version down. */
function entriesOf(name: string, results: readonly (readonly [string, Entry])[]): Entry[] {
  const own = results.filter(([key]) => key.split("@")[0] === name);
  const byNode = new Map(own.map(([, entry]) => [nodeOf(entry), entry]));
  return [...byNode.values()].sort((left, right) => nodeOf(right) - nodeOf(left));
}

const PEERS = ["@duckdb/node-api", "@duckdb/duckdb-wasm", "nodejs-polars", "arquero", "alasql"];

function versions(node: string): string {
  const versionIn = (folder: string): string =>
    JSON.parse(readFileSync(join(BENCH, folder, "package.json"), "utf8")).version;
  const peers = PEERS.map((name) => `${name} ${versionIn(`node_modules/${name}`)}`);
  const python = process.env.SINTER_SPARK_PYTHON;
  const script = "import importlib.metadata as m; print(m.version('pyspark'))";
  if (python) peers.push(`Spark ${execFileSync(python, ["-c", script], { encoding: "utf8" }).trim()}`);
  return [`sinter ${versionIn("..")}`, `Node ${node}`, ...peers].join(", ");
}

const hardware = (): string =>
  `${cpus()[0].model}, ${cpus().length} logical cores, ${Math.round(totalmem() / 2 ** 30)} GiB, ${process.platform} ${process.arch}`;

function fillFigures(path: string, content: string): void {
  const [open, close] = ["<!-- figures -->", "<!-- end of figures -->"];
  const page = readFileSync(path, "utf8");
  const [start, end] = [page.indexOf(open), page.indexOf(close)];
  if (start < 0 || end < start) throw new Error(`${path} lacks the markers ${open} and ${close}.`);
  writeFileSync(path, `${page.slice(0, start)}${open}\n\n${content}\n\n${page.slice(end)}`);
}

export function save(
  measured: readonly Outcome[],
  workloads: readonly Workload[],
  node: string,
  root = join(BENCH, ".."),
): void {
  const resultsPath = join(root, "bench/results.json");
  const earlier: Results = existsSync(resultsPath) ? JSON.parse(readFileSync(resultsPath, "utf8")) : {};
  const run = { date: new Date().toISOString().slice(0, 10), hardware: hardware(), versions: versions(node) };
  const latest = measured.map(({ workload, figures }) => [workload.name, { ...run, figures }] as const);
  const merged = [...Object.entries(earlier), ...latest];
  const results = Object.fromEntries(
    workloads.flatMap(({ name }) => entriesOf(name, merged).map((entry) => [`${name}@${nodeOf(entry)}`, entry])),
  );
  const shorten = (_: string, value: unknown) => (typeof value === "number" ? Number(value.toPrecision(4)) : value);
  const json = JSON.stringify(results, shorten, 2);
  writeFileSync(resultsPath, `${json}\n`);

  // From the figures as stored, so that a later merge leaves the other rows as they are.
  const stored: Results = JSON.parse(json);
  const outcomes = workloads.flatMap((workload) =>
    entriesOf(workload.name, Object.entries(stored)).map((entry) => ({
      workload,
      node: nodeOf(entry),
      figures: entry.figures,
    })),
  );
  const machines = new Set(
    Object.values(stored).map((entry) => `Measured on ${entry.hardware}, with ${entry.versions}.`),
  );
  fillFigures(join(root, "docs/performance.md"), `${[...machines].join("\n\n")}\n\n${figureTable(outcomes)}`);
  fillFigures(join(root, "README.md"), headlineTable(verdictsOf(outcomes)));
  execSync("npx biome format --write bench/results.json docs/performance.md README.md", { cwd: root });
}
