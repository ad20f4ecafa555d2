// The regression aggregates by a column of a second table: in memory, and on the flights with their airports.
import { type Datasets, integers } from "../data/dataset.js";
import { AIRPORTS_CSV, FLIGHTS_PARQUET } from "../data/flights.js";
import { keyedPoints } from "../data/points.js";
import { Random, scramble } from "../data/random.js";
import { fasterThan, type Settings, scaled, type Workload } from "../harness/workload.js";
import { askingFiles } from "./file-question.js";
import { askingTables } from "./join-question.js";

const GROUPS = 50;

const QUERY = `SELECT g, regr_slope(y, x) AS slope, regr_intercept(y, x) AS intercept, regr_avgy(y, x) AS mean,
  regr_count(y, x) AS n FROM facts JOIN labels ON facts.k = labels.k GROUP BY g`;

interface Keys {
  readonly kind: "dense" | "sparse";
  readonly areMany: boolean;
  /** The share of the facts' keys that the second table has. */
  readonly share?: number;
}

function tablesOf({ kind, areMany, share = 1 }: Keys, settings: Settings): Datasets {
  const count = areMany ? scaled(1e6, settings) : 1000;
  const random = new Random(11);
  const order = random.permutation(count);
  const rows = Math.ceil(count * share);
  return {
    facts: keyedPoints(kind, scaled(10e6, settings), count),
    labels: {
      k: integers(rows, (row) => (kind === "sparse" ? scramble(order[row]) : order[row])),
      g: integers(rows, () => random.below(GROUPS)),
    },
  };
}

const inMemory = (name: string, title: string, ratio: number, keys: Keys): Workload =>
  askingTables({
    name: `joins/${name}`,
    title: `The four through a join on ${title}`,
    targets: [fasterThan("duckdb", ratio)],
    query: QUERY,
    tables: (settings) => tablesOf(keys, settings),
  });

export const JOINS = [
  inMemory("1000-keys", "1,000 keys", 2, { kind: "dense", areMany: false }),
  inMemory("1m-keys", "1M keys", 1.2, { kind: "dense", areMany: true }),
  inMemory("sparse", "1M sparse 32-bit keys", 1.3, { kind: "sparse", areMany: true }),
  inMemory("chosen", "5% of 1M keys", 1.3, { kind: "dense", areMany: true, share: 0.05 }),
  askingFiles({
    name: "joins/flights",
    title: "The four by state: flights in Parquet, airports in CSV",
    targets: [fasterThan("duckdb", 1)],
    query: `SELECT a.state, regr_slope(delay, distance), regr_intercept(delay, distance), regr_avgy(delay, distance),
      regr_count(delay, distance) FROM flights f JOIN airports a ON f.origin = a.iata GROUP BY a.state`,
    files: async () => ({ flights: FLIGHTS_PARQUET, airports: AIRPORTS_CSV }),
  }),
];
