// Whether a plan stays fast in harder use. Each case keeps the target of the plain one, and shows that one beside it.
import type * as Sinter from "../../src/index.js";
import { type Dataset, mapValues, rowCount, sliceRows, withNulls } from "../data/dataset.js";
import { type KeyKind, keyedPoints, keys, points } from "../data/points.js";
import { Random } from "../data/random.js";
import { Duck } from "../engines/duckdb.js";
import { loadSinter, resultCells, sinterContender, sinterTable } from "../engines/sinter.js";
import { race } from "../harness/race.js";
import { fasterThan, scaled, type Workload } from "../harness/workload.js";
import { regressionQuery } from "./queries.js";

const MIXED_BATCH_ROWS = 65_536;

interface Trial {
  readonly name: string;
  readonly title: string;
  /** Changes the data that every engine gets. */
  alter?(data: Dataset): Dataset;
  /** The tables, all of the same rows, that the plan runs on in turn. */
  tables(data: Dataset): Sinter.Table[];
  /** Runs after the plan's first run. The whole process feels it, so there is no plain case to compare with. */
  disturb?(sinter: typeof Sinter): void;
}

const batchesOf = (data: Dataset, size: number): Dataset[] =>
  Array.from({ length: Math.ceil(rowCount(data) / size) }, (_, at) => sliceRows(data, at * size, (at + 1) * size));

function runOtherPlans({ sql }: typeof Sinter): void {
  const kinds: KeyKind[] = ["dense", "sparse", "dictionary", "bigint"];
  const tables = kinds.flatMap((kind) => [0, 0.1].map((nulls) => sinterTable(keyedPoints(kind, 20_000, 500, nulls))));
  const calls = [
    "sum(#)",
    "max(#)",
    "stddev(#)",
    "corr(x, #)",
    "count(DISTINCT #)",
    "avg(CAST(# AS int))",
    "median(#)",
  ];
  for (let at = 0; at < 200; at++) {
    const call = calls[at % calls.length].replace("#", `y * ${at + 2}`);
    const query = at % 3 === 0 ? `SELECT ${call} FROM t WHERE x > ${at / 4}` : `SELECT k, ${call} FROM t GROUP BY k`;
    sql(query, { tables: { t: tables[at % tables.length] } });
  }
}

const TRIALS: Trial[] = [
  {
    name: "other-arrays",
    title: "on other arrays each run",
    tables: (data) => [1, 2, 3].map(() => mapValues(data, ({ values }) => values.slice())),
  },
  {
    name: "mixed-nulls",
    title: "in batches with and without NULLs",
    alter(data) {
      const random = new Random(5);
      const isNull = (row: number): boolean => Math.floor(row / MIXED_BATCH_ROWS) % 2 === 1 && random.fraction() < 0.05;
      return { ...data, x: withNulls(data.x, isNull), y: withNulls(data.y, isNull) };
    },
    tables: (data) => [
      batchesOf(data, MIXED_BATCH_ROWS).map((batch, at) =>
        at % 2 === 1 ? sinterTable(batch) : mapValues(batch, ({ values }) => values),
      ),
    ],
  },
  {
    name: "small-batches",
    title: "in batches of 1,000 rows",
    tables: (data) => [batchesOf(data, 1000).map(sinterTable)],
  },
  {
    name: "other-plans",
    title: "after 200 other plans",
    tables: (data) => [sinterTable(data)],
    disturb: runOtherPlans,
  },
  {
    name: "detached",
    title: "after the process has detached a buffer",
    tables: (data) => [sinterTable(data)],
    disturb() {
      const buffer = new ArrayBuffer(8);
      structuredClone(buffer, { transfer: [buffer] });
    },
  },
];

const workload = ({ name, title, alter = (data) => data, tables, disturb }: Trial): Workload => ({
  name: `steady/${name}`,
  title: `The four by 100 keys, ${title}`,
  targets: [fasterThan("duckdb", 3), { figure: "sinter", over: "sinter plain" }],
  async measure(settings) {
    const rows = scaled(10e6, settings);
    const data = alter({ k: keys("dense", rows, 100), ...points(rows) });
    const query = regressionQuery({ isGrouped: true });
    const duck = await Duck.load(data);
    const entrants = {
      async sinter() {
        const sinter = await loadSinter(settings);
        const turns = tables(data);
        const plan = sinter.compile(query, { tables: { t: turns[0] } });
        if (disturb) {
          plan.run({ t: turns[0] });
          disturb(sinter);
        }
        let turn = 0;
        return { run: () => plan.run({ t: turns[turn++ % turns.length] }), answer: resultCells };
      },
      "sinter plain": disturb ? undefined : () => sinterContender(settings, query, sinterTable(data)),
      duckdb: () => duck.contender(query),
    };
    return race(entrants, await duck.reference(query), settings);
  },
});

export const STEADY = TRIALS.map(workload);
