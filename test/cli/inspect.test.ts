import { mkdirSync, symlinkSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { stripVTControlCharacters } from "node:util";
import { parse } from "acorn";
import { expect, test } from "vitest";
import { highlight } from "../../src/cli/highlight.js";
import { workspace } from "./command.js";

const { folder, sinter, rows, failure, write, read } = workspace();
const DECLARED = ["SELECT regr_avgy(y, x) AS mean FROM t", "--schema", "t=y double, x double"];
const GROUPED = "SELECT region, avg(sales) FROM 'sales.csv' GROUP BY region ORDER BY 2 LIMIT 3";

test("describe shows columns and dialect", () => {
  write("semi.csv", "name;price\na;1,5\n");
  expect(sinter("describe", "semi.csv")).toMatch(/\| price +\| double \|/);
  expect(rows("describe", "semi.csv").files).toMatchObject([{ format: "csv", delimiter: ";", decimal: "," }]);
});

test("explain adds rules and measurements when asked", () => {
  expect(sinter("explain", ...DECLARED)).not.toContain("== Rule");
  expect(sinter("explain", ...DECLARED, "--rules")).toMatch(/== Rule.*\n- .*regr_avgy/);
  const run = sinter("explain", GROUPED, "--analyze").split("== Run ==")[1];
  expect(run).toMatch(/ 32 +[\d.]+ {2}Scan.*\n +32 +4 +4 +[\d.]+ {2}Aggregate/);
  expect(run).toMatch(/ 4 +3 +[\d.]+ {2}(Limit|TopRows)/);
  expect(failure(1, "explain", ...DECLARED, "--analyze")).toContain("TABLE_OR_VIEW_NOT_FOUND");
});

test("codegen prints JavaScript for the file's own layout", () => {
  const code = sinter("codegen", GROUPED, "--stage", "update");
  expect(code).toContain("region: bytes");
  expect(code).not.toMatch(/bindings|function merge/);
  expect(parse(code, { ecmaVersion: "latest" }).body.map((statement) => statement.id?.name)).toContain("update");
  expect(sinter("codegen", ...DECLARED)).toMatch(/function update.*function merge.*function evaluate/s);
  expect(highlight(code)).toContain("\x1b[35mfunction\x1b[39m");
  expect(stripVTControlCharacters(highlight(code))).toBe(code);
});

test("functions lists, describes and suggests", () => {
  expect(sinter("functions")).toMatch(/regr_slope.*percentile/s);
  expect(sinter("functions", "REGR_SLOPE")).toMatch(/^regr_slope\(y, x\).*Result: +2\.0/s);
  expect(failure(1, "functions", "regr_slop")).toContain("Did you mean 'regr_slope'?");
});

test("compile writes a module that runs, and its types", async () => {
  sinter("compile", ...DECLARED, "--bundle", "-o", "alone.mjs");
  mkdirSync(`${folder}/project/node_modules`, { recursive: true });
  symlinkSync(process.cwd(), `${folder}/project/node_modules/sinter`, "junction");
  sinter("compile", ...DECLARED, "-o", "project/plan.mjs");
  expect(read("project/plan.d.mts")).toContain("mean");
  for (const name of ["alone.mjs", "project/plan.mjs"]) {
    const { run } = await import(pathToFileURL(`${folder}/${name}`).href);
    expect(run({ t: { x: [1, null, 3], y: [2, 100, 4] } }).toRows()).toEqual([{ mean: 3 }]);
  }
  expect(failure(2, "compile", ...DECLARED, "-o", "plan.txt")).toContain(".js or .mjs");
});
