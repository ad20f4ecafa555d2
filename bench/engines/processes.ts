// Whole processes, from start to exit, that print their result as JSON.
import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { cellsOfRows } from "../harness/answers.js";
import { BENCH } from "../harness/install.js";
import type { Contender } from "../harness/race.js";
import type { Settings } from "../harness/workload.js";

export interface Printed {
  readonly stdout: string;
  readonly stderr: string;
}

/** As text, because loading a TypeScript runner would count against DuckDB. */
const DUCKDB_SCRIPT = `
  const [query, threads] = process.argv.slice(1);
  require("@duckdb/node-api").DuckDBInstance.create(":memory:", { threads }).then(async (instance) => {
    const rows = (await (await instance.connect()).runAndReadAll(query)).getRowObjects();
    console.log(JSON.stringify(rows, (_, cell) => (typeof cell === "bigint" ? Number(cell) : cell)));
  });`;

/** Prints the peak in kB. On Linux maxRSS can hold the parent's size from before the exec, and VmHWM cannot. */
const PEAK_SCRIPT = `
  import { readFileSync, writeSync } from "node:fs";
  import { isMainThread } from "node:worker_threads";
  if (isMainThread) process.on("exit", () => {
    const status = process.platform === "linux" ? readFileSync("/proc/self/status", "utf8") : "";
    writeSync(2, "peak " + (/VmHWM:\\s*(\\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS));
  });`;

export const REPORT_PEAK = ["--import", `data:text/javascript,${encodeURIComponent(PEAK_SCRIPT)}`];

export function peakMegabytes({ stderr }: Printed): number {
  const found = /peak (\d+)$/.exec(stderr);
  if (!found) throw new Error(`The process reported no peak memory: ${stderr}`);
  return (Number(found[1]) * 1024) / 1e6;
}

export const runNode = (args: readonly string[]): Promise<Printed> =>
  promisify(execFile)(process.execPath, args, { cwd: BENCH });

export const printedCells = ({ stdout }: Printed) => cellsOfRows(JSON.parse(stdout));

export const processContender = (args: readonly string[]): Contender<Printed> => ({
  run: () => runNode(args),
  answer: printedCells,
});

export function sinterCommand({ dist }: Settings, query: string, threads?: number): string[] {
  const command = [join(dist, "cli.js"), "query", query, "--format", "json"];
  return threads === undefined ? command : [...command, "--threads", String(threads)];
}

export const duckdbCommand = (query: string, threads: number): string[] => [
  "-e",
  DUCKDB_SCRIPT,
  query,
  String(threads),
];
