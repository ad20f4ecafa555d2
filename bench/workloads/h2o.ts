// The group-by questions of H2O's db-benchmark.
import { h2oTable } from "../data/h2o.js";
import { scaled } from "../harness/workload.js";
import { asking, grouped } from "./question.js";

const H2O_QUESTIONS = [
  ["sum by id1", grouped("id1", "sum(v1) AS a")],
  ["sum by id1, id2", grouped("id1, id2", "sum(v1) AS a")],
  ["sum and mean by id3", grouped("id3", "sum(v1) AS a, avg(v3) AS b")],
  ["means by id4", grouped("id4", "avg(v1) AS a, avg(v2) AS b, avg(v3) AS c")],
  ["sums by id6", grouped("id6", "sum(v1) AS a, sum(v2) AS b, sum(v3) AS c")],
  ["median and deviation by id4, id5", grouped("id4, id5", "median(v3) AS a, stddev(v3) AS b")],
  ["range by id3", grouped("id3", "max(v1) - min(v2) AS a")],
  [
    "largest two by id6",
    `SELECT id6, v3 FROM (SELECT id6, v3, row_number() OVER (PARTITION BY id6 ORDER BY v3 DESC) AS place
     FROM t WHERE v3 IS NOT NULL) AS ranked WHERE place <= 2`,
  ],
  ["squared correlation by id2, id4", grouped("id2, id4", "power(corr(v1, v2), 2) AS a")],
  ["sum and count by all six keys", grouped("id1, id2, id3, id4, id5, id6", "sum(v3) AS a, count(*) AS b")],
];

const H2O_SUMMARY = { size: H2O_QUESTIONS.length, mean: { atLeast: 1.5 }, worst: { atLeast: 0.8 } };

const H2O_SUITES = [
  { name: "h2o", title: "H2O", hasNulls: false },
  { name: "h2o-nulls", title: "H2O with NULLs", hasNulls: true },
].map(({ hasNulls, ...names }) => ({ hasNulls, suite: { ...names, ...H2O_SUMMARY } }));

export const [H2O, H2O_WITH_NULLS] = H2O_SUITES.map(({ suite, hasNulls }) =>
  H2O_QUESTIONS.map(([title, query], at) =>
    asking({
      name: `${suite.name}/q${at + 1}`,
      title: `H2O ${at + 1}${hasNulls ? " with NULLs" : ""}: ${title}`,
      suite,
      ratio: suite.worst.atLeast,
      query,
      data: (settings) => h2oTable(scaled(10e6, settings), hasNulls, query),
      // Reading 10M rows of strings out of Polars to check them takes long, so that is done once.
      polars: at === 9 && hasNulls ? "not run" : true,
    }),
  ),
);
