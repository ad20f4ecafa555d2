// The thread of DuckDB-Wasm's blocking build. It posts a message once it has loaded its tables, and one for each command.
import { createRequire } from "node:module";
import { parentPort, workerData } from "node:worker_threads";
import type * as DuckDB from "@duckdb/duckdb-wasm/blocking";

export interface Setup {
  /** `definition` creates the table, and `rows` is an Arrow stream. */
  readonly tables: readonly { readonly name: string; readonly definition: string; readonly rows: Uint8Array }[];
  readonly query: string;
}

/** "answer" asks for the cells of the last run. */
export type Command = "run" | "answer";

const require = createRequire(import.meta.url);
const { createDuckDB, NODE_RUNTIME, VoidLogger }: typeof DuckDB = require("@duckdb/duckdb-wasm/blocking");

const bundle = (name: string) => ({
  mainModule: require.resolve(`@duckdb/duckdb-wasm/dist/duckdb-${name}.wasm`),
  mainWorker: "",
});

const database = await createDuckDB({ mvp: bundle("mvp"), eh: bundle("eh") }, new VoidLogger(), NODE_RUNTIME);
await database.instantiate();
const connection = database.connect();
connection.query("SET autoinstall_known_extensions = false; SET autoload_known_extensions = false");

const { tables, query }: Setup = workerData;
for (const { name, definition, rows } of tables) {
  connection.insertArrowFromIPCStream(rows, { name: "arrived" });
  connection.query(`${definition}; INSERT INTO ${name} FROM arrived; DROP TABLE arrived`);
}

const statement = connection.prepare(query);
let result: ReturnType<typeof statement.query>;

parentPort?.on("message", (command: Command) => {
  if (command === "run") {
    result = statement.query();
    parentPort?.postMessage(null);
  } else {
    parentPort?.postMessage(result.schema.fields.map((_, at) => [...(result.getChildAt(at) ?? [])]));
  }
});
parentPort?.postMessage(null);
