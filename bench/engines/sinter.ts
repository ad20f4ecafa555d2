import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type * as Sinter from "../../src/index.js";
import type * as SinterNode from "../../src/node/index.js";
import { type Dataset, mapValues, type Paths } from "../data/dataset.js";
import { type Cells, cellsOfRows } from "../harness/answers.js";
import type { Contender } from "../harness/race.js";
import type { Settings } from "../harness/workload.js";
import { arrowTable } from "./arrow.js";

/** The URL of an entry such as "sinter/node", as the package of the build under test exports it. */
export const builtFile = ({ dist }: Settings, entry: string): string =>
  pathToFileURL(createRequire(join(dist, "index.js")).resolve(entry)).href;

/** The build under test. Only its types come from the source. */
export const loadSinter = (settings: Settings): Promise<typeof Sinter> => import(builtFile(settings, "sinter"));

/** Typed arrays where they can hold the data, and otherwise an Arrow table. */
export function sinterTable(data: Dataset) {
  if (Object.values(data).some(({ type }) => type === "dictionary" || type === "timestamp")) return arrowTable(data);
  return mapValues(data, ({ values, validity }) => (validity ? { values, validity } : values));
}

/** A copy that worker threads can read in place. */
export const inSharedMemory = (data: Dataset): Dataset =>
  mapValues(data, (column) => {
    const { buffer, byteOffset, byteLength } = column.values;
    const shared = new SharedArrayBuffer(byteLength);
    new Uint8Array(shared).set(new Uint8Array(buffer, byteOffset, byteLength));
    return { ...column, values: Reflect.construct(column.values.constructor, [shared]) };
  });

export const resultCells = (result: Sinter.Result): Cells => Object.values(result.toColumns());

type RunOptions = Sinter.QueryOptions & { readonly threads?: number };

/** Runs a plan that was compiled beforehand. */
export async function sinterTablesContender(
  settings: Settings,
  query: string,
  tables: Readonly<Record<string, Sinter.Table>>,
  { threads = 1, ...options }: RunOptions = {},
): Promise<Contender<Sinter.Result>> {
  const plan = (await loadSinter(settings)).compile(query, { engine: "compiled", ...options, tables });
  return { run: () => (threads > 1 ? plan.runAsync(tables, { threads }) : plan.run(tables)), answer: resultCells };
}

/** The same for a query of the one table `t`. */
export const sinterContender = (settings: Settings, query: string, table: Sinter.Table, options?: RunOptions) =>
  sinterTablesContender(settings, query, { t: table }, options);

/** From the query's text and the files' paths to result rows. */
export async function sinterFileContender(
  settings: Settings,
  query: string,
  paths: Paths,
): Promise<Contender<object[]>> {
  const { sqlAsync } = await loadSinter(settings);
  const { readFile }: typeof SinterNode = await import(builtFile(settings, "sinter/node"));
  return {
    async run() {
      const tables = mapValues(paths, (path) => readFile(path));
      return (await sqlAsync(query, { tables, bigint: true })).toRows();
    },
    answer: cellsOfRows,
  };
}
