import { expect, test } from "vitest";
import { PUSH_FILTERS } from "../../../src/catalyst/optimizer/push-filters.js";
import { rewrite } from "./rewrite.js";

test("a condition goes to its side of a join, and one on both sides into the join", () => {
  const query = "SELECT w FROM u, v WHERE z > 1 AND a = b";
  expect(rewrite(PUSH_FILTERS, query)).toMatchInlineSnapshot(`
    "Output [w: #4 double]
    Filter ((z#2 > 1.0) AND (a#1 = b#3))
    Join inner, building right
    ├ Scan u [g#0 string, a#1 int, z#2 double]
    └ Scan v [b#3 int, w#4 double]
    -- becomes --
    Output [w: #4 double]
    Join inner on (a#1 = b#3), building right
    ├ Filter (z#2 > 1.0)
    │ Scan u [g#0 string, a#1 int, z#2 double]
    └ Scan v [b#3 int, w#4 double]"
  `);
});

test("a condition on a key also holds for the key that it equals", () => {
  const query = "SELECT w FROM u JOIN v ON a = b WHERE a > 5";
  expect(rewrite(PUSH_FILTERS, query)).toMatchInlineSnapshot(`
    "Output [w: #4 double]
    Filter (a#1 > 5)
    Join inner on (a#1 = b#3), building right
    ├ Scan u [g#0 string, a#1 int, z#2 double]
    └ Scan v [b#3 int, w#4 double]
    -- becomes --
    Output [w: #4 double]
    Join inner on (a#1 = b#3), building right
    ├ Filter (a#1 > 5)
    │ Scan u [g#0 string, a#1 int, z#2 double]
    └ Filter (b#3 > 5)
      Scan v [b#3 int, w#4 double]"
  `);
});

test("what the branches of an OR share is taken out, and each side gets what they imply", () => {
  const query = "SELECT w FROM u, v WHERE (a = b AND z > 1 AND w < 1) OR (a = b AND z < 0)";
  expect(rewrite(PUSH_FILTERS, query)).toMatchInlineSnapshot(`
    "Output [w: #4 double]
    Filter (((a#1 = b#3) AND (z#2 > 1.0) AND (w#4 < 1.0)) OR ((a#1 = b#3) AND (z#2 < 0.0)))
    Join inner, building right
    ├ Scan u [g#0 string, a#1 int, z#2 double]
    └ Scan v [b#3 int, w#4 double]
    -- becomes --
    Output [w: #4 double]
    Join inner on ((a#1 = b#3) AND (((z#2 > 1.0) AND (w#4 < 1.0)) OR (z#2 < 0.0))), building right
    ├ Filter ((z#2 > 1.0) OR (z#2 < 0.0))
    │ Scan u [g#0 string, a#1 int, z#2 double]
    └ Scan v [b#3 int, w#4 double]"
  `);
});

test("a filter that rejects the padded rows makes an outer join inner", () => {
  const query = "SELECT z FROM u LEFT JOIN v ON a = b WHERE w > 1";
  expect(rewrite(PUSH_FILTERS, query)).toMatchInlineSnapshot(`
    "Output [z: #2 double]
    Filter (w#6 > 1.0)
    Join left on (a#1 = b#3), padding [w#4 AS w#6], building right
    ├ Scan u [g#0 string, a#1 int, z#2 double]
    └ Scan v [b#3 int, w#4 double]
    -- becomes --
    Output [z: #2 double]
    Project [w#4 AS w#6]
    Join inner on (a#1 = b#3), building right
    ├ Scan u [g#0 string, a#1 int, z#2 double]
    └ Filter (w#4 > 1.0)
      Scan v [b#3 int, w#4 double]"
  `);
});

test("a condition on a key passes an aggregation, and one on a result does not", () => {
  const query = "SELECT * FROM (SELECT b, max(w) AS m FROM v GROUP BY b) WHERE b > 1 AND m > 2";
  expect(rewrite(PUSH_FILTERS, query)).toMatchInlineSnapshot(`
    "Output [b: #2 int, m: #4 double]
    Filter ((b#2 > 1) AND (m#4 > 2.0))
    Project [max#3 AS m#4]
    Aggregate by [b#0 AS b#2]
      max(w#1) AS max#3
    Scan v [b#0 int, w#1 double]
    -- becomes --
    Output [b: #2 int, m: #4 double]
    Project [max#3 AS m#4]
    Filter (max#3 > 2.0)
    Aggregate by [b#0 AS b#2]
      max(w#1) AS max#3
    Filter (b#0 > 1)
    Scan v [b#0 int, w#1 double]"
  `);
});

test("each side of a union gets the condition", () => {
  const query = "SELECT * FROM (SELECT a FROM u UNION ALL SELECT b FROM v) WHERE a > 1";
  expect(rewrite(PUSH_FILTERS, query)).toMatchInlineSnapshot(`
    "Output [a: #5 int]
    Filter (a#5 > 1)
    Union [a#1 | b#3 AS a#5]
    ├ Scan u [g#0 string, a#1 int, z#2 double]
    └ Scan v [b#3 int, w#4 double]
    -- becomes --
    Output [a: #5 int]
    Union [a#1 | b#3 AS a#5]
    ├ Filter (a#1 > 1)
    │ Scan u [g#0 string, a#1 int, z#2 double]
    └ Filter (b#3 > 1)
      Scan v [b#3 int, w#4 double]"
  `);
});

test("a condition that can fail meets no row that the join drops", () => {
  const query = "SELECT w FROM u JOIN v ON a = b WHERE 1 / z > 1";
  expect(rewrite(PUSH_FILTERS, query)).toMatchInlineSnapshot(`
    "Output [w: #4 double]
    Filter ((1.0 / nonzero(z#2)) > 1.0)
    Join inner on (a#1 = b#3), building right
    ├ Scan u [g#0 string, a#1 int, z#2 double]
    └ Scan v [b#3 int, w#4 double]
    -- becomes --
    Output [w: #4 double]
    Join inner on ((a#1 = b#3) AND ((1.0 / nonzero(z#2)) > 1.0)), building right
    ├ Scan u [g#0 string, a#1 int, z#2 double]
    └ Scan v [b#3 int, w#4 double]"
  `);
});

test.each([
  ["in the ON of a left join, if it reads the left side", "SELECT w FROM u LEFT JOIN v ON a = b AND z > 1"],
  ["in the ON of an anti join, if it reads the left side", "SELECT z FROM u ANTI JOIN v ON a = b AND z > 1"],
  ["above a left join, if it takes the padded rows", "SELECT z FROM u LEFT JOIN v ON a = b WHERE w IS NULL"],
  ["above ASOF, if it reads the right side", "SELECT z FROM u ASOF JOIN v MATCH_CONDITION (z >= w) WHERE b > 1"],
  ["above a limit", "SELECT * FROM (SELECT * FROM v LIMIT 3) WHERE b > 1"],
  ["above a rollup, whose totals count every row", "SELECT b FROM v GROUP BY ROLLUP(b) HAVING b > 1"],
  ["above a key that has two zeros", "SELECT w FROM v GROUP BY w HAVING string(w) = '0.0'"],
])("a condition stays where it is %s", (_, query) => {
  expect(rewrite(PUSH_FILTERS, query)).toMatch(/-- stays --$/);
});
