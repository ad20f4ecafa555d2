import { execSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { build } from "esbuild";
import { BENCH, installPeers, POLARS_MODULES } from "./harness/install.js";
import { findNode, majorOf, type Runtime } from "./harness/node.js";
import { combineRuns } from "./harness/runs.js";
import type { Figures, SharedSettings, Workload } from "./harness/workload.js";
import { printHeader, printOutcome, printVerdicts } from "./report/terminal.js";
import type { Outcome } from "./report/verdicts.js";

const CHILD = join(BENCH, "harness/child.built.mjs");
const ENGINES =
  "sinter,duckdb,duckdb-wasm,polars,polars-ds,numpy,arquero,alasql,spark,interpreter,loop,read,module,node".split(",");
const LEAST_SAVED_RUNS = 3;
const USAGE = `Usage: npm run bench -- [filter...] [options]

  filter        a suite, a workload's name, or a part of one; without any, all that are published
  --list        name the workloads
  --scale 0.1   multiply the sizes
  --only a,b    time only these of ${ENGINES.join(", ")}
  --runs 3      repeat each workload in fresh processes, and give each ratio's median and range
  --node 24     run on this major version of Node, installed at first use, or on the Node at a path
  --dist DIR    measure this build instead of dist/ (or set SINTER_DIST)
  --save        merge the figures into bench/results.json, and rewrite the tables in the README and docs/`;

function refuse(message: string): never {
  console.error(`${message}\n\n${USAGE}`);
  process.exit(2);
}

function readArguments() {
  const [text, flag] = [{ type: "string" }, { type: "boolean" }] as const;
  try {
    return parseArgs({
      allowPositionals: true,
      options: { scale: text, only: text, runs: text, node: text, dist: text, save: flag, list: flag, help: flag },
    });
  } catch (error) {
    return refuse((error as Error).message);
  }
}

function chooseNode(wanted: string | undefined): Runtime {
  try {
    return findNode(wanted);
  } catch (error) {
    return refuse(`Cannot run on Node ${wanted}. ${(error as Error).message}`);
  }
}

/** Drops the suites that cannot run here, and says why. */
function withoutLeftOut(workloads: readonly Workload[]): readonly Workload[] {
  const leftOut = [...new Set(workloads.map(({ suite }) => suite))].filter((suite) => {
    const reason = suite?.whyLeftOut?.();
    if (suite && reason) console.log(`${suite.name} is left out: ${reason}.`);
    return reason !== undefined;
  });
  return workloads.filter(({ suite }) => !leftOut.includes(suite));
}

/** Undefined if the workload failed. */
async function measureApart(name: string, node: Runtime, shared: SharedSettings): Promise<Figures | undefined> {
  const scratch = mkdtempSync(join(tmpdir(), "sinter-bench-"));
  const flags = ["--expose-gc", "--max-old-space-size=8192"];
  const child = spawn(node.path, [...flags, CHILD, name, JSON.stringify({ ...shared, scratch })], {
    cwd: BENCH,
    // Extra certificates are read at every start of Node, which would flatter a ratio of whole processes.
    env: { ...process.env, NODE_PATH: POLARS_MODULES, NODE_EXTRA_CA_CERTS: undefined },
    stdio: ["ignore", "ignore", "inherit"],
  });
  const interrupt = (): void => {
    child.kill();
    rmSync(scratch, { recursive: true, force: true });
    process.exit(130);
  };
  process.on("SIGINT", interrupt).on("SIGTERM", interrupt);
  try {
    const [code] = await once(child, "exit");
    return code === 0 ? JSON.parse(readFileSync(join(scratch, "figures.json"), "utf8")) : undefined;
  } finally {
    process.off("SIGINT", interrupt).off("SIGTERM", interrupt);
    rmSync(scratch, { recursive: true, force: true });
  }
}

/** Undefined if any run failed. */
async function measureRepeatedly(
  workload: Workload,
  count: number,
  node: Runtime,
  shared: SharedSettings,
): Promise<Figures | undefined> {
  await workload.prepare?.(shared);
  const runs: Figures[] = [];
  while (runs.length < count) {
    const figures = await measureApart(workload.name, node, shared);
    if (!figures) return undefined;
    runs.push(figures);
  }
  return combineRuns(runs);
}

const { values, positionals } = readArguments();
if (values.help) {
  console.log(USAGE);
  process.exit(0);
}
const scale = Number(values.scale ?? 1);
const only = values.only?.split(",");
const runs = Number(values.runs ?? 1);
if (!(Number.isInteger(runs) && runs > 0)) refuse("The number of runs must be a whole number above 0.");
if (!(scale > 0 && scale <= 10)) refuse("The scale must be above 0 and at most 10.");
for (const engine of only ?? []) if (!ENGINES.includes(engine)) refuse(`There is no engine ${engine}.`);
if (values.save && (scale !== 1 || only)) refuse("Saved figures come from runs at full scale with every engine.");
if (values.save && runs < LEAST_SAVED_RUNS) refuse(`Saved figures need --runs ${LEAST_SAVED_RUNS} or more.`);

installPeers();
const { PUBLISHED, WORKLOADS } = await import("./workloads/index.js");
const filtered = positionals.flatMap((filter) => {
  const exact = WORKLOADS.filter(({ name }) => name === filter || name.startsWith(`${filter}/`));
  const found = exact.length > 0 ? exact : WORKLOADS.filter(({ name }) => name.includes(filter));
  return found.length > 0 ? found : refuse(`No workload matches ${filter}.`);
});
const chosen = positionals.length > 0 ? [...new Set(filtered)] : values.list ? WORKLOADS : PUBLISHED;
if (values.list) {
  for (const { name, title } of chosen) console.log(`${name.padEnd(44)}${title}`);
  process.exit(0);
}

const otherBuild = values.dist ?? process.env.SINTER_DIST;
const dist = otherBuild ? resolve(otherBuild) : join(BENCH, "../dist");
const entry = join(dist, "index.js");
if (!existsSync(entry)) {
  if (otherBuild) refuse(`There is no build in ${dist}.`);
  execSync("npm run build", { cwd: join(BENCH, ".."), stdio: "inherit" });
}
const node = chooseNode(values.node);
console.log(
  `Measuring ${dist}, built ${statSync(entry).mtime.toISOString()}, on Node ${node.version} at scale ${scale}`,
);
const runnable = withoutLeftOut(chosen);

// Workloads run on plain Node. A loader such as tsx detaches an ArrayBuffer, which slows all typed arrays in its process.
await build({
  entryPoints: ["harness/child.ts", "engines/duckdb-wasm-worker.ts"].map((path) => join(BENCH, path)),
  outdir: BENCH,
  outExtension: { ".js": ".built.mjs" },
  bundle: true,
  packages: "external",
  format: "esm",
  platform: "node",
});

const outcomes: Outcome[] = [];
const failures: string[] = [];
printHeader();
for (const workload of runnable) {
  const figures = await measureRepeatedly(workload, runs, node, { scale, only, dist });
  if (figures) {
    const outcome = { workload, node: majorOf(node.version), figures };
    outcomes.push(outcome);
    printOutcome(outcome);
  } else {
    failures.push(workload.name);
    console.log(`${workload.name} FAILED`);
  }
}
printVerdicts(outcomes);
if (values.save) (await import("./report/save.js")).save(outcomes, PUBLISHED, node.version);
if (failures.length > 0) {
  console.error(`\nFailed: ${failures.join(", ")}`);
  process.exitCode = 1;
}
