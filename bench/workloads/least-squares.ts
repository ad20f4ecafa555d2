// Least squares on five predictors, beside numpy and polars-ds. DuckDB has none, so polars-ds gives the right answer.
import { doubles, integers } from "../data/dataset.js";
import { Random } from "../data/random.js";
import { Duck } from "../engines/duckdb.js";
import { pythonContender } from "../engines/python.js";
import { sinterContender, sinterTable } from "../engines/sinter.js";
import { installPython } from "../harness/install.js";
import { race } from "../harness/race.js";
import { fasterThan, scaled, type Target, type Workload } from "../harness/workload.js";

const XS = ["x1", "x2", "x3", "x4", "x5"];
const TERMS = Array.from({ length: XS.length + 1 }, (_, at) => `fit[${at}]`);

const workload = (name: string, by: string, groups: number, targets: readonly Target[]): Workload => ({
  name: `least-squares/${name}`,
  title: `Least squares on five predictors${by}, 2M rows`,
  targets,
  prepare: async () => installPython(),
  async measure(settings) {
    const [rows, random] = [scaled(2e6, settings), new Random(16)];
    const xs = XS.map(() => doubles(rows, () => random.fraction()));
    const y = doubles(rows, (row) => xs.reduce((sum, x, at) => sum + at * Number(x.values[row]), random.fraction()));
    const keys = groups > 0 ? { k: integers(rows, () => random.below(scaled(groups, settings))) } : undefined;
    const data = { ...keys, ...Object.fromEntries(XS.map((column, at) => [column, xs[at]])), y };
    const key = keys ? "k, " : "";
    const query = `SELECT ${key}${TERMS} FROM (SELECT ${key}ols_coefficients(y, ${XS}) AS fit FROM t${keys ? " GROUP BY k" : ""})`;

    const duck = await Duck.load(data);
    const peer = (engine: string) => pythonContender(installPython(), "least_squares.py", engine, duck, settings);
    const polars = await peer("polars-ds");
    const columns = (await polars.answer(undefined)) as Float64Array[];
    await polars.close?.();
    const kinds = columns.map((_, at) => (keys && at === 0 ? "integer" : "double"));
    const entrants = {
      sinter: () => sinterContender(settings, query, sinterTable(data)),
      numpy: keys ? undefined : () => peer("numpy"),
      "polars-ds": () => peer("polars-ds"),
    };
    return race(entrants, { kinds, columns }, settings);
  },
});

export const LEAST_SQUARES = [
  workload("ungrouped", "", 0, [fasterThan("numpy", 2), { figure: "polars-ds", over: "sinter" }]),
  workload("1000-groups", " by 1,000 keys", 1000, [fasterThan("polars-ds", 1)]),
  workload("50000-groups", " by 50,000 keys", 50_000, [fasterThan("polars-ds", 4)]),
];
