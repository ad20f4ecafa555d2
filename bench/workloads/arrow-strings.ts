// The web log's strings in memory, as Arrow's plain utf8 for sinter and as VARCHAR for DuckDB.
import { readFileSync } from "node:fs";
import { tableFromIPC } from "@uwdata/flechette";
import { arrowLogFile, logFile } from "../data/web-log.js";
import { Duck, sqlString } from "../engines/duckdb.js";
import { sinterContender } from "../engines/sinter.js";
import { BRISK, race } from "../harness/race.js";
import { fasterThan, type Suite, type Workload } from "../harness/workload.js";
import { COMMONEST_URLS, type NamedQuery, URLS_LIKE } from "./everyday-queries.js";

const QUERIES: readonly NamedQuery[] = [
  [
    "by-phrase",
    "a mean by phrase",
    "SELECT phrase, count(*) AS n, avg(duration) AS mean FROM t GROUP BY phrase ORDER BY n DESC, phrase LIMIT 10",
  ],
  ["by-url", "the ten commonest URLs", COMMONEST_URLS],
  ["like", "LIKE on URLs", URLS_LIKE],
];

const SUITE: Suite = { name: "arrow", title: "Arrow strings in memory", size: QUERIES.length };

export const ARROW_STRINGS = QUERIES.map(
  ([name, title, query]): Workload => ({
    name: `${SUITE.name}/${name}`,
    title: `${SUITE.title}: ${title}`,
    suite: SUITE,
    targets: [fasterThan("duckdb", 1)],
    prepare: arrowLogFile,
    async measure(settings) {
      const table = tableFromIPC(readFileSync(await arrowLogFile(settings)));
      const duck = await Duck.open();
      const source = sqlString(await logFile("parquet", settings));
      await duck.connection.run(`CREATE TABLE t AS SELECT phrase, url, duration FROM ${source}`);
      const entrants = { sinter: () => sinterContender(settings, query, table), duckdb: () => duck.contender(query) };
      return race(entrants, await duck.reference(query), settings, BRISK);
    },
  }),
);
