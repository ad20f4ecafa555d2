// A workload from one query, which each engine takes as SQL on a table in memory.
import type { Dataset } from "../data/dataset.js";
import { Duck } from "../engines/duckdb.js";
import { polarsContender } from "../engines/polars.js";
import { sinterContender, sinterTable } from "../engines/sinter.js";
import { race } from "../harness/race.js";
import { fasterThan, type Settings, type Suite, type Workload } from "../harness/workload.js";

export interface Question {
  readonly name: string;
  readonly title: string;
  readonly suite?: Suite;
  readonly ratio: number;
  readonly query: string;
  readonly data: (settings: Settings) => Dataset;
  /** True if Polars runs the query, or why it does not. */
  readonly polars?: true | string;
}

export const asking = ({ name, title, suite, ratio, query, data: generate, polars }: Question): Workload => ({
  name,
  title,
  suite,
  targets: [fasterThan("duckdb", ratio)],
  async measure(settings) {
    const data = generate(settings);
    const duck = await Duck.load(data);
    const entrants = {
      sinter: () => sinterContender(settings, query, sinterTable(data)),
      duckdb: () => duck.contender(query),
      polars: polars === true ? () => polarsContender(data, query) : polars,
    };
    return race(entrants, await duck.reference(query), settings);
  },
});

export const grouped = (by: string, outputs: string): string => `SELECT ${by}, ${outputs} FROM t GROUP BY ${by}`;
