import { expect, test } from "vitest";
import { PASS_KEYS } from "../../../src/catalyst/optimizer/pass-keys.js";
import { rewrite } from "./rewrite.js";

test("a build side's keys go to the other side's scan", () => {
  const query = "SELECT x, w FROM t JOIN v USING (b)";
  expect(rewrite(PASS_KEYS, query)).toMatchInlineSnapshot(`
    "Output [x: #3 double, w: #6 double]
    Join inner on (b#2 = b#5), building right, about 1048576 rows
    ├ Scan t [b#2 int, x#3 double]
    └ Scan v [b#5 int, w#6 double]
    -- becomes --
    Output [x: #3 double, w: #6 double]
    Join 1 inner on (b#2 = b#5), building right, about 1048576 rows
    ├ Scan t [b#2 int, x#3 double], b#2 in the keys of join 1
    └ Scan v [b#5 int, w#6 double]"
  `);
});

test("they pass another join, and reach the key that is equal there", () => {
  const query = "SELECT x, z, w FROM t LEFT JOIN u USING (a) JOIN v ON v.b = t.a";
  expect(rewrite(PASS_KEYS, query)).toMatchInlineSnapshot(`
    "Output [x: #3 double, z: #10 double, w: #12 double]
    Join inner on (b#11 = a#1), building right, about 1048576 rows
    ├ Join left on (a#1 = a#6), padding [z#7 AS z#10], building right, about 1048576 rows
    │ ├ Scan t [a#1 int, x#3 double]
    │ └ Scan u [a#6 int, z#7 double]
    └ Scan v [b#11 int, w#12 double]
    -- becomes --
    Output [x: #3 double, z: #10 double, w: #12 double]
    Join 2 inner on (b#11 = a#1), building right, about 1048576 rows
    ├ Join 1 left on (a#1 = a#6), padding [z#7 AS z#10], building right, about 1048576 rows
    │ ├ Scan t [a#1 int, x#3 double], a#1 in the keys of join 2
    │ └ Scan u [a#6 int, z#7 double], a#6 in the keys of join 2
    └ Scan v [b#11 int, w#12 double]"
  `);
});

test("they pass a GROUP BY on that key", () => {
  const query = "SELECT m, w FROM (SELECT b, max(x) AS m FROM t GROUP BY b) JOIN v USING (b)";
  expect(rewrite(PASS_KEYS, query)).toMatchInlineSnapshot(`
    "Output [m: #7 double, w: #9 double]
    Join inner on (b#5 = b#8), building right, about 262144 rows
    ├ Project [max#6 AS m#7]
    │ Aggregate by [b#2 AS b#5]
    │   max(x#3) AS max#6
    │ Scan t [b#2 int, x#3 double]
    └ Scan v [b#8 int, w#9 double]
    -- becomes --
    Output [m: #7 double, w: #9 double]
    Join 1 inner on (b#5 = b#8), building right, about 262144 rows
    ├ Project [max#6 AS m#7]
    │ Aggregate by [b#2 AS b#5]
    │   max(x#3) AS max#6
    │ Scan t [b#2 int, x#3 double], b#2 in the keys of join 1
    └ Scan v [b#8 int, w#9 double]"
  `);
});

test.each([
  ["the left side of a left join", "SELECT x, w FROM t LEFT JOIN v USING (b)"],
  ["the left side of an anti join", "SELECT x FROM t ANTI JOIN v USING (b)"],
  ["a key whose NULLs match", "SELECT x, w FROM t JOIN v ON t.b <=> v.b"],
  ["a key that is computed", "SELECT x, w FROM t JOIN v ON t.b % 7 = v.b"],
  ["the rows under a limit", "SELECT x, w FROM (SELECT * FROM t LIMIT 5000) JOIN v USING (b)"],
  ["the rows under a window", "SELECT n, w FROM (SELECT b, sum(x) OVER () AS n FROM t) JOIN v USING (b)"],
  ["the rows under a rollup", "SELECT n, w FROM (SELECT b, sum(x) AS n FROM t GROUP BY ROLLUP(b)) JOIN v USING (b)"],
])("no keys go to %s", (_, query) => {
  expect(rewrite(PASS_KEYS, query)).not.toContain("in the keys of");
});
