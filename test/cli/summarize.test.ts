import { expect, test } from "vitest";
import { IS_THOROUGH } from "../support/effort.js";
import { lines, workspace } from "./command.js";

const { rows, run, write } = workspace();
const byColumn = (summaries) => Object.fromEntries(summaries.map(({ column, ...rest }) => [column, rest]));

test("gives each column's statistics, by its type", () => {
  write(
    "mixed.csv",
    "a`b c,x,day,at,flag,empty\n" +
      "p,100000000.5,2024-01-01,2024-01-01 10:00:00,true,\nq,2,2024-01-03,2024-01-01 11:00:00,false,\n" +
      "p,,2024-01-05,2024-01-01 12:00:00,true,\n,4,2024-01-11,2024-01-01 13:00:00,true,\n",
  );
  const { x, day, at, flag, empty, ...rest } = byColumn(rows("summarize", "mixed.csv", "--time-zone", "Asia/Tokyo"));
  expect(rest["a`b c"]).toMatchObject({ type: "string", count: 3, nulls: 1, approx_distinct: 2, min: "p", max: "q" });
  expect(x).toEqual({
    ...{ type: "double", count: 3, nulls: 1, approx_distinct: 3, histogram: "█        ▄", mean: 33333335.5 },
    ...{ min: "2.0", q25: "2.0", median: "4.0", q75: "100000000.5", max: "100000000.5" },
  });
  expect(day).toMatchObject({ type: "date", median: "2024-01-03", q75: "2024-01-05", max: "2024-01-11", mean: null });
  expect(at).toMatchObject({ min: "2024-01-01 10:00:00", median: "2024-01-01 11:00:00" });
  expect(flag).toMatchObject({ type: "boolean", mean: 0.75, min: "false", median: null });
  expect(empty).toMatchObject({ count: 0, nulls: 4, min: null, histogram: null });
});

test("starts again when a late row turns numbers into text", () => {
  write("late.csv", `n,m\n${lines(300_000, (at) => `${at % 1000},${at}`)}many,0\n`);
  const { n, m } = byColumn(JSON.parse(run(["summarize", "late.csv", "--format", "json"]).stdout));
  expect(n).toMatchObject({ type: "string", count: 300_001, max: "many", mean: null });
  expect(m).toMatchObject({ type: "bigint", min: "0", max: "299999" });
  expect(Math.abs(m.median - 150_000)).toBeLessThan(100);
  expect(Math.abs(m.approx_distinct / 300_000 - 1)).toBeLessThan(0.03);
});

test("reads standard input and nested fields, and leaves what is not finite out of the histogram", () => {
  const nested = run(["summarize", "-", "--format", "json"], '{"a":{"b":1}}\n{"a":{"b":3}}\n');
  expect(byColumn(JSON.parse(nested.stdout))["a.b"]).toMatchObject({ mean: 2, max: "3" });
  const { stdout } = run(["summarize", "-", "--format", "json"], "x\n1.5\nInfinity\n1.5\n");
  expect(JSON.parse(stdout)).toMatchObject([{ histogram: "█         ", max: "Infinity" }]);
});

test("takes a file without rows", () => {
  write("none.csv", "a,b\n");
  expect(rows("summarize", "none.csv")).toMatchObject([{ count: 0 }, { count: 0 }]);
});

test.runIf(IS_THOROUGH)("takes a file of 1,000 columns", () => {
  const row = (cell) => Array.from({ length: 1000 }, (_, at) => cell(at)).join();
  write("wide.csv", `${row((at) => `c${at}`)}\n${row((at) => at)}\n${row((at) => at + 2)}\n`);
  expect(rows("summarize", "wide.csv")[999]).toMatchObject({ column: "c999", mean: 1000 });
});

test("finds a key that first appears late in JSON", () => {
  write("late.jsonl", `${lines(100_000, (at) => `{"a":${at}}`)}{"b":7}\n`);
  expect(byColumn(rows("summarize", "late.jsonl")).b).toMatchObject({ count: 1, nulls: 100_000, max: "7" });
});
