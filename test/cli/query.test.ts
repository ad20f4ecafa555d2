import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { expect, test } from "vitest";
import { CLI, lines, workspace } from "./command.js";

const { folder, run, sinter, rows, failure, write, read } = workspace();
write("line.csv", "g,x,y\na,1,3\na,2,5\nb,1,1\nb,3,0\n");
const SLOPES = "SELECT g, regr_slope(y, x) AS slope FROM 'line.csv' GROUP BY g ORDER BY g";

test("prints each format", () => {
  expect(sinter("query", SLOPES)).toBe(
    "+---+-------+\n| g | slope |\n+---+-------+\n| a |   2.0 |\n| b |  -0.5 |\n+---+-------+\n",
  );
  expect(sinter("query", SLOPES, "--format", "csv", "--engine", "interpreted")).toBe("g,slope\na,2.0\nb,-0.5\n");
  expect(sinter("query", SLOPES, "--format", "jsonl")).toBe('{"g":"a","slope":2.0}\n{"g":"b","slope":-0.5}\n');
});

test.each(["csv", "json", "jsonl", "arrow", "arrows"])("-o writes .%s, which reads back", (extension) => {
  expect(sinter("query", SLOPES, "-o", `out.${extension}`)).toBe("");
  expect(rows("query", `SELECT * FROM 'out.${extension}'`)).toEqual([
    { g: "a", slope: 2 },
    { g: "b", slope: -0.5 },
  ]);
});

test("reads patterns, repeated tables and standard input", () => {
  write("parts/1.csv", "x\n1\n");
  write("parts/2.csv", "x\n2\n");
  expect(rows("query", "SELECT sum(x) s FROM 'parts/*.csv'")).toEqual([{ s: 3 }]);
  expect(rows("query", "SELECT sum(x) s FROM T", "-t", "t=parts", "-t", "t=line.csv")).toEqual([{ s: 10 }]);
  expect(run(["query", "SELECT sum(x) s FROM t", "-t", "t=-", "--format", "csv"], "x\n4\n5\n").stdout).toBe("s\n9\n");
});

test("passes on the readers' flags", () => {
  write("odd.txt", "title\n1.000;01/02/2024;-;7\n2.000;03/02/2024;5\n");
  const flags = ["--skip", "1", "--no-header", "--delimiter", ";", "--decimal", ",", "--date-order", "dmy"];
  const more = ["--null", "-", "--ragged", "--schema", "t=_c3 string"];
  expect(rows("query", "SELECT * FROM 'odd.txt'", ...flags, ...more)).toEqual([
    { _c0: 1000, _c1: "2024-02-01", _c2: null, _c3: "7" },
    { _c0: 2000, _c1: "2024-02-03", _c2: 5, _c3: null },
  ]);
});

test("types parameters, and keeps their text as text", () => {
  const params = ["a=5", "b=007", "c='5'", "d=9007199254740993", "e=x' OR 1=1"].flatMap((text) => ["--param", text]);
  expect(sinter("query", "SELECT :a + 1 a, :b b, typeof(:c) c, :d d, :e e", ...params, "--format", "csv")).toBe(
    "a,b,c,d,e\n6,007,string,9007199254740993,x' OR 1=1\n",
  );
  expect(rows("query", "SELECT ? - ? AS d", "--param", "2=1", "--param", "1=5")).toEqual([{ d: 4 }]);
  expect(failure(1, "query", "SELECT :a")).toContain("--param a=VALUE");
});

test("--no-ansi gives NULL for an error", () => {
  expect(failure(1, "query", "SELECT 1 / 0")).toMatch(/^\[DIVIDE_BY_ZERO\]/);
  expect(rows("query", "SELECT 1 / 0 AS q", "--no-ansi")).toEqual([{ q: null }]);
});

test("a table has every row, or says what it left out", () => {
  const cells = sinter("query", "SELECT id FROM range(100003)").match(/\d+/g);
  expect(cells.map(Number)).toEqual(Array.from({ length: 100_003 }, (_, at) => at));
  expect(sinter("query", "SELECT id FROM range(9)", "--max-rows", "2")).toMatch(/1 \|\n\+-+\+\nshowing 2 of 9 rows/);
});

