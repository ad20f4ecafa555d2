import { expect, test } from "vitest";
import { CHOOSE_BUILDS } from "../../../src/catalyst/optimizer/choose-builds.js";
import { rewrite } from "./rewrite.js";

test("the smaller side is built, also of an outer join", () => {
  const query = "SELECT x FROM u LEFT JOIN t ON u.a = t.a";
  expect(rewrite(CHOOSE_BUILDS, query)).toMatchInlineSnapshot(`
    "Output [x: #11 double]
    Join left on (a#1 = a#4), padding [x#6 AS x#11], building right
    ├ Scan u [a#1 int]
    └ Scan t [a#4 int, x#6 double]
    -- becomes --
    Output [x: #11 double]
    Join left on (a#1 = a#4), padding [x#6 AS x#11], building left, about 1048576 rows
    ├ Scan u [a#1 int]
    └ Scan t [a#4 int, x#6 double]"
  `);
});

test("a small side is built as it was written", () => {
  const query = "SELECT w FROM range(2) JOIN v ON id = b";
  expect(rewrite(CHOOSE_BUILDS, query)).toMatchInlineSnapshot(`
    "Output [w: #2 double]
    Join inner on (id#0 = CAST(b#1 AS bigint)), building right
    ├ Range 2 rows from 0 by 1 [id#0 bigint]
    └ Scan v [b#1 int, w#2 double]
    -- becomes --
    Output [w: #2 double]
    Join inner on (id#0 = CAST(b#1 AS bigint)), building right, about 64 rows
    ├ Range 2 rows from 0 by 1 [id#0 bigint]
    └ Scan v [b#1 int, w#2 double]"
  `);
});

test("ASOF builds the side that it searches, however large", () => {
  const query = "SELECT x FROM v ASOF JOIN t MATCH_CONDITION (w >= x)";
  expect(rewrite(CHOOSE_BUILDS, query)).toMatchInlineSnapshot(`
    "Output [x: #5 double]
    Join inner, nearest w#1 >= x#5, building right
    ├ Scan v [w#1 double]
    └ Scan t [x#5 double]
    -- becomes --
    Output [x: #5 double]
    Join inner, nearest w#1 >= x#5, building right, about 64 rows
    ├ Scan v [w#1 double]
    └ Scan t [x#5 double]"
  `);
});

test("a recursion's levels stream past a table that is built once", () => {
  const query = "WITH RECURSIVE r(n) AS (SELECT 1 UNION ALL SELECT b FROM t JOIN r ON a = n) SELECT n FROM r";
  expect(rewrite(CHOOSE_BUILDS, query)).toMatchInlineSnapshot(`
    "Output [n: #10 int]
    Project [n#2 AS n#10]
    Recursive 3 [1#1 | b#6 AS n#2]
    ├ Project [1 AS 1#1]
    │ Values 1 rows []
    └ Join inner on (a#5 = n#9), building right
      ├ Scan t [a#5 int, b#6 int]
      └ Buffer 3 [n#2 AS n#9]
    -- becomes --
    Output [n: #10 int]
    Project [n#2 AS n#10]
    Recursive 3 [1#1 | b#6 AS n#2]
    ├ Project [1 AS 1#1]
    │ Values 1 rows []
    └ Join inner on (a#5 = n#9), building left, about 1048576 rows
      ├ Scan t [a#5 int, b#6 int]
      └ Buffer 3 [n#2 AS n#9]"
  `);
});
