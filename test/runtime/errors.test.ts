import { describe, expect, test } from "vitest";
import { compile, sql, sqlAsync } from "../../src/index.js";
import { cellOf, errorOf, rowsOf, thrownBy } from "../support/engines.js";

const tables = {
  t: [
    { region: "n", sales: 8, d: 0 },
    { region: "s", sales: 6, d: 2 },
  ],
};

describe("an error points at its fragment", () => {
  test("in the syntax", () => {
    expect(errorOf("SELECT sum(sales\nFROM t", { tables }).message).toBe(
      "[PARSE_SYNTAX_ERROR] Expected ')', but found 'FROM'.\nline 2, column 1:\n  FROM t\n  ^^^^",
    );
  });

  test("in the types", () => {
    const error = errorOf("SELECT 1 + sum(sales > 1) FROM t", { tables });
    expect(error).toMatchObject({
      name: "SinterError",
      code: "DATATYPE_MISMATCH",
      fragment: "sum(sales > 1)",
      position: 11,
      line: 1,
      column: 12,
    });
    expect(error.message).toContain("\n  SELECT 1 + sum(sales > 1) FROM t\n             ^^^^^^^^^^^^^^");
  });

  test("in a row", () => {
    expect(errorOf("SELECT max(1 + sales / d) FROM t", { tables })).toMatchObject({
      code: "DIVIDE_BY_ZERO",
      fragment: "sales / d",
    });
  });

  test("in a column that is not grouped", () => {
    expect(errorOf("SELECT region, d + 1 FROM t GROUP BY region", { tables })).toMatchObject({
      code: "MISSING_AGGREGATION",
      fragment: "d",
    });
  });
});

test.each([
  ["SELECT slaes FROM t", "Did you mean 'sales'?"],
  ["SELECT regr_slop(sales, d) FROM t", "Did you mean 'regr_slope'?"],
  ["SELECT 1 FROM tt", "'t'"],
])("an unknown name suggests the nearest: %s", (query, hint) => {
  expect(errorOf(query, { tables }).message).toContain(hint);
});

test.each([
  ["CREATE TABLE u (x int)", "CREATE"],
  ["SELECT CAST(NULL AS map<int,int>)", "MAP"],
  ["SELECT (1, 2)", "A row such as"],
  ["SELECT INTERVAL 1 DAY", "interval"],
])("what is out of scope is named: %s", (query, construct) => {
  expect(errorOf(query, { tables })).toMatchObject({
    code: "UNSUPPORTED_FEATURE",
    reason: expect.stringContaining(construct),
  });
});

test.each([
  "SELECT sum(sales / d) FROM t WHERE d <> 0",
  "SELECT sum(sales / d) FILTER (WHERE d <> 0) FROM t",
  "SELECT sum(CASE WHEN d <> 0 THEN sales / d END) FROM t",
  "SELECT max(sales / d) FROM t WHERE d <> 0 AND sales / d > 1",
  "SELECT sum(if(d = 0 OR sales / d < 0, 0, sales / d)) FROM t",
  "SELECT sum(q) FROM (SELECT sales / d AS q FROM t WHERE d <> 0) WHERE q > 0",
  "SELECT sum(sales / d) FILTER (WHERE d <> 0) OVER () FROM t LIMIT 1",
  "SELECT sum(DISTINCT sales / d) FILTER (WHERE d <> 0) OVER () FROM t LIMIT 1",
  "SELECT max(coalesce(3D, 1 / 0)) FROM t",
])("nothing that can fail runs outside its guard: %s", (query) => {
  expect(rowsOf(query, { tables })).toEqual([["3.0"]]);
});

