// What the fixtures of each release were made from. Cases are only ever added: a fixture is never made again.

export const SCHEMAS = {
  t: "g string, k int, b boolean, l bigint, x double, y float, w decimal(30,4), day date, at timestamp",
};

/** Enough rows that both sketches have left their exact forms. */
export const rowsFrom = (first) =>
  Array.from({ length: 4200 }, (_, row) => {
    const n = first + row;
    return {
      g: row < 8 ? ["żółw", null, "\ud800"][n % 3] : "many",
      k: n % 7 === 0 ? null : n % 3,
      b: n % 2 === 0,
      l: 2n ** 60n + BigInt(n % 5),
      x: (n * 37) % 1009,
      y: (n % 16) / 4,
      w: `${n % 4}00000000000000000.0625`,
      day: 19_000 + (n % 3),
      at: new Date(1000 * (n % 2)),
    };
  });

const FEW = "FILTER (WHERE x < 3 OR g IS NULL)";

/** A key of each form that a table holds: narrow, 64-bit and wide integers, floats, text, arrays, and several at once. */
const KEYS = {
  int: "k",
  boolean: "b",
  sparse: "CAST(x % 11 AS int) * 190000007",
  bigint: "l",
  double: "CASE WHEN k = 1 THEN double('NaN') ELSE -y * k END",
  float: "CAST(y AS float)",
  decimal: "CAST(y * k AS decimal(7,2)), CAST(y AS decimal(17,3)), w",
  temporal: "day, at",
  text: "g, concat(g, k)",
  array: "array(k, k + 1)",
  several: "g, k, b, l, day, y > 1, w",
};

const byEachKey = (aggregates) =>
  Object.fromEntries(
    Object.entries(KEYS).map(([name, keys]) => [
      `${name}-keys`,
      `SELECT ${keys}, ${aggregates} FROM t GROUP BY ALL ORDER BY ALL`,
    ]),
  );

const SHAPES = {
  distinct: `SELECT k, count(DISTINCT g), count(DISTINCT l, b), sum(DISTINCT y) FILTER (WHERE b), max(x)
    FROM t GROUP BY k ORDER BY k`,
  "ungrouped-distinct": "SELECT count(DISTINCT l), count(DISTINCT g), avg(DISTINCT y), median(y) FROM t WHERE x > 5",
  rollup: "SELECT g, k, grouping_id(), sum(l % 7), min(x), median(y) FROM t GROUP BY ROLLUP(g, k) ORDER BY ALL",
  cube: "SELECT b, day, grouping(b), count(DISTINCT k), first(x), sum(y) FROM t GROUP BY CUBE(b, day) ORDER BY ALL",
  "windows-of-groups": `SELECT k, day, sum(y) / sum(sum(y)) OVER (PARTITION BY k), rank() OVER (ORDER BY max(x), k, day),
    median(sum(y)) OVER (ORDER BY k, day ROWS 2 PRECEDING) FROM t GROUP BY k, day ORDER BY k, day`,
};

export const STATE_QUERIES = {
  ...byEachKey("count(*), sum(y), max(x)"),
  ...SHAPES,
  grouped: `SELECT g, count(*), count(k, x), count_if(b), sum(x), sum(w), try_sum(l), avg(w), avg(k), try_avg(l), min(l), max(g), min_by(day, x), max_by(at, x),
    bool_and(b), bool_or(b), bit_and(l), bit_or(k), bit_xor(k), first(k), last(k) IGNORE NULLS, any_value(w),
    var_pop(x), stddev(x), skewness(x), kurtosis(x), corr(y, x), covar_pop(y, x), covar_samp(y, x), regr_slope(y, x), regr_intercept(y, x), regr_count(y, k),
    regr_avgx(y, w), regr_avgy(y, k), regr_r2(y, x), regr_sxx(y, x), regr_syy(y, x), regr_sxy(y, x), count(DISTINCT k, b), sum(DISTINCT w), regr_avgy(DISTINCT y, k),
    collect_list(l) ${FEW}, collect_set(day), listagg(k, '|') WITHIN GROUP (ORDER BY x) ${FEW}, mode(k), median(x) ${FEW}, percentile(y, 0.3, k),
    percentile_disc(0.5) WITHIN GROUP (ORDER BY y) ${FEW}, approx_percentile(x, 0.5, 20), approx_count_distinct(x), approx_count_distinct(g)
    FROM t GROUP BY g ORDER BY g`,
  ungrouped: "SELECT regr_slope(y, x) * :factor, sum(k) FROM t WHERE b",
  fit: "SELECT b, ols_coefficients(y, x, k), ols_r2(y, x, k) FROM t GROUP BY b ORDER BY b",
  sets: "SELECT b, day, at, l % 2, w, count(*) FROM t GROUP BY GROUPING SETS ((b, day), (at, l % 2), (w), ()) ORDER BY ALL",
};

export const MODULE_QUERIES = {
  ...byEachKey("count(*), sum(y)"),
  ...SHAPES,
  "top-rows": `SELECT g, x FROM (SELECT g, x, rank() OVER (PARTITION BY g ORDER BY x DESC) AS place FROM t)
    WHERE place <= 2 ORDER BY g, x`,
  grouped:
    "SELECT g, regr_slope(y, x), sum(w), min(l), count(DISTINCT k), median(x) FROM t WHERE x > 0 GROUP BY g ORDER BY g",
  ungrouped: STATE_QUERIES.ungrouped,
  everything: STATE_QUERIES.grouped,
  sets: STATE_QUERIES.sets,
  fit: STATE_QUERIES.fit,
  rows: "SELECT upper(g), k + 1, l, w, day, split(g, 'a') FROM t WHERE x < 9 AND g RLIKE 'm.*' LIMIT 5 OFFSET 1",
  values: "SELECT a, b || 'x', date_format(DATE '2020-02-03', 'dd.MM') FROM VALUES (1, 'a'), (NULL, 'b') AS v(a, b)",
  totals: "SELECT g, x, sum(y) OVER (PARTITION BY k), count(*) OVER () FROM t WHERE x < 2 ORDER BY ALL",
  "sorted-text": "SELECT concat(g, k) AS name, x FROM t ORDER BY name DESC, x LIMIT 7",
  "grouped-twice":
    "SELECT n, count(*), max(s) FROM (SELECT count(*) AS n, sum(y) AS s FROM t GROUP BY x) GROUP BY n ORDER BY n",
  windows: `SELECT x, avg(x) OVER (ORDER BY x RANGE 2 PRECEDING), lag(x) OVER (ORDER BY x)
    FROM (SELECT id * 1.5 AS x FROM range(50) ORDER BY id DESC LIMIT 3)`,
};

export const OPTIONS = { schemas: SCHEMAS, params: { factor: 2 } };
