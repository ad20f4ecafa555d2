import { expect, test } from "vitest";
import { errorOf, rowsOf } from "../../support/engines.js";

test.each([
  "SELECT x FROM lateral WHERE (x = 1)",
  "SELECT x FROM lateral LIMIT (1)",
  "SELECT y FROM lateral u(y)",
  "SELECT x FROM range(1), lateral WHERE (x = 1)",
])("LATERAL can name a table: %s", (query) => {
  expect(rowsOf(query, { tables: { lateral: [{ x: 1 }] } })).toEqual([["1.0"]]);
});

test.each(["values", "table", "with"])("a column called %s can begin an expression in parentheses", (word) => {
  const query = `SELECT (${word} - 1), (${word} * 2), (${word} IS NULL), 4 IN (${word} - 1) FROM (SELECT 5 AS ${word})`;
  expect(rowsOf(query)).toEqual([["4", "10", "false", "true"]]);
});

test("VALUES within VALUES is read once, and not twice for each level", () => {
  const query = `SELECT ${"(VALUES (".repeat(50)}1${") + 1)".repeat(50)}`;
  expect(errorOf(query).code).toBe("UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY");
});
