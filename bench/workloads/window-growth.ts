// Whether a window's cost is rows times frame: the time on ten times the rows, with frames that grow with them.
import { type Dataset, integers } from "../data/dataset.js";
import { points } from "../data/points.js";
import { Random } from "../data/random.js";
import { Duck } from "../engines/duckdb.js";
import { sinterContender, sinterTable } from "../engines/sinter.js";
import { BRISK, race } from "../harness/race.js";
import { type Figures, scaled, type Workload } from "../harness/workload.js";

const SIZES = { "sinter 20,000": 20_000, "sinter 200,000": 200_000 };
/** About this many rows are checked. DuckDB aggregates each one's frame by a join, which is slow but plainly right. */
const CHECKED_ROWS = 20;

interface Aggregate {
  readonly name: string;
  /** Over the window `w`. */
  readonly call: string;
  /** DuckDB's exact aggregate. */
  readonly exact: string;
  readonly tolerance?: number;
}

const AGGREGATES: readonly Aggregate[] = [
  { name: "median", call: "median(x) OVER w", exact: "median(x)" },
  // x is uniform up to 100, so this allows half a percent of the ranks.
  {
    name: "approx_percentile",
    call: "approx_percentile(x, 0.9) OVER w",
    exact: "quantile_disc(x, 0.9)",
    tolerance: 0.5,
  },
  // On logarithms the tolerance is relative: five standard deviations.
  {
    name: "approx_count_distinct",
    call: "ln(approx_count_distinct(many) OVER w)",
    exact: "ln(count(DISTINCT many))",
    tolerance: 0.25,
  },
  // Of tied values sinter gives the least, and DuckDB the first.
  { name: "mode", call: "mode(many) OVER w", exact: "mode(many ORDER BY many)" },
  { name: "collect_set", call: "size(collect_set(few) OVER w)", exact: "count(DISTINCT few)" },
  { name: "regr_slope", call: "regr_slope(y, x) OVER w", exact: "regr_slope(y, x)" },
];

interface Frame {
  readonly name: string;
  readonly title: string;
  /** How many rows it reaches back and ahead. */
  reach(rows: number): readonly [back: number, ahead: number];
}

const FRAMES: readonly Frame[] = [
  { name: "running", title: "running", reach: () => [Infinity, 0] },
  { name: "to-end", title: "to UNBOUNDED FOLLOWING", reach: () => [0, Infinity] },
  { name: "sliding", title: "over a sliding tenth of the rows", reach: (rows) => [Math.ceil(rows / 10), 0] },
];

function table(rows: number): Dataset {
  const random = new Random(7);
  return {
    id: integers(rows, (row) => row),
    few: integers(rows, () => random.below(8)),
    many: integers(rows, () => random.below(Math.ceil(rows / 10))),
    ...points(rows),
  };
}

const edge = (reach: number, side: string): string =>
  reach === 0 ? "CURRENT ROW" : `${reach === Infinity ? "UNBOUNDED" : reach} ${side}`;

function queries({ call, exact }: Aggregate, frame: Frame, rows: number) {
  const [back, ahead] = frame.reach(rows);
  const isChecked = `id % ${Math.ceil(rows / CHECKED_ROWS)} = 0`;
  return {
    windowed: `SELECT id, answer FROM (SELECT id, ${call} AS answer FROM t
      WINDOW w AS (ORDER BY id ROWS BETWEEN ${edge(back, "PRECEDING")} AND ${edge(ahead, "FOLLOWING")})) AS framed
      WHERE ${isChecked}`,
    joined: `SELECT checked.id, ${exact} FROM (SELECT id FROM t WHERE ${isChecked}) AS checked
      JOIN t ON t.id BETWEEN checked.id - ${Math.min(back, rows)} AND checked.id + ${Math.min(ahead, rows)}
      GROUP BY checked.id`,
  };
}

const growth = (aggregate: Aggregate, frame: Frame): Workload => ({
  name: `growth/${aggregate.name}-${frame.name}`,
  title: `${aggregate.name}, ${frame.title}, by rows`,
  targets: [{ figure: "sinter 200,000", over: "sinter 20,000", atMost: 20 }],
  async measure(settings) {
    const figures: Figures = {};
    // The larger goes first. On cold code the smaller would be slow, which would flatter the ratio.
    for (const [name, size] of Object.entries(SIZES).toReversed()) {
      const rows = scaled(size, settings);
      const [data, { windowed, joined }] = [table(rows), queries(aggregate, frame, rows)];
      const reference = { ...(await (await Duck.load(data)).reference(joined)), tolerance: aggregate.tolerance };
      const entrants = { [name]: () => sinterContender(settings, windowed, sinterTable(data)) };
      Object.assign(figures, await race(entrants, reference, settings, BRISK));
    }
    return figures;
  },
});

export const WINDOW_GROWTH = AGGREGATES.flatMap((aggregate) => FRAMES.map((frame) => growth(aggregate, frame)));
