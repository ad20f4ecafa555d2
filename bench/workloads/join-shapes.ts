// Joins of other shapes than those that sinter is tuned on. They show whether its gains are general, and have no targets.
import { shop } from "../data/shop.js";
import { type Suite, scaled } from "../harness/workload.js";
import { AGAINST_DUCKDB } from "../report/verdicts.js";
import { askingTables } from "./join-question.js";

const SHAPES = [
  {
    name: "star",
    title: "A star of three tables, by two strings",
    query: `SELECT category, region, sum(amount) AS total
      FROM sales JOIN products USING (product) JOIN stores USING (store) GROUP BY category, region`,
  },
  {
    name: "left",
    title: "A left join on sparse keys that repeat",
    query: `SELECT store, count(refund) AS returned, sum(amount - coalesce(refund, 0)) AS net
      FROM sales LEFT JOIN returns USING (receipt) GROUP BY store`,
  },
  {
    name: "anti",
    title: "NOT EXISTS, with the small table outside",
    query: `SELECT category, count(*) AS unsold FROM products p
      WHERE NOT EXISTS (SELECT * FROM sales s WHERE s.product = p.product AND amount > 99) GROUP BY category`,
  },
  {
    name: "correlated",
    title: "Rows above their key's mean, by a subquery",
    query: `SELECT count(*) AS n, avg(amount) AS mean FROM sales s
      WHERE amount > (SELECT 1.5e0 * avg(amount) FROM sales o WHERE o.product = s.product)`,
  },
  {
    name: "asof",
    title: "ASOF, by skewed keys",
    query: `SELECT count(*) AS n, corr(amount, price) AS r
      FROM sales s ASOF JOIN prices p MATCH_CONDITION (s.moment >= p.moment) ON s.product = p.product`,
    duckdbQuery: `SELECT count(*) AS n, corr(amount, price) AS r
      FROM sales s ASOF JOIN prices p ON s.moment >= p.moment AND s.product = p.product`,
    // DuckDB 1.5.6 fails with an internal error when it runs this as a prepared statement.
    isUnprepared: true,
  },
  {
    name: "except",
    title: "EXCEPT of pairs",
    query: `SELECT count(*) AS n FROM (SELECT product, store FROM sales WHERE amount < 20
      EXCEPT SELECT product, store FROM sales WHERE amount > 80) AS only_cheap`,
  },
];

const SUITE: Suite = { name: "join-shapes", title: "Shapes of joins", size: SHAPES.length };

export const JOIN_SHAPES = SHAPES.map(({ name, title, ...queries }) =>
  askingTables({
    name: `${SUITE.name}/${name}`,
    title: `${title}, 5M rows`,
    suite: SUITE,
    targets: [AGAINST_DUCKDB],
    ...queries,
    tables: (settings) => shop(scaled(5e6, settings)),
  }),
);
