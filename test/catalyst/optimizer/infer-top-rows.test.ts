import { expect, test } from "vitest";
import { INFER_TOP_ROWS } from "../../../src/catalyst/optimizer/infer-top-rows.js";
import { rewrite } from "./rewrite.js";

test("a sort under a limit gets only the rows that can reach it", () => {
  const query = "SELECT x FROM t ORDER BY x DESC LIMIT 3 OFFSET 2";
  expect(rewrite(INFER_TOP_ROWS, query)).toMatchInlineSnapshot(`
    "Output [x: #3 double]
    Limit 3 offset 2
    Sort [x#3 DESC]
    Scan t [x#3 double]
    -- becomes --
    Output [x: #3 double]
    Limit 3 offset 2
    Sort [x#3 DESC]
    TopRows 5 of each [] by x#3 DESC
    Scan t [x#3 double]"
  `);
});

test("so does a window under a filter on its rank", () => {
  const query = "SELECT x FROM (SELECT x, rank() OVER (PARTITION BY g ORDER BY x) AS r FROM t) WHERE r <= 2";
  expect(rewrite(INFER_TOP_ROWS, query)).toMatchInlineSnapshot(`
    "Output [x: #3 double]
    Filter (rank#5 <= 2)
    Window [rank() OVER (PARTITION BY g#0 ORDER BY x#3 ASC ROWS BETWEEN UNBOUNDED PRECEDING AND CURRENT ROW) AS rank#5]
    Scan t [g#0 string, x#3 double]
    -- becomes --
    Output [x: #3 double]
    Filter (rank#5 <= 2)
    Window [rank() OVER (PARTITION BY g#0 ORDER BY x#3 ASC ROWS BETWEEN UNBOUNDED PRECEDING AND CURRENT ROW) AS rank#5]
    TopRows 2 of each [g#0] by x#3 ASC
    Scan t [g#0 string, x#3 double]"
  `);
});

test("a window that also looks at later rows gets them all", () => {
  const query =
    "SELECT n FROM (SELECT lead(x) OVER w AS n, rank() OVER w AS r FROM t WINDOW w AS (ORDER BY x)) WHERE r <= 2";
  expect(rewrite(INFER_TOP_ROWS, query)).toMatchInlineSnapshot(`
    "Output [n: #7 double]
    Project [lead#5 AS n#7]
    Filter (rank#6 <= 2)
    Window [lead(x#3, NULL) OVER (ORDER BY x#3 ASC ROWS BETWEEN UNBOUNDED PRECEDING AND CURRENT ROW) AS lead#5, rank() OVER (ORDER BY x#3 ASC ROWS BETWEEN UNBOUNDED PRECEDING AND CURRENT ROW) AS rank#6]
    Scan t [x#3 double]
    -- stays --"
  `);
});

test("the limit of a correlated subquery without an order has no key to keep rows by", () => {
  const query = "SELECT (SELECT x FROM t u WHERE u.g = t.g LIMIT 1) FROM t";
  expect(rewrite(INFER_TOP_ROWS, query)).toContain("-- stays --");
});
