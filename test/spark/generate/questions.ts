// A query has at most one part that can fail, and every row reaches it. Otherwise the error would depend on the plan.
import type { Question, Table } from "../cases.js";
import type { Random } from "../random.js";
import { expand } from "./grammar.js";
import { fill, groupedQuery, type Query, source } from "./grouped-queries.js";
import { BESIDE_NULL } from "./risky-expressions.js";

type Shape = (random: Random) => Query;

const shape =
  (forms: readonly string[], traits: Omit<Query, "sql"> = {}): Shape =>
  (random) => ({ sql: fill(random, random.pick(forms)), ...traits });

function windowQuery(random: Random): Query {
  const items = random.several(1, 3, () => "{window}").join(", ");
  const sql = `${fill(random, `SELECT id, ${items}`)} FROM ${source(random)}`;
  return { sql: `${sql}${fill(random, " WINDOW named AS ({partition}{totalOrder})")}`, inexact: true };
}

const nested = shape(
  [
    "WITH u AS (SELECT {key} AS a, {exactAggregate} AS v FROM t GROUP BY 1) SELECT count(a), {sum;avg;max;stddev}(v) FROM u",
    "WITH u(a, v) AS (SELECT {key}, {moderate} FROM t), v AS (SELECT a, {min;max}(v) AS top FROM u GROUP BY a) SELECT count(*), sum(top) FROM v",
    "SELECT v, count(*) FROM (SELECT {key} AS a, {exactAggregate} AS v FROM t GROUP BY a) u WHERE u.a IS NOT NULL GROUP BY u.v",
    "SELECT * FROM (SELECT k, g, {aggregate} AS v FROM t GROUP BY {k, g;ROLLUP(k, g)}) WHERE k {comparison} 0",
    "SELECT typeof({aggregate}), max(NULL) + 1 FROM t",
    "SELECT {key} AS a, {exactAggregate}, grouping_id() FROM t GROUP BY {CUBE;ROLLUP}(a, {n;b}) HAVING {a IS NULL;count(*) > 1;sum(k) > 0}",
    "SELECT k, g, sum({exactAggregate}) OVER (PARTITION BY grouping_id(), {k;g}), max(grouping(g)) FROM t GROUP BY CUBE(k, g)",
    "SELECT {sort_array(collect_set(v));max(v);count(DISTINCT v)} FROM (SELECT sort_array(collect_list({key})) AS v FROM t GROUP BY k)",
    "SELECT DISTINCT {key}{;, k;, b} FROM t",
    "SELECT DISTINCT {exactAggregate} FROM t GROUP BY {key}",
    "SELECT id, {count} AS a, a * 2 AS twice, twice - a FROM t WHERE {condition}",
    "SELECT k, {exactAggregate} AS a, a + count(*) AS more FROM t GROUP BY k{; HAVING a > 1}",
    "SELECT k, b, {sum;avg;max}({exactAggregate}) OVER ({;PARTITION BY b;ORDER BY k, b}), rank() OVER (ORDER BY {exactAggregate}{direction}) FROM t GROUP BY k, b{; HAVING count(*) > 1}",
    "SELECT a, count(*) FROM (SELECT {rank;dense_rank}() OVER ({partition}ORDER BY {key}) AS a FROM t) GROUP BY a",
    "SELECT {orderedAggregate}{filter}, {orderedAggregate}, listagg({word}, '-') FROM t",
  ],
  { inexact: true },
);

/** Long enough for the block form of the moments, and for key tables to grow. */
const overRange = shape(
  [
    "SELECT {count;sum;avg;stddev;skewness;median}(id * id % 101), {regr_slope;regr_intercept;corr;covar_pop}(id % 97 + id / 8, id) FROM range({0;1;5000;-3000, 3000, 2})",
    "SELECT id % {7;300} AS a, count(DISTINCT id % 11), {sum;var_pop;max}(id / 4) FROM range({2500;9, -900, -3}) GROUP BY a",
    "SELECT sum(v) FROM (SELECT {avg;stddev_pop;min}(id * id % 53) OVER (PARTITION BY id % 3 ORDER BY id {rowsFrame}) AS v FROM range(400))",
  ],
  { inexact: true },
);

const sorted = shape(
  [
    "SELECT id, {value} FROM t ORDER BY {value}{direction}, {key}{direction}, id{;; LIMIT 5; LIMIT 3 OFFSET 2}",
    "SELECT {value} AS a, id FROM t WHERE {condition} ORDER BY {a DESC, id;1, 2;ALL}",
  ],
  { ordered: true },
);

