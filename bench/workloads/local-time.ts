// Grouping timestamps by the days and hours of a zone whose clocks change, beside the same query in UTC.
import { doubles } from "../data/dataset.js";
import { Random } from "../data/random.js";
import { Duck } from "../engines/duckdb.js";
import { sinterContender, sinterTable } from "../engines/sinter.js";
import { race } from "../harness/race.js";
import { fasterThan, scaled, type Workload } from "../harness/workload.js";

const ZONE = "America/New_York";
const [START, SPAN] = [Date.UTC(2023, 0, 1), 2 * 365 * 86_400_000];

/** When 1 a.m. first comes on the days that have it twice. */
const REPEATED_HOURS = [Date.UTC(2023, 10, 5, 5), Date.UTC(2024, 10, 3, 5)];

/** Never in the first of two equal hours: DuckDB makes them one group and Spark two, so the answers would differ. */
function randomTime(random: Random): number {
  const time = START + SPAN * random.fraction();
  return REPEATED_HOURS.some((hour) => time >= hour && time < hour + 3_600_000) ? randomTime(random) : time;
}

export const LOCAL_TIME = ["day", "hour"].map(
  (unit): Workload => ({
    name: `local-time/${unit}`,
    title: `A sum by local ${unit}, two years in no order`,
    targets: [fasterThan("duckdb", 1), { figure: "sinter", over: "sinter in UTC", atMost: 1.5 }],
    async measure(settings) {
      const [rows, random] = [scaled(10e6, settings), new Random(15)];
      const values = BigInt64Array.from({ length: rows }, () => BigInt(Math.floor(1000 * randomTime(random))));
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
