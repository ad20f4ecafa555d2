import { expect, test } from "vitest";
import { PRUNE_COLUMNS } from "../../../src/catalyst/optimizer/prune-columns.js";
import { rewrite } from "./rewrite.js";

test("a column that nothing reads is neither computed nor scanned", () => {
  const query = "SELECT p FROM (SELECT x + 1 AS p, y * 2 AS q FROM t)";
  expect(rewrite(PRUNE_COLUMNS, query)).toMatchInlineSnapshot(`
    "Output [p: #5 double]
    Project [(x#3 + 1.0) AS p#5, (y#4 * 2.0) AS q#6]
    Scan t [g#0 string, a#1 int, b#2 int, x#3 double, y#4 double]
    -- becomes --
    Output [p: #5 double]
    Project [(x#3 + 1.0) AS p#5]
    Scan t [x#3 double]"
  `);
});

test("an unread window goes", () => {
  const query = "SELECT x FROM (SELECT x, rank() OVER (ORDER BY y) AS r FROM t)";
  expect(rewrite(PRUNE_COLUMNS, query)).toMatchInlineSnapshot(`
    "Output [x: #3 double]
    Project [rank#5 AS r#6]
    Window [rank() OVER (ORDER BY y#4 ASC ROWS BETWEEN UNBOUNDED PRECEDING AND CURRENT ROW) AS rank#5]
    Scan t [g#0 string, a#1 int, b#2 int, x#3 double, y#4 double]
    -- becomes --
    Output [x: #3 double]
    Scan t [x#3 double]"
  `);
});

test("an unread aggregate goes, and an unread key stays", () => {
  const query = "SELECT p FROM (SELECT g, min(x) AS p, max(y) AS q FROM t GROUP BY g)";
  expect(rewrite(PRUNE_COLUMNS, query)).toMatchInlineSnapshot(`
    "Output [p: #8 double]
    Project [min#6 AS p#8, max#7 AS q#9]
    Aggregate by [g#0 AS g#5]
      min(x#3) AS min#6
      max(y#4) AS max#7
    Scan t [g#0 string, a#1 int, b#2 int, x#3 double, y#4 double]
    -- becomes --
    Output [p: #8 double]
    Project [min#6 AS p#8]
    Aggregate by [g#0 AS g#5]
      min(x#3) AS min#6
    Scan t [g#0 string, x#3 double]"
  `);
});

test("a subquery whose value nothing reads is not run", () => {
  const query = "SELECT a FROM (SELECT a, (SELECT id FROM range(2)) AS v, b IN (SELECT id FROM range(3)) AS w FROM t)";
  const [before, after] = rewrite(PRUNE_COLUMNS, query).split("-- becomes --");
  expect(before).toMatch(/join/i);
  expect(after).not.toMatch(/join/i);
});
