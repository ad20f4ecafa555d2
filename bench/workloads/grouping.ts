// The common shapes of grouped work, on 10M rows.
import { type Column, type Dataset, doubles, integers } from "../data/dataset.js";
import { points } from "../data/points.js";
import { Random, scramble } from "../data/random.js";
import { type Settings, type Suite, scaled } from "../harness/workload.js";
import { asking, grouped } from "./question.js";

interface Shape {
  readonly name: string;
  readonly title: string;
  readonly ratio: number;
  readonly query: string;
  /** The columns beside x and y. `column` calls its argument once for each row. */
  columns(column: (draw: (random: Random, row: number) => number) => Column, settings: Settings): Dataset;
}

const SHAPES: readonly Shape[] = [
  {
    name: "sum",
    title: "A sum by 100 keys",
    ratio: 1.8,
    query: grouped("k", "sum(x) AS total"),
    columns: (column) => ({ k: column((random) => random.below(100)) }),
  },
  {
    name: "means",
    title: "Three means by 100,000 keys",
    ratio: 3,
    query: grouped("k", "avg(x) AS mean_x, avg(y) AS mean_y, avg(v) AS mean_v"),
    columns: (column, settings) => ({ k: column((random) => random.below(scaled(100_000, settings))) }),
  },
  {
    name: "two-sparse-keys",
    title: "Min, max and variance by two sparse keys, 500,000 pairs",
    ratio: 1.2,
    query: grouped("a, b", "min(x) AS low, max(y) AS high, var_samp(y) AS spread"),
    columns: (column, settings) => ({
      a: column((random) => scramble(random.below(scaled(5000, settings)))),
      b: column((random) => scramble(~random.below(100))),
    }),
  },
  {
    name: "skewed-keys",
    title: "Covariance and sum by 200,000 skewed keys",
    ratio: 1.3,
    query: grouped("k", "covar_samp(y, x) AS covariance, sum(v) AS total"),
    // Zipf's law, on a compact range.
    columns: (column, settings) => ({
      k: column((random) => Math.floor(scaled(200_000, settings) ** random.fraction())),
    }),
  },
  {
    name: "median",
    title: "A median by 10,000 keys",
    ratio: 1.3,
    query: grouped("k", "median(x) AS middle"),
    columns: (column, settings) => ({ k: column((random) => random.below(scaled(10_000, settings))) }),
  },
  {
    name: "rollup",
    title: "ROLLUP of two keys, 100 values each",
    ratio: 1,
    query: "SELECT a, b, sum(x) AS total, count(*) AS n FROM t GROUP BY ROLLUP (a, b)",
    columns: (column) => ({ a: column((random) => random.below(100)), b: column((random) => random.below(100)) }),
  },
  {
    name: "share",
    title: "A row's share of its partition's sum, 10,000 partitions",
    ratio: 1.3,
    query: "SELECT id, x / sum(x) OVER (PARTITION BY k) AS share FROM t",
    columns: (column, settings) => ({
      id: column((_, row) => row),
      k: column((random) => random.below(scaled(10_000, settings))),
    }),
  },
];

const SUITE: Suite = { name: "grouping", title: "Shapes of grouping", size: SHAPES.length };

export const GROUPING = SHAPES.map(({ name, columns, ...question }) =>
  asking({
    ...question,
    name: `${SUITE.name}/${name}`,
    suite: SUITE,
    data(settings) {
      const [rows, random] = [scaled(10e6, settings), new Random(6)];
      const own = columns((draw) => integers(rows, (row) => draw(random, row)), settings);
      return { ...own, ...points(rows), v: doubles(rows, () => random.fraction()) };
    },
  }),
);
