import { expect, test } from "vitest";
import {
  col,
  compile,
  count,
  createDataFrame,
  date_trunc,
  max_by,
  regexp_extract,
  split,
  sum,
  time_bucket,
  timestamp_add,
} from "../../../src/index.js";
import { errorOf, rowsOf, thrownBy } from "../../support/engines.js";

const t = [
  { g: "a", q: 1, x: 2 },
  { g: "a", q: 2, x: 3 },
  { g: "b", q: 1, x: 5 },
  { g: "b", q: null, x: 7 },
];
const options = { tables: { t }, schemas: { t: "g string, q int, x double" } };

test("QUALIFY on a rank drops rows before the sort", () => {
  const query = "SELECT g, x FROM t QUALIFY row_number() OVER (PARTITION BY g ORDER BY x DESC) = 1";
  expect(rowsOf(query, options)).toEqual([
    ["a", "3.0"],
    ["b", "7.0"],
  ]);
  expect(compile(query, options).explain({ rules: true })).toContain("top rows");
});

test("QUALIFY may rank groups by an aggregate, and comes before the windows of ORDER BY", () => {
  expect(rowsOf("SELECT g FROM t GROUP BY g QUALIFY rank() OVER (ORDER BY sum(x) DESC) = 1", options)).toEqual([["b"]]);
  const query = "SELECT x FROM t QUALIFY rank() OVER (ORDER BY x) < 4 ORDER BY count(*) OVER (PARTITION BY g), x";
  expect(rowsOf(query, options).flat()).toEqual(["5.0", "2.0", "3.0"]);
});

test("PIVOT is one aggregation, so it has states", () => {
  const plan = compile("SELECT * FROM t PIVOT (sum(x) FOR q IN (1 AS one, 2))", options);
  const saved = plan.createState().update(t).serialize();
  expect(plan.createState().update(t).merge(saved).result().toRows()).toEqual([
    { g: "a", one: 4, 2: 6 },
    { g: "b", one: 10, 2: null },
  ]);
});

test("max_by with a count keeps few rows, and merges", () => {
  const rows = Array.from({ length: 1000 }, (_, id) => ({ id, key: (id * 37) % 1000 }));
  const plan = compile("SELECT max_by(key, key, 3) AS top, min_by(key, key, 1) AS least FROM t", {
    tables: { t: rows },
  });
  const saved = plan.createState().update(rows.slice(0, 500)).serialize();
  expect(saved.length).toBeLessThan(1000);
  expect(plan.createState().update(rows.slice(500)).merge(saved).result().toRows()).toEqual([
    { top: [999, 998, 997], least: [0] },
  ]);
});

test("no word is newly reserved", () => {
  const tables = { t: [{ all: 2, qualify: 3, pivot: 4, for: 5, day: 6 }] };
  expect(rowsOf("SELECT all, qualify, pivot, for, day AS qualify, 1 pivot FROM t", { tables })).toEqual([
    ["2.0", "3.0", "4.0", "5.0", "6.0", "1"],
  ]);
  expect(rowsOf("SELECT all * 2, sum(all * 3), sum(ALL pivot) FROM t GROUP BY all", { tables })).toEqual([
    ["4.0", "6.0", "4.0"],
  ]);
  expect(rowsOf("SELECT ALL * FROM t", { tables })[0]).toHaveLength(5);
  expect(errorOf("SELECT (all, day) FROM t", { tables }).code).toBe("UNSUPPORTED_FEATURE");
});

test("a DataFrame pivots on the values given, or on those it finds", () => {
  const groups = createDataFrame(t, options.schemas.t).groupBy("g");
  expect(groups.pivot("q").agg(sum("x")).collect()).toEqual([
    { g: "a", null: null, 1: 2, 2: 3 },
    { g: "b", null: 7, 1: 5, 2: null },
  ]);
  expect(groups.pivot("q", [2]).agg(sum("x").alias("s"), count("x").alias("n")).filter("`2_n` > 0").collect()).toEqual([
    { g: "a", "2_s": 3, "2_n": 1 },
  ]);
  const wide = createDataFrame({ k: Int32Array.from({ length: 1001 }, (_, at) => at) });
  expect(thrownBy(() => wide.groupBy().pivot("k").count()).code).toBe("LIMIT_EXCEEDED");
});

test("a DataFrame takes patterns and units as values, in its zone", () => {
  const frame = createDataFrame([{ url: "a/12", at: new Date("2024-01-01T02:40Z") }], { timeZone: "-05:00" });
  const columns = [
    regexp_extract("url", "([0-9]+)", 1),
    split("url", "/"),
    col("url").rlike("^a"),
    date_trunc("day", "at"),
    timestamp_add("hour", 1, "at"),
    time_bucket("30 minutes", "at"),
  ];
  expect(
    frame
      .select(...columns)
      .toResult()
      .toText(),
  ).toEqual([["12", "[a, 12]", "true", "2023-12-31 00:00:00", "2023-12-31 22:40:00", "2023-12-31 21:30:00"]]);
  expect(
    createDataFrame(t)
      .agg(max_by("g", "x", 3).alias("top"))
      .collect(),
  ).toEqual([{ top: ["b", "b", "a"] }]);
});
