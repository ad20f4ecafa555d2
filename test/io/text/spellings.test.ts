// String columns whose values are numbers or dates.
import { expect, test } from "vitest";
import { readTable } from "../../../src/io/index.js";
import { ask, bytesOf, failureOf, lines, quietly, read } from "../read.js";

const column = (...cells) => `k;x\n${lines(cells.length, (row) => `r${row};${cells[row]}`)}`;
const MONEY = column("$9.50", "$1,200.00", "-$4.75", "($20.00)", "$ -", "N/A", "");

test.each([
  [MONEY, "-20.0", "1200.0", "1184.75"],
  [column("9,50 €", "1.200,00 €", "-4,75 €"), "-4.75", "1200.0", "1204.75"],
  [column("CHF 1'200.50", "CHF 9"), "9.0", "1200.5", "1209.5"],
  [column("9.5%", "41.0%", "100%", "7"), "7.0", "100.0", "157.5"],
  [column("(118.25)", "(9.5)"), "-118.25", "-9.5", "-127.75"],
  [column("118.25-", "9.5-"), "-118.25", "-9.5", "-127.75"],
])("%j is a string that counts as a number", async (text, least, most, sum) => {
  expect(await ask("SELECT min(x), max(x), sum(x), typeof(first(x)) FROM t", text)).toEqual(
    quietly([least, most, sum, "string"]),
  );
  expect(await ask("SELECT min(x), sum(x) FROM t", text, { types: { x: "double" } })).toEqual(quietly([least, sum]));
});

test.each([
  ["x * 2", "2400.0"],
  ["x > 100", "true"],
  ["x BETWEEN '$50' AND '$2,000'", "true"],
  ["x IN (1200, 5)", "true"],
  ["x = '$1,200.00'", "true"],
  ["round(x / 7, 1)", "171.4"],
  ["coalesce(x, 0)", "1200.0"],
  ["CAST(x AS decimal(9,2))", "1200.00"],
  ["try_cast(x AS double)", null],
  ["length(x)", "9"],
  ["x LIKE '$%'", "true"],
])("%s", async (expression, value) => {
  expect(await ask(`SELECT ${expression} FROM t WHERE k = 'r1'`, MONEY)).toEqual(quietly([value]));
});

test.each([
  "SELECT x FROM t ORDER BY x DESC LIMIT 1",
  "SELECT DISTINCT x FROM t ORDER BY 1 DESC LIMIT 1",
  "SELECT y FROM (SELECT x AS y FROM t GROUP BY x) ORDER BY y DESC LIMIT 1",
  "SELECT max_by(x, x) FROM t",
  "SELECT x FROM (SELECT x, rank() OVER (ORDER BY x DESC) AS r FROM t) WHERE r = 1",
])("%s orders by the amount, and gives the text", async (query) =>
  expect(await ask(query, MONEY)).toEqual(quietly(["$1,200.00"])),
);

test.each([
  column("$5", "€40"),
  column("1.2.10", "1.10.11"),
  column("555 123 456", "600 123 456"),
  column("USD5", "USD40"),
])("%j is only text", async (text) =>
  expect((await ask("SELECT typeof(max(x)) FROM t", text)).rows).toEqual([["string"]]),
);

test("years of two digits", async () => {
  const text = column("9/30/24", "10/15/24", "1/20/25");
  const query = "SELECT max(x), min(year(x)), count_if(x >= '2024-10-01'), count_if(x = DATE '2024-09-30') FROM t";
  expect(await ask(query, text)).toEqual(quietly(["2025-01-20", "2024", "2", "1"]));
});

test.each([column("1/2/24", "3/4/24"), column("24-01-15", "25-03-02")])("%j is in doubt", async (text) => {
  expect((await ask("SELECT max(x) FROM t", text)).warnings).toEqual(["AMBIGUOUS_DATE"]);
  expect((await failureOf(ask("SELECT year(x) FROM t", text))).message).toMatch(/AMBIGUOUS_DATE.*--date-order/);
});

test("MySQL's zero date is NULL, and still equals its text", async () => {
  const text = column("2025-03-01 10:00:00", "0000-00-00 00:00:00", "2025-03-05 10:00:00");
  const query =
    "SELECT count(year(x)), min(x), typeof(max(x)), count_if(x = '0000-00-00 00:00:00'), count_if(x > '0000-00-00') FROM t";
  expect(await ask(query, text)).toEqual(quietly(["2", "2025-03-01 10:00:00", "string", "1", "3"]));
  expect((await read(text, { types: { x: "timestamp" } })).rows[1]).toEqual(["r1", null]);
});

test("integers in JSON's quotes keep their types, and are ordered as numbers", async () => {
  const text = lines(3, (row) => `{"n":"${[9, 100, 25][row]}"}`);
  const query = "SELECT max(n), typeof(max(n)), sum(n), typeof(first(n + 1)) FROM t";
  expect(await ask(query, text)).toEqual(quietly(["100", "string", "134.0", "bigint"]));
});

test("a value after the sample is held against the spelling", async () => {
  const many = (cell) => lines(40_000, () => `r;${cell}`);
  expect(await ask("SELECT max(x) FROM t", `k;x\n${many("1/2/24")}r;1/20/24\n`)).toEqual(quietly(["2024-01-20"]));
  expect((await ask("SELECT max(x) FROM t", `k;x\n${many("$5.50")}r;free\n`)).rows).toEqual([["free"]]);
  expect((await failureOf(ask("SELECT sum(x) FROM t", `k;x\n${many("$5.50")}r;€5.50\n`))).code).toBe(
    "CAST_INVALID_INPUT",
  );
});

test("describe suggests the type", async () => {
  const { columns } = await readTable(bytesOf(MONEY)).describe();
  expect(columns.map(({ type, suggested }) => [type, suggested])).toEqual([
    ["string", undefined],
    ["string", "double"],
  ]);
});
