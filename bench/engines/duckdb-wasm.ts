// DuckDB-Wasm, on a thread of its own. Its memory grows, which detaches a buffer, and that would slow every typed array
// in sinter's thread.
import { once } from "node:events";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { tableToIPC } from "@uwdata/flechette";
import type { Datasets } from "../data/dataset.js";
import { BENCH } from "../harness/install.js";
import type { Contender } from "../harness/race.js";
import { arrowTable } from "./arrow.js";
import { createTable } from "./duckdb.js";
import type { Command, Setup } from "./duckdb-wasm-worker.js";

/** Its tables have the types of the native DuckDB's, and its statement too is prepared once. */
export async function duckdbWasmContender(datasets: Datasets, query: string): Promise<Contender> {
  const tables = Object.entries(datasets).map(([name, data]) => ({
    name,
    definition: createTable(name, data),
    rows: tableToIPC(arrowTable(data), { format: "stream" }) as Uint8Array,
  }));
  const workerData: Setup = { tables, query };
  const worker = new Worker(join(BENCH, "engines/duckdb-wasm-worker.built.mjs"), { workerData });
  const ask = async (command: Command) => {
    worker.postMessage(command);
    const [reply] = await once(worker, "message");
    return reply;
  };
  await once(worker, "message");
  return {
    run: () => ask("run"),
    answer: () => ask("answer"),
    nanIsNull: true,
    async close() {
      await worker.terminate();
    },
  };
}
