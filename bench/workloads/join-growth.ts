// Whether a join's cost is linear: the time on ten times the rows of both tables, also where one key has most of them.
import { type Dataset, doubles, integers, mapValues } from "../data/dataset.js";
import { Random } from "../data/random.js";
import { Duck } from "../engines/duckdb.js";
import { sinterTable, sinterTablesContender } from "../engines/sinter.js";
import { BRISK, race } from "../harness/race.js";
import { type Figures, scaled, type Workload } from "../harness/workload.js";

const SIZES = { "sinter 50,000": 50_000, "sinter 500,000": 500_000 };

interface Join {
  readonly name: string;
  /** What follows FROM. It gives about as many rows as a table has, however the keys are spread. */
  readonly from: string;
  readonly duckdbFrom?: string;
}

const JOINS: readonly Join[] = [
  { name: "inner", from: "a JOIN b ON a.id = b.k" },
  { name: "full", from: "a FULL JOIN b ON a.k = b.id" },
  {
    name: "asof",
    from: "a ASOF JOIN b MATCH_CONDITION (a.x >= b.x) ON a.k = b.k",
    duckdbFrom: "a ASOF JOIN b ON a.x >= b.x AND a.k = b.k",
  },
  { name: "exists", from: "a WHERE EXISTS (SELECT * FROM b WHERE b.k = a.k AND b.x > 50)" },
  { name: "not-in", from: "a WHERE id NOT IN (SELECT id FROM b WHERE b.k = a.k)" },
  { name: "mean", from: "a WHERE x > (SELECT avg(x) + 1 FROM b WHERE b.k = a.k)" },
  { name: "latest", from: "a WHERE x > (SELECT x FROM b WHERE b.k = a.k ORDER BY id DESC LIMIT 1)" },
];

const SPREADS = [
  { name: "uniform", title: "uniform keys", commonShare: 0 },
  { name: "skewed", title: "one key in 90% of the rows", commonShare: 0.9 },
];

function table(rows: number, commonShare: number, seed: number): Dataset {
  const random = new Random(seed);
  return {
    id: integers(rows, (row) => row),
    k: integers(rows, () => (random.fraction() < commonShare ? 0 : random.below(Math.ceil(rows / 4)))),
    x: doubles(rows, () => random.fraction() * 100),
  };
}

const totalsOf = (from: string): string => `SELECT count(*) AS n, avg(a.x) AS mean FROM ${from}`;

const growth = ({ name, from, duckdbFrom = from }: Join, spread: (typeof SPREADS)[number]): Workload => ({
  name: `join-growth/${name}-${spread.name}`,
  title: `${name}, ${spread.title}, by rows`,
  targets: [{ figure: "sinter 500,000", over: "sinter 50,000", atMost: 20 }],
  async measure(settings) {
    const figures: Figures = {};
    // The larger goes first. On cold code the smaller would be slow, which would flatter the ratio.
    for (const [label, size] of Object.entries(SIZES).toReversed()) {
      const rows = scaled(size, settings);
      const data = { a: table(rows, spread.commonShare, 13), b: table(rows, spread.commonShare, 14) };
      const reference = await (await Duck.loadAll(data)).reference(totalsOf(duckdbFrom));
      const contender = () => sinterTablesContender(settings, totalsOf(from), mapValues(data, sinterTable));
      Object.assign(figures, await race({ [label]: contender }, reference, settings, BRISK));
    }
    return figures;
  },
});

export const JOIN_GROWTH = JOINS.flatMap((join) => SPREADS.map((spread) => growth(join, spread)));
