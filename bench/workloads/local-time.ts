// Grouping timestamps by the days and hours of a zone whose clocks change, beside the same query in UTC.
import { doubles } from "../data/dataset.js";
import { Random } from "../data/random.js";
import { Duck } from "../engines/duckdb.js";
import { sinterContender, sinterTable } from "../engines/sinter.js";
import { race } from "../harness/race.js";
import { fasterThan, scaled, type Workload } from "../harness/workload.js";

const ZONE = "America/New_York";
const [START, SPAN] = [Date.UTC(2023, 0, 1), 2 * 365 * 86_400_000];

export const LOCAL_TIME = ["day", "hour"].map(
  (unit): Workload => ({
    name: `local-time/${unit}`,
    title: `A sum by local ${unit}, two years in no order`,
    targets: [fasterThan("duckdb", 1), { figure: "sinter", over: "sinter in UTC", atMost: 1.5 }],
    async measure(settings) {
      const [rows, random] = [scaled(10e6, settings), new Random(15)];
      const values = BigInt64Array.from({ length: rows }, () =>
        BigInt(Math.floor(1000 * (START + SPAN * random.fraction()))),
      );
      const data = { ts: { type: "timestamp", values }, x: doubles(rows, () => random.fraction()) } as const;
      const query = `SELECT date_trunc('${unit}', ts) AS start, sum(x) AS total FROM t GROUP BY 1`;
      const duck = await Duck.load(data);
      await duck.connection.run(`SET TimeZone = '${ZONE}'`);
      const entrants = {
        sinter: () => sinterContender(settings, query, sinterTable(data), { timeZone: ZONE }),
        // Its groups are others, so there is no answer to compare.
        "sinter in UTC": async () => ({
          ...(await sinterContender(settings, query, sinterTable(data))),
          answer: () => null,
        }),
        duckdb: () => duck.contender(query),
      };
      return race(entrants, await duck.reference(query), settings);
    },
  }),
);
