// A workload from one query, which each engine takes as SQL on several tables in memory.
import { type Datasets, mapValues } from "../data/dataset.js";
import { Duck } from "../engines/duckdb.js";
import { duckdbWasmContender } from "../engines/duckdb-wasm.js";
import { sinterTable, sinterTablesContender } from "../engines/sinter.js";
import { race } from "../harness/race.js";
import type { Settings, Workload } from "../harness/workload.js";

interface JoinQuestion extends Pick<Workload, "name" | "title" | "suite" | "targets"> {
  readonly query: string;
  /** Where DuckDB spells the query in another way. */
  readonly duckdbQuery?: string;
  /** DuckDB starts from the text, and not from a prepared statement. */
  readonly isUnprepared?: boolean;
  readonly tables: (settings: Settings) => Datasets;
}

export const askingTables = ({
  query,
  duckdbQuery = query,
  isUnprepared,
  tables,
  ...description
}: JoinQuestion): Workload => ({
  ...description,
  async measure(settings) {
    const data = tables(settings);
    const duck = await Duck.loadAll(data);
    const entrants = {
      sinter: () => sinterTablesContender(settings, query, mapValues(data, sinterTable)),
      duckdb: () => (isUnprepared ? duck.textContender(duckdbQuery) : duck.contender(duckdbQuery)),
      "duckdb-wasm": () => duckdbWasmContender(data, duckdbQuery),
    };
    return race(entrants, await duck.reference(duckdbQuery), settings);
  },
});
