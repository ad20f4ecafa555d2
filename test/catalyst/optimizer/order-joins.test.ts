import { expect, test } from "vitest";
import { ORDER_JOINS } from "../../../src/catalyst/optimizer/order-joins.js";
import { rewrite } from "./rewrite.js";

test("a product that a condition can avoid is not formed", () => {
  const query = "SELECT 1 FROM u, v, t WHERE u.a = t.a AND v.b = t.b";
  expect(rewrite(ORDER_JOINS, query)).toMatchInlineSnapshot(`
    "Output [1: #10 int]
    Project [1 AS 1#10]
    Join inner on ((a#1 = a#6) AND (b#3 = b#7)), building right
    ├ Join inner, building right
    │ ├ Scan u [a#1 int]
    │ └ Scan v [b#3 int]
    └ Scan t [a#6 int, b#7 int]
    -- becomes --
    Output [1: #10 int]
    Project [1 AS 1#10]
    Join inner on (a#1 = a#6), building right, about 1048576 rows
    ├ Scan u [a#1 int]
    └ Join inner on (b#3 = b#7), building right, about 1048576 rows
      ├ Scan v [b#3 int]
      └ Scan t [a#6 int, b#7 int]"
  `);
});

test("the join that drops most rows comes first", () => {
  const query = "SELECT 1 FROM t JOIN u ON u.a = t.a JOIN v ON v.b = t.b WHERE w = 1";
  expect(rewrite(ORDER_JOINS, query)).toMatchInlineSnapshot(`
    "Output [1: #10 int]
    Project [1 AS 1#10]
    Join inner on (b#8 = b#2), building right
    ├ Join inner on (a#6 = a#1), building right
    │ ├ Scan t [a#1 int, b#2 int]
    │ └ Scan u [a#6 int]
    └ Filter (w#9 = 1.0)
      Scan v [b#8 int, w#9 double]
    -- becomes --
    Output [1: #10 int]
    Project [1 AS 1#10]
    Join inner on (a#1 = a#6), building right, about 104858 rows
    ├ Join inner on (b#2 = b#8), building right, about 104858 rows
    │ ├ Scan t [a#1 int, b#2 int]
    │ └ Filter (w#9 = 1.0)
    │   Scan v [b#8 int, w#9 double]
    └ Scan u [a#6 int]"
  `);
});

test("a condition that can fail goes above all the joins", () => {
  const query = "SELECT 1 FROM t JOIN u ON u.a = t.a JOIN v ON v.b = t.b AND x / w > 1";
  expect(rewrite(ORDER_JOINS, query)).toMatchInlineSnapshot(`
    "Output [1: #10 int]
    Project [1 AS 1#10]
    Join inner on ((b#8 = b#2) AND ((x#3 / nonzero(w#9)) > 1.0)), building right
    ├ Join inner on (a#6 = a#1), building right
    │ ├ Scan t [a#1 int, b#2 int, x#3 double]
    │ └ Scan u [a#6 int]
    └ Scan v [b#8 int, w#9 double]
    -- becomes --
    Output [1: #10 int]
    Project [1 AS 1#10]
    Filter ((x#3 / nonzero(w#9)) > 1.0)
    Join inner on (b#2 = b#8), building right, about 1048576 rows
    ├ Join inner on (a#1 = a#6), building right, about 1048576 rows
    │ ├ Scan t [a#1 int, b#2 int, x#3 double]
    │ └ Scan u [a#6 int]
    └ Scan v [b#8 int, w#9 double]"
  `);
});

test.each([
  ["for two tables", "SELECT 1 FROM v JOIN t USING (b)"],
  ["across an outer join", "SELECT 1 FROM t LEFT JOIN u ON u.a = t.a JOIN v ON v.b = t.b"],
  ["across ASOF", "SELECT 1 FROM t ASOF JOIN u MATCH_CONDITION (x >= z) JOIN v ON v.b = t.b"],
])("the order stays %s", (_, query) => {
  expect(rewrite(ORDER_JOINS, query)).toMatch(/-- stays --$/);
});