describe("limits", () => {
  const repeat = (count, item, separator) => Array.from({ length: count }, (_, at) => item(at)).join(separator);

  test.each([
    ["parentheses", `SELECT ${"(".repeat(50_000)}1${")".repeat(50_000)}`],
    ["calls", `SELECT ${"abs(".repeat(5000)}1${")".repeat(5000)}`],
    ["NOT", `SELECT ${"NOT ".repeat(50_000)}true`],
    ["signs", `SELECT ${"- ".repeat(50_000)}d FROM t`],
    ["subqueries", `${"SELECT * FROM (".repeat(5000)}SELECT 1${")".repeat(5000)}`],
    ["a chain of operators", `SELECT ${repeat(50_000, () => "d", " + ")} FROM t`],
    ["a chain of casts", `SELECT d${"::int::string".repeat(20_000)} FROM t`],
    [
      "a chain of WITH",
      `WITH c0 AS (SELECT 1), ${repeat(3000, (at) => `c${at + 1} AS (SELECT * FROM c${at})`, ", ")} SELECT * FROM c3000`,
    ],
    ["aliases that double", `SELECT d AS a0, ${repeat(100, (at) => `a${at} + a${at} AS a${at + 1}`, ", ")} FROM t`],
    ["a CUBE", `SELECT 1 FROM t GROUP BY CUBE(${repeat(40, (at) => `d + ${at}`, ", ")})`],
  ])("too much of %s is refused", (_, query) => {
    expect(errorOf(query, { tables }).code).toBe("QUERY_TOO_COMPLEX");
  });

  test("1,000 aggregates", () => {
    const [row] = rowsOf(`SELECT ${repeat(1000, (at) => `regr_intercept(sales + ${at}, d)`, ", ")} FROM t`, { tables });
    expect(row).toEqual(Array.from({ length: 1000 }, (_, at) => `${8 + at}.0`));
  });

  test("long lists and chains", () => {
    const count = (condition) => rowsOf(`SELECT count(*) FROM t WHERE ${condition}`, { tables })[0][0];
    expect(count(`d IN (${repeat(10_000, (at) => at + 1, ", ")})`)).toBe("1");
    expect(count(`d IN (${repeat(10_000, (at) => `sales - ${at + 4}`, ", ")})`)).toBe("2");
    expect(count(repeat(5000, (at) => `d = ${at + 1}`, " OR "))).toBe("1");
    expect(count(repeat(5000, (at) => `sales / ${at + 1} > d`, " AND "))).toBe("1");
    expect(count(`CASE d ${repeat(3000, (at) => `WHEN ${3000 - at} THEN true`, " ")} END`)).toBe("1");
    expect(rowsOf(`SELECT ${repeat(1000, (at) => `sum(d + ${at})`, " + ")} FROM t`, { tables })).toEqual([
      ["1001000.0"],
    ]);
    expect(rowsOf(`SELECT max(${repeat(500, () => "id", " + ")}) FROM range(3)`)).toEqual([["1000"]]);
    expect(cellOf(`${"abs(".repeat(190)}-1${")".repeat(190)}`)).toBe("1");
    expect(
      rowsOf(`${"SELECT v + v AS v FROM (".repeat(150)}SELECT d AS v FROM t${")".repeat(150)}`, { tables })[1],
    ).toEqual(["2.85449538541192E45"]);
  });

  test.each([
    "SELECT id, count(*) FROM range(10000000) GROUP BY id",
    "SELECT count(DISTINCT id) FROM range(10000000)",
    "SELECT median(id) FROM range(10000000)",
    "SELECT id FROM range(10000000) ORDER BY id",
  ])("outgrowing the memory limit is an error: %s", (query) => {
    expect(errorOf(query, { memoryLimit: 2 ** 20 }).code).toBe("MEMORY_LIMIT_EXCEEDED");
  });

  test("LIMIT stops the source", () => {
    expect(rowsOf("SELECT id FROM range(1000000000000) WHERE id > 70000 LIMIT 1")).toEqual([["70001"]]);
  });
});

test("bad options and parameters are coded errors", async () => {
  expect(thrownBy(() => sql("SELECT 1", { table: {} })).code).toBe("INVALID_OPTION");
  expect(thrownBy(() => sql("SELECT 1", { engine: "fast" })).code).toBe("INVALID_OPTION");
  expect(thrownBy(() => sql(undefined)).code).toBe("INVALID_ARGUMENT");
  expect(thrownBy(() => sql("SELECT :a")).code).toBe("UNBOUND_SQL_PARAMETER");
  expect(thrownBy(() => sql("SELECT :a", { params: { a: {} } })).code).toBe("INVALID_SQL_ARG");
  expect(thrownBy(() => compile("SELECT x FROM t", { schemas: { t: "x doubel" } })).code).toBe("UNSUPPORTED_DATATYPE");
  expect(thrownBy(() => compile("SELECT x FROM t", { schemas: { t: "x int" } }).run({})).code).toBe(
    "TABLE_OR_VIEW_NOT_FOUND",
  );
  await expect(
    sqlAsync("SELECT count(*) FROM range(1000000000000)", { signal: AbortSignal.timeout(20) }),
  ).rejects.toMatchObject({ code: "CANCELLED" });
});

test("parameters are values, and a cached plan never answers with old ones", () => {
  for (const a of [1, 2.5, "1", true, 7n]) expect(cellOf(":a", { params: { a } })).toBe(String(a));
  expect(cellOf(":a", { params: { a: -0 } })).toBe("-0.0");
  expect(rowsOf("SELECT ?, ? FROM range(5) LIMIT ?", { params: [new Date(1500), null, 1] })).toEqual([
    ["1970-01-01 00:00:01.5", null],
  ]);
});
