import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { BENCH } from "../harness/install.js";
import type { Contender } from "../harness/race.js";
import type { Settings } from "../harness/workload.js";
import { type Duck, sqlString } from "./duckdb.js";

async function start(python: string, duck: Duck, query: string, { scratch }: Settings): Promise<Contender> {
  const [input, output] = [join(scratch, "input.parquet"), join(scratch, "output")];
  await duck.connection.run(`COPY t TO ${sqlString(input)}`);
  const child = spawn(python, [join(BENCH, "engines/spark.py"), input, output, query], { cwd: scratch });
  let log = "";
  child.stderr.on("data", (text) => {
    log += text;
  });
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  const finish = async (command?: string): Promise<void> => {
    if (command) child.stdin.write(`${command}\n`);
    for (let line = await lines.next(); line.value !== "done"; line = await lines.next())
      if (line.done) throw new Error(`Spark stopped:\n${log}`);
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

/** Undefined unless SINTER_SPARK_PYTHON names a Python that has pyspark. */
export function sparkEntrant(duck: Duck, query: string, settings: Settings): (() => Promise<Contender>) | undefined {
  const python = process.env.SINTER_SPARK_PYTHON;
  return python ? () => start(python, duck, query, settings) : undefined;
}
