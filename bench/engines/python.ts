// A peer in a Python process, which does a command for each line of its input and answers "done".
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { BENCH } from "../harness/install.js";
import type { Contender } from "../harness/race.js";
import type { Settings } from "../harness/workload.js";
import { type Duck, sqlString } from "./duckdb.js";

const ONE_THREAD = { OPENBLAS_NUM_THREADS: "1", OMP_NUM_THREADS: "1", POLARS_MAX_THREADS: "1", RAYON_NUM_THREADS: "1" };

/** The script gets DuckDB's table as a Parquet file, a folder for its answer as Parquet, and `argument`. */
export async function pythonContender(
  python: string,
  script: string,
  argument: string,
  duck: Duck,
  { scratch }: Settings,
): Promise<Contender> {
  const folder = mkdtempSync(join(scratch, "python-"));
  const [input, output] = [join(folder, "input.parquet"), join(folder, "output")];
  await duck.connection.run(`COPY t TO ${sqlString(input)}`);
  const child = spawn(python, [join(BENCH, "engines", script), input, output, argument], {
    cwd: folder,
    env: { ...process.env, ...ONE_THREAD },
  });
  let log = "";
  child.stderr.on("data", (text) => {
    log += text;
  });
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  const finish = async (command?: string): Promise<void> => {
    if (command) child.stdin.write(`${command}\n`);
    for (let line = await lines.next(); line.value !== "done"; line = await lines.next())
      if (line.done) throw new Error(`${script} stopped:\n${log}`);
  };
  await finish();
  return {
    run: () => finish("run"),
    async answer() {
      await finish("save");
      return (await duck.reference(`FROM ${sqlString(join(output, "*.parquet"))}`)).columns;
    },
    async close() {
      child.stdin.end();
      await once(child, "exit");
    },
  };
}
