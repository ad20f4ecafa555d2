import { expect, test } from "vitest";
import { AGGREGATE_FIRST } from "../../../src/catalyst/optimizer/aggregate-first.js";
import { rewrite } from "./rewrite.js";

test("the large side is grouped by the join's key, and its groups are joined and merged", () => {
  const query = "SELECT w, sum(x) FROM t JOIN v USING (b) GROUP BY w";
  expect(rewrite(AGGREGATE_FIRST, query)).toMatchInlineSnapshot(`
    "Output [w: #7 double, sum(x): #9 double]
    Project [sum#8 AS column#9]
    Aggregate by [w#6 AS w#7]
      sum(x#3) AS sum#8
    Join inner on (b#2 = b#5), building right, about 1048576 rows
    ├ Scan t [b#2 int, x#3 double]
    └ Scan v [b#5 int, w#6 double]
    -- becomes --
    Output [w: #7 double, sum(x): #9 double]
    Project [sum#8 AS column#9]
    MergeGroups group#11 by [w#6 AS w#7]
    Join inner on (CAST(key#10 AS int) = CAST(b#5 AS int)), building right, about 64 rows
    ├ Aggregate by [b#2 AS key#10], giving group#11
    │   sum(x#3) AS sum#8
    │ Scan t [b#2 int, x#3 double]
    └ Scan v [b#5 int, w#6 double]"
  `);
});

test.each([
  ["for an aggregate that depends on their order", "SELECT w, first(x) FROM t JOIN v USING (b) GROUP BY w"],
  ["for an argument that can fail", "SELECT w, sum(1 / x) FROM t JOIN v USING (b) GROUP BY w"],
  ["for a FILTER that can fail", "SELECT w, sum(x) FILTER (WHERE 1 / y > 0) FROM t JOIN v USING (b) GROUP BY w"],
  ["for DISTINCT", "SELECT w, sum(DISTINCT x) FROM t JOIN v USING (b) GROUP BY w"],
  ["for an aggregate of the small side", "SELECT sum(x * w) FROM t JOIN v USING (b)"],
  ["for a key of the large side", "SELECT g, sum(x) FROM t JOIN v USING (b) GROUP BY g"],
  [
    "for a condition on the large side beyond its key",
    "SELECT w, sum(x) FROM t JOIN v ON t.b = v.b AND y > w GROUP BY w",
  ],
  ["for an outer join", "SELECT w, count(*) FROM v LEFT JOIN t USING (b) GROUP BY w"],
  ["if a key has few rows", "SELECT id, sum(x) FROM t JOIN range(500000) ON id = b GROUP BY id"],
])("the rows are joined first %s", (_, query) => {
  expect(rewrite(AGGREGATE_FIRST, query)).toMatch(/-- stays --$/);
});
