import { expect, test } from "vitest";
import { MERGE_GROUPING_SETS } from "../../../src/catalyst/optimizer/merge-grouping-sets.js";
import { rewrite } from "./rewrite.js";

test("a rollup is merged from its finest set", () => {
  const query = "SELECT sum(x) FROM t GROUP BY ROLLUP (a, b)";
  expect(rewrite(MERGE_GROUPING_SETS, query)).toMatchInlineSnapshot(`
    "Output [sum(x): #14 double]
    Project [sum#8 AS column#14]
    Aggregate by [a#10 AS a#5, b#11 AS b#6, grouping_id#12 AS grouping_id#7, set#13 AS set#9]
      sum(x#3) AS sum#8
    Expand [a#10, b#11, grouping_id#12, set#13]
      [a#1, b#2, 0, 0]
      [a#1, NULL, 1, 1]
      [NULL, NULL, 3, 2]
    Scan t [a#1 int, b#2 int, x#3 double]
    -- becomes --
    Output [sum(x): #14 double]
    Project [sum#8 AS column#14]
    Aggregate by [a#1 AS a#5, b#2 AS b#6], merged into 3 sets
      sum(x#3) AS sum#8
    Scan t [a#1 int, b#2 int, x#3 double]"
  `);
});

test("rows are still repeated for sets of which neither covers the other", () => {
  const query = "SELECT sum(x) FROM t GROUP BY GROUPING SETS ((a), (b), ())";
  expect(rewrite(MERGE_GROUPING_SETS, query)).toMatchInlineSnapshot(`
    "Output [sum(x): #14 double]
    Project [sum#8 AS column#14]
    Aggregate by [a#10 AS a#5, b#11 AS b#6, grouping_id#12 AS grouping_id#7, set#13 AS set#9]
      sum(x#3) AS sum#8
    Expand [a#10, b#11, grouping_id#12, set#13]
      [a#1, NULL, 1, 0]
      [NULL, b#2, 2, 1]
      [NULL, NULL, 3, 2]
    Scan t [a#1 int, b#2 int, x#3 double]
    -- becomes --
    Output [sum(x): #14 double]
    Project [sum#8 AS column#14]
    Aggregate by [a#10 AS a#5, b#11 AS b#6, set#13 AS set#9], merged into 3 sets
      sum(x#3) AS sum#8
    Expand [a#10, b#11, grouping_id#12, set#13]
      [a#1, NULL, 1, 0]
      [NULL, b#2, 2, 1]
    Scan t [a#1 int, b#2 int, x#3 double]"
  `);
});

test("an aggregate that depends on the order of rows sees each set's rows", () => {
  const query = "SELECT first(x) FROM t GROUP BY ROLLUP (a)";
  expect(rewrite(MERGE_GROUPING_SETS, query)).toMatchInlineSnapshot(`
    "Output [first(x): #12 double]
    Project [first#7 AS column#12]
    Aggregate by [a#9 AS a#5, grouping_id#10 AS grouping_id#6, set#11 AS set#8]
      first(x#3) AS first#7
    Expand [a#9, grouping_id#10, set#11]
      [a#1, 0, 0]
      [NULL, 1, 1]
    Scan t [a#1 int, x#3 double]
    -- stays --"
  `);
});

test("so does one with DISTINCT", () => {
  const query = "SELECT sum(DISTINCT x) FROM t GROUP BY ROLLUP (a)";
  expect(rewrite(MERGE_GROUPING_SETS, query)).toMatchInlineSnapshot(`
    "Output [sum(DISTINCT x): #12 double]
    Project [sum#7 AS column#12]
    Aggregate by [a#9 AS a#5, grouping_id#10 AS grouping_id#6, set#11 AS set#8]
      sum(DISTINCT x#3) AS sum#7
    Expand [a#9, grouping_id#10, set#11]
      [a#1, 0, 0]
      [NULL, 1, 1]
    Scan t [a#1 int, x#3 double]
    -- stays --"
  `);
});

test.each([
  "SELECT count(*) FROM t UNPIVOT INCLUDE NULLS (v FOR label IN (a, x)) GROUP BY v",
  "SELECT count(*) FROM stack(2, 5, 0L, 0, 6, 1L, 1) GROUP BY col0, col1, col2",
  "SELECT 1 FROM t WHERE EXISTS (SELECT count(*) FROM t u WHERE u.g = t.g GROUP BY ROLLUP (u.a))",
])("rows that are repeated or grouped in another way are not merged: %s", (query) => {
  expect(rewrite(MERGE_GROUPING_SETS, query)).toContain("-- stays --");
});
