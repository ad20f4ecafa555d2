// A few programs as `plan.source` shows them. Read the difference before you update one with `npx vitest run -u`.
import { expect, test } from "vitest";
import { compile, compileModule } from "../../src/index.js";

const schemas = { t: "region string, units int, price decimal(9,2), sales double, spend double" };

test.each([
  ["ungrouped-regression", "SELECT regr_slope(sales, spend), regr_count(sales, spend) FROM t"],
  ["grouped-means", "SELECT region, avg(sales), avg(spend) FROM t WHERE units > 0 GROUP BY region"],
  ["checked-projection", "SELECT CASE WHEN units > 9 THEN price * units ELSE price END, sales / spend FROM t"],
])("%s", (name, query) => expect(compile(query, { schemas }).source).toMatchFileSnapshot(`snapshots/${name}.txt`));

test("a standalone module", () =>
  expect(compileModule("SELECT sum(units) FROM t", { schemas }).code).toMatchFileSnapshot("snapshots/module.txt"));
