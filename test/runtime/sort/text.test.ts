import { expect, test } from "vitest";
import { sql } from "../../../src/index.js";
import { compareValues } from "../../../src/runtime/values/compare.js";
import { seeded } from "../../support/random.js";

const PIECES = ["", "a", "b", "\0", "ż", "\uffff", "😀", "https://www.example.org/"];

test.each([1, 23, 24, 700, 20_000])("%i texts with shared beginnings sort by code point, and ties keep order", (n) => {
  const random = seeded(n);
  const piece = () => PIECES[Math.floor(random() * PIECES.length)];
  const t = Array.from({ length: n }, (_, id) => ({
    id,
    s: random() < 0.1 ? null : Array.from({ length: random() * 7 }, piece).join(""),
  }));
  const options = { tables: { t }, schemas: { t: "id int, s string" } };
  const nulls = t.filter(({ s }) => s === null);
  const texts = t.filter(({ s }) => s !== null);
  const ascending = texts.toSorted((a, b) => compareValues(a.s, b.s));
  const descending = texts.toSorted((a, b) => compareValues(b.s, a.s));
  expect(sql("SELECT * FROM t ORDER BY s", options).toRows()).toEqual([...nulls, ...ascending]);
  expect(sql("SELECT * FROM t ORDER BY s DESC, s", options).toRows()).toEqual([...descending, ...nulls]);
});

test("a key of only NULLs sorts, and can be computed on", () => {
  const options = { tables: { t: { s: [null, null] } }, schemas: { t: "s string" } };
  const query = "SELECT upper(s) AS u, count(*) AS n FROM (SELECT s FROM t ORDER BY s LIMIT 5) GROUP BY 1";
  expect(sql(query, options).toRows()).toEqual([{ u: null, n: 2 }]);
});
