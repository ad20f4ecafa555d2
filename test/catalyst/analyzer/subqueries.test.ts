// What Spark cannot confirm, since it refuses these queries. Its own answers are in test/recorded.
import { expect, test } from "vitest";
import { errorOf, rowsOf } from "../../support/engines.js";

const tables = {
  a: [1, 2, 3].map((id) => ({ id })),
  b: [
    { k: 1, n: 5 },
    { k: 1, n: 6 },
    { k: 2, n: 7 },
  ],
};

const linesOf = (query: string): string[] => rowsOf(query, { tables }).map(String).sort();

test("a correlated subquery can have grouping sets", () => {
  const query = "SELECT int(id), c FROM a, LATERAL (SELECT count(*) AS c FROM b WHERE k = id GROUP BY ROLLUP (n))";
  expect(linesOf(query)).toEqual(["1,1", "1,1", "1,2", "2,1", "2,1"]);
});

test("a correlated subquery can have a limit without an order", () => {
  expect(linesOf("SELECT int((SELECT k FROM b WHERE k = id LIMIT 1)) FROM a")).toEqual(["", "1", "2"]);
});

test("the ON of a left lateral join can hold a subquery that reads both sides", () => {
  const query = `SELECT int(id), int(n) FROM a LEFT JOIN LATERAL (SELECT n FROM b WHERE k = id) r
    ON EXISTS (SELECT 1 FROM b WHERE b.n = r.n + id)`;
  expect(linesOf(query)).toEqual(["1,5", "1,6", "2,", "3,"]);
});

test("an aggregate belongs to the query whose columns it reads, however deep it stands", () => {
  expect(linesOf("SELECT int((SELECT (SELECT sum(id)) FROM b LIMIT 1)) FROM a")).toEqual(["6"]);
});

test.each([
  ["SELECT (SELECT max(max(id))) FROM a", "NESTED_AGGREGATE_FUNCTION"],
  ["SELECT * FROM a, LATERAL (SELECT max(id) FROM b)", "UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY"],
  ["SELECT * FROM a PIVOT (count(*) FOR id IN ((SELECT max(k) FROM b)))", "NON_LITERAL_PIVOT_VALUES"],
])("%s is refused", (query, code) => {
  expect(errorOf(query, { tables }).code).toBe(code);
});