const reshaped = shape(
  [
    "SELECT id, {key} FROM t QUALIFY {row_number;rank;dense_rank}() OVER ({partition}ORDER BY {key}{direction}, id) {<= 2;= 1;> 1}",
    "SELECT id, {window} AS v FROM t WHERE {condition} WINDOW named AS ({partition}{totalOrder}) QUALIFY v IS NOT NULL AND {condition}",
    "SELECT k, b, count(*) AS c FROM t GROUP BY k, b QUALIFY rank() OVER (PARTITION BY b ORDER BY c{direction}) = 1",
    "SELECT DISTINCT k FROM t QUALIFY y >= {avg;max}(y) OVER (PARTITION BY b)",
    "SELECT * FROM (SELECT {b;b, dt}, k, n, m, g FROM t) PIVOT ({sum(m);count(*);avg(n) + 1;max(g);regr_slope(m, n);count(DISTINCT g)}{;, min(n) AS least;, max(g) AS top, count(m)} FOR k IN ({0, 1;-1 AS minus, NULL;'2', 7}))",
    "SELECT * FROM (SELECT b, k, n FROM t) PIVOT ({sum;median;count}(n) FOR (k, b) IN ((1, true), (0, false) AS other, (NULL, true)))",
    "SELECT k, {max_by;min_by}({value}, id, {1;2;5;50}) FROM t GROUP BY k",
    "SELECT id, {max_by;min_by}(g, id * {1;-1}, {1;3}) OVER ({partition}{totalOrder} {rowsFrame}) FROM t",
    "SELECT k, count(DISTINCT ({key}, {key})), count(({key}, n)) FROM t GROUP BY k",
    "SELECT all{;, max(all) OVER ()} FROM (SELECT {key} AS all FROM t)",
  ],
  { inexact: true },
);

const mistaken = shape([
  "SELECT {column}, count(*) FROM t{; GROUP BY id; GROUP BY 2; GROUP BY 3; GROUP BY nothing}",
  "SELECT {sum;max}({exactAggregate}) FROM t",
  "SELECT id FROM t WHERE {count(*) > 1;row_number() OVER (ORDER BY id) = 1;k;dt;u.k = 1}",
  "SELECT k FROM t GROUP BY k {HAVING n > 0;ORDER BY n;ORDER BY 2;HAVING grouping(k) = 0;LIMIT -1;LIMIT k}",
  "SELECT {rank();lag(k);ntile(2);abs(k)}{; OVER ()} FROM t",
  "SELECT {rank();sum(k)} OVER missing FROM t",
  "SELECT sum(n) OVER (ORDER BY {g;k, n;ts} RANGE 1 PRECEDING) FROM t",
  "SELECT abs({DISTINCT k);k) FILTER (WHERE b);k) IGNORE NULLS} FROM t",
  "SELECT {k + );(k;k k k;sum(k,);CASE WHEN b THEN 1} FROM t{; WHERE}",
]);

const SAFE_SHAPES: readonly (readonly [weight: number, Shape])[] = [
  [26, groupedQuery],
  [14, windowQuery],
  [7, nested],
  [7, reshaped],
  [1, overRange],
  [3, sorted],
  [2, mistaken],
  [6, shape(["SELECT id, {value}, {count}, {word}, {condition} FROM t"])],
];

const RISKY_SHAPES: readonly (readonly [weight: number, Shape])[] = [
  [12, shape(["SELECT id, {risky} FROM t"])],
  [12, shape(["SELECT id, {mixed} FROM t"])],
  [3, (random) => ({ sql: expand(random, BESIDE_NULL, "SELECT id, {mixed} FROM t") })],
  [5, shape(["SELECT id, {cast} FROM t"])],
  [2, shape(["SELECT id, {transcendental} FROM t"], { inexact: true })],
  [
    4,
    shape(["SELECT {riskyAggregate} FROM t{; GROUP BY k}", "SELECT {risky} AS a, count(*) FROM t GROUP BY a"], {
      inexact: true,
    }),
  ],
  [4, shape(["SELECT {mixedAggregate} FROM t"], { inexact: true })],
];

export function randomQuestion(random: Random, table: Table): Question {
  const shapes = table.rows.length === 0 ? SAFE_SHAPES : [...SAFE_SHAPES, ...RISKY_SHAPES];
  const make = random.pick(shapes.flatMap(([weight, each]) => Array<Shape>(weight).fill(each)));
  return { ...make(random), ansi: random.chance(0.6) };
}
