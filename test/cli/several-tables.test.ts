import { spawn } from "node:child_process";
import { once } from "node:events";
import { parse } from "acorn";
import { expect, onTestFinished, test } from "vitest";
import { loadModule } from "../support/modules.js";
import { CLI, lines, workspace } from "./command.js";

const { folder, run, sinter, rows, failure, write, read } = workspace();
write("june.csv", "shop,amount\n01,1\n02,2\n01,4\n03,8\n");
write("july.csv", "shop,amount\n02,16\n");
write("orders.csv", `shop,amount\n${lines(30_000, (at) => `${at % 4},1`)}`);
write("shops.jsonl", '{"shop":1,"city":"Oslo"}\n{"shop":2,"city":"Rome"}\n');

const byCity = (sales, shops = "'shops.jsonl'") =>
  `SELECT city, sum(amount) total FROM ${sales} s JOIN ${shops} h ON s.shop = h.shop GROUP BY city ORDER BY city`;
const totals = (oslo, rome) => [
  { city: "Oslo", total: oslo },
  { city: "Rome", total: rome },
];

test("each table may be a path, a name or standard input", () => {
  expect(rows("query", byCity("'june.csv'"))).toEqual(totals(5, 2));
  expect(rows("query", byCity("t", "u"), "-t", "t=ju*.csv", "-t", "u=shops.jsonl")).toEqual(totals(5, 18));
  const piped = run(["query", byCity("'-'"), "--format", "json"], read("june.csv"));
  expect(JSON.parse(piped.stdout)).toEqual(totals(5, 2));
});

test("standard input can be named twice, but cannot be two tables", () => {
  const query = "SELECT count(*) n FROM '-' a JOIN '-' b USING (shop)";
  expect(run(["query", query, "--format", "csv"], read("june.csv")).stdout).toBe("n\n6\n");
  expect(failure(2, "query", byCity("t", "'-'"), "-t", "t=-")).toContain("only one of the tables");
});

test("the command ends though LIMIT leaves standard input unread", async () => {
  const query = "SELECT amount FROM 'june.csv' UNION ALL SELECT amount FROM '-' LIMIT 1";
  for (const flags of [[], ["-o", "first.csv"]]) {
    const child = spawn(process.execPath, [CLI, "query", query, ...flags], { cwd: folder });
    onTestFinished(() => void child.kill());
    child.stdin.on("error", () => {}).write(`amount\n${"1\n".repeat(2e6)}`);
    expect(await once(child, "exit")).toEqual([0, null]);
  }
});

test("--schema must say which table it is for", () => {
  const query = "SELECT typeof(a.amount) a, typeof(b.amount) b FROM 'june.csv' a, 'july.csv' b LIMIT 1";
  expect(rows("query", query, "--schema", "july.csv=amount double")).toEqual([{ a: "bigint", b: "double" }]);
  expect(failure(2, "query", query, "--schema", "amount double")).toContain("must say which");
  expect(failure(2, "query", query, "--schema", "t=amount double")).toContain("'june.csv' and 'july.csv'");
});

test("states of the first table merge without the others", () => {
  for (const month of ["june", "july"]) sinter("query", byCity(`'${month}.csv'`), "--save-state", `${month}.state`);
  sinter("merge", "june.state", "july.state", "--save-state", "both.state");
  expect(rows("merge", "both.state")).toEqual(totals(5, 18));
});

test("a state of a large table holds the groups that the query names", () => {
  sinter("query", byCity("'orders.csv'"), "--save-state", "orders.state", "--threads", "2");
  expect(rows("merge", "orders.state", "orders.state")).toEqual(totals(15_000, 15_000));
});

test("merge says so if the result needs another table", () => {
  const query =
    "SELECT city, n FROM (SELECT shop, count(*) n FROM 'orders.csv' GROUP BY shop) JOIN 'shops.jsonl' USING (shop)";
  sinter("query", query, "--save-state", "groups.state");
  expect(failure(1, "merge", "groups.state")).toContain("createState({ tables })");
});

test("merge names a column of another table whose types differ", () => {
  write("numbered.csv", "shop,city\n1,7\n");
  sinter("query", byCity("'june.csv'"), "--save-state", "named.state");
  sinter("query", byCity("'june.csv'", "'numbered.csv'"), "--save-state", "numbered.state");
  expect(failure(1, "merge", "named.state", "numbered.state")).toMatch(/'city' was read as bigint/);
});

test("explain shows the build side, and --analyze its estimated beside its actual rows", () => {
  const query = "SELECT city, amount FROM 'shops.jsonl' JOIN 'orders.csv' USING (shop)";
  expect(sinter("explain", query)).toMatch(/building left.*Build 'shops.jsonl'.*Scan orders.csv.*Probe/s);
  const report = sinter("explain", query, "--analyze").split("== Run ==")[1];
  expect(report).toMatch(/rows in +rows out +estimated/);
  expect(report).toMatch(/ 2 +2 +\d+ +[\d.]+ {2}Build 'shops.jsonl'.* 15000 +\d+ +[\d.]+ {2}Probe/s);
});

const DECLARED = [byCity("t", "u"), "--schema", "t=shop int, amount int", "--schema", "u=shop int, city string"];

test("codegen prints JavaScript, for files or for schemas", () => {
  for (const args of [[byCity("'june.csv'")], DECLARED]) {
    const code = sinter("codegen", ...args, "--stage", "update");
    expect(parse(code, { ecmaVersion: "latest" }).body).not.toEqual([]);
  }
});

test("compile writes a module that takes each table", () => {
  sinter("compile", ...DECLARED, "-o", "by-city.js");
  const tables = { t: [1, 2, 2].map((shop) => ({ shop, amount: 3 })), u: { shop: [1, 2], city: ["Oslo", "Rome"] } };
  expect(loadModule(read("by-city.js")).run(tables).toRows()).toEqual(totals(3, 6));
  expect(read("by-city.d.ts")).toMatch(/\bt"?:.*\bu"?:/s);
});