test("guards formulas unless --raw, and spells out control characters", () => {
  expect(sinter("query", "SELECT '=A1' f", "--format", "csv")).toBe("f\n'=A1\n");
  expect(sinter("query", "SELECT '=A1' f", "--format", "csv", "--raw")).toBe("f\n=A1\n");
  write("escape.csv", "a\x1b[2J\nred\x1b[31m\n");
  const outputs = [
    sinter("query", "SELECT * FROM 'escape.csv'"),
    sinter("describe", "escape.csv"),
    sinter("explain", "SELECT * FROM 'escape.csv'", "--analyze"),
    failure(2, "query", "SELECT 1", "--\x1b[2J"),
  ];
  for (const output of outputs) expect([output.includes("\x1b"), output.includes("\\u001b")]).toEqual([false, true]);
});

test.each([
  [1, "PARSE_SYNTAX_ERROR", ["SELECT 1 +"]],
  [1, "PATH_NOT_FOUND", ["SELECT * FROM 'absent.csv'"]],
  [1, "TABLE_OR_VIEW_NOT_FOUND", ["SELECT * FROM t"]],
  [1, "COLUMN_NOT_FOUND", ["SELECT count(*) FROM 'sales.csv'", "--schema", "t=regoin string"]],
  [1, "CANNOT_WRITE_FILE", ["SELECT 1", "-o", "absent/out.csv"]],
  [1, "MEMORY_LIMIT_EXCEEDED", ["SELECT id, count(*) FROM range(500000) GROUP BY id", "--memory-limit", "1MB"]],
  [2, "INVALID_USAGE", []],
  [2, "INVALID_USAGE", ["SELECT 1", "--threads", "0"]],
  [2, "INVALID_USAGE", ["SELECT 1", "-t", "sales.csv"]],
  [2, "INVALID_USAGE", ["SELECT 1", "-o", "out.xlsx"]],
  [2, "INVALID_USAGE", ["SELECT * FROM t", "-t", "t=sales.csv", "--schema", "u=spend string"]],
  [2, "INVALID_OPTION", ["SELECT * FROM 'sales.csv'", "--encoding", "klingon"]],
])("exits with %i and %s for %j", (status, code, args) => {
  expect(failure(status, "query", ...args)).toContain(`[${code}`);
});

test("a failed query leaves the old output", () => {
  write("kept.csv", "old");
  failure(1, "query", "SELECT 1 / (x - 3) FROM 'line.csv'", "-o", "kept.csv");
  expect(read("kept.csv")).toBe("old");
});

test("ends quietly when its reader does", async () => {
  const child = spawn(process.execPath, [CLI, "query", "SELECT id FROM range(1000000)", "--format", "csv"]);
  const errors = child.stderr.toArray();
  await once(child.stdout, "data");
  child.stdout.destroy();
  expect(await once(child, "exit")).toEqual([0, null]);
  expect(await errors).toEqual([]);
});

test.skipIf(process.platform === "win32")("Ctrl-C during a write leaves only the old file", async () => {
  write("stopped/out.json", "old");
  const args = [CLI, "query", "SELECT id, sqrt(id) FROM range(5000000)", "-o", "stopped/out.json"];
  const child = spawn(process.execPath, args, { cwd: folder });
  const exit = once(child, "exit");
  while (readdirSync(`${folder}/stopped`).length < 2 && child.exitCode === null) await setTimeout(5);
  child.kill("SIGINT");
  expect(await exit).toEqual([130, null]);
  expect(readdirSync(`${folder}/stopped`)).toEqual(["out.json"]);
  expect(read("stopped/out.json")).toBe("old");
});

test.each(["1", "3"])("starts again for a late fraction and a late key, on %s threads", (threads) => {
  write("late.csv", `x\n${lines(200_000, () => 1)}0.5\n`);
  expect(rows("query", "SELECT sum(x) s FROM 'late.csv'", "--threads", threads)).toEqual([{ s: 200_000.5 }]);
  write("late.jsonl", `${lines(60_000, () => '{"a":1}')}{"a":1,"b":2}\n`);
  expect(rows("query", "SELECT sum(b) s FROM 'late.jsonl'", "--threads", threads)).toEqual([{ s: 2 }]);
  expect(rows("query", "SELECT DISTINCT * FROM 'late.jsonl'", "--threads", threads)).toEqual([
    { a: 1, b: null },
    { a: 1, b: 2 },
  ]);
});

test.each(["data/sales.csv", "./sales.csv", "/data/sales.csv"])("the path %s without quotes gets a hint", (path) => {
  expect(failure(1, "query", `SELECT count(*) FROM ${path}`)).toContain("put its path in single quotes");
});
