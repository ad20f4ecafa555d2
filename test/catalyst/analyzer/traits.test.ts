// What the analyzer and the planner know of a function is on its declaration, and does not follow its name.
import { expect, test } from "vitest";
import { compileModule, defineAggregate, sql, sqlAsync } from "../../../src/index.js";
import { readTable } from "../../../src/io/index.js";

const csv = (text) => readTable(new TextEncoder().encode(text), { format: "csv" });

/** An aggregate of this name that gives a text which is none of its inputs. */
const labelled = (name) => defineAggregate({ name, inputs: { x: "string" }, result: "concat(count(x), ' rows')" });

test("an aggregate that hides first is not taken to give a value of its column", async () => {
  const ask = (query, aggregates) => sqlAsync(query, { tables: { t: csv('x\n$9.50\n"$1,200.00"\n') }, aggregates });
  const query = "SELECT first(x) > '$10' AS isMore FROM t";
  // As amounts, $9.50 is less than $10. As text, "2 rows" is more.
  expect((await ask(query, [])).toText()).toEqual([["false"]]);
  expect((await ask(query, [labelled("first")])).toText()).toEqual([["true"]]);
});

test("PIVOT gives IGNORE NULLS to first, but not to an aggregate that hides it", () => {
  const query = "SELECT * FROM VALUES ('a', NULL), ('a', 'p') AS t(k, x) PIVOT (first(x) FOR k IN ('a'))";
  expect(sql(query).toText()).toEqual([["p"]]);
  expect(sql(query, { aggregates: [labelled("first")] }).toText()).toEqual([["1 rows"]]);
});

test("both names of a comparison compare dates by their value", async () => {
  const query = "SELECT d <=> '2025-01-20', equal_null(d, '2025-01-20') FROM t";
  expect((await sqlAsync(query, { tables: { t: csv("d\n1/20/2025\n") } })).toText()).toEqual([["true", "true"]]);
});

test("the list of a median is kept in pages", () => {
  const { code } = compileModule("SELECT median(x) FROM t GROUP BY g", { schemas: { t: "g int, x double" } });
  expect(code).toContain("PAGED_SLOT");
});
