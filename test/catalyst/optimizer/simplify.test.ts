import { expect, test } from "vitest";
import { FOLD_CONSTANTS, PROPAGATE_NULLS, SHARE_SUBEXPRESSIONS } from "../../../src/catalyst/optimizer/simplify.js";
import { plansAround, rewrite } from "./rewrite.js";

test("what literals decide is computed", () => {
  const query = "SELECT a FROM t WHERE a > 1 + 2";
  expect(rewrite(FOLD_CONSTANTS, query)).toMatchInlineSnapshot(`
    "Output [a: #1 int]
    Filter (a#1 > CAST((1 + 2) AS int))
    Scan t [g#0 string, a#1 int, b#2 int, x#3 double, y#4 double]
    -- becomes --
    Output [a: #1 int]
    Filter (a#1 > 3)
    Scan t [g#0 string, a#1 int, b#2 int, x#3 double, y#4 double]"
  `);
});

test("a filter that is always true goes", () => {
  const query = "SELECT a FROM t WHERE 1 < 2";
  expect(rewrite(FOLD_CONSTANTS, query)).toMatchInlineSnapshot(`
    "Output [a: #1 int]
    Filter (1 < 2)
    Scan t [g#0 string, a#1 int, b#2 int, x#3 double, y#4 double]
    -- becomes --
    Output [a: #1 int]
    Scan t [g#0 string, a#1 int, b#2 int, x#3 double, y#4 double]"
  `);
});

test("a constant that fails is left for a row to reach", () => {
  const query = "SELECT if(a > 0, 1 / 0, x) AS p FROM t";
  expect(rewrite(FOLD_CONSTANTS, query)).toMatchInlineSnapshot(`
    "Output [p: #5 double]
    Project [CASE WHEN (a#1 > 0) THEN (CAST(1 AS double) / nonzero(CAST(0 AS double))) ELSE x#3 END AS p#5]
    Scan t [g#0 string, a#1 int, b#2 int, x#3 double, y#4 double]
    -- becomes --
    Output [p: #5 double]
    Project [CASE WHEN (a#1 > 0) THEN (1.0 / nonzero(0.0)) ELSE x#3 END AS p#5]
    Scan t [g#0 string, a#1 int, b#2 int, x#3 double, y#4 double]"
  `);
});

test("a test for NULL moves to the columns, and a call of NULL is NULL", () => {
  const query = "SELECT x + NULL AS p FROM t WHERE x + y IS NOT NULL";
  expect(rewrite(PROPAGATE_NULLS, query)).toMatchInlineSnapshot(`
    "Output [p: #5 double]
    Project [(x#3 + NULL) AS p#5]
    Filter ((x#3 + y#4) IS NOT NULL)
    Scan t [g#0 string, a#1 int, b#2 int, x#3 double, y#4 double]
    -- becomes --
    Output [p: #5 double]
    Project [NULL AS p#5]
    Filter ((x#3 IS NOT NULL) AND (y#4 IS NOT NULL))
    Scan t [g#0 string, a#1 int, b#2 int, x#3 double, y#4 double]"
  `);
});

test("the test stays on a call that makes NULLs of its own", () => {
  const query = "SELECT a FROM t WHERE ln(x) IS NOT NULL";
  expect(rewrite(PROPAGATE_NULLS, query)).toMatchInlineSnapshot(`
    "Output [a: #1 int]
    Filter (ln(x#3) IS NOT NULL)
    Scan t [g#0 string, a#1 int, b#2 int, x#3 double, y#4 double]
    -- stays --"
  `);
});

/** Whether the first operands of the two columns are one node, before the rule and after it. Plans do not print that. */
function areShared(query) {
  const { before, after } = plansAround(SHARE_SUBEXPRESSIONS, query);
  return [before, after].map(({ children: [project] }) => {
    const [first, second] = project.columns.map(({ expression }) => expression.args[0]);
    return first === second;
  });
}

test("equal trees become one node", () => {
  expect(areShared("SELECT x * y + 1, x * y + 2 FROM t")).toEqual([false, true]);
});

test("trees that differ in the sign of a zero stay apart", () => {
  expect(areShared("SELECT x * 0D + 1, x * double('-0') + 2 FROM t")).toEqual([false, false]);
});
