// Wherever a query takes one table, it takes several.
import { describe, expect, test } from "vitest";
import { parse } from "../../src/api/compilation.js";
import { OpenQuery } from "../../src/api/open-query.js";
import { compile, compileModule, sql, sqlAsync, sqlStream } from "../../src/index.js";
import { readTable } from "../../src/io/index.js";
import { ENGINES, rowsOf } from "../support/engines.js";
import { INPUTS } from "../support/inputs.js";
import { loadModule } from "../support/modules.js";

const schemas = { sales: "shop int, amount double", shops: "shop int, city string" };
const sales = [1, 2, 1, 3, null, 2].map((shop, at) => ({ shop, amount: 2 ** at }));
const shops = ["Oslo", "Rome", "Oslo"].map((city, at) => ({ shop: 2 ** at, city }));

const csv = (text) => readTable(new TextEncoder().encode(text), { format: "csv" });
const textOf = async (query, tables, options = {}) => (await sqlAsync(query, { tables, ...options })).toText();
const lines = (rows) => rows.map((row) => row.map(String).join(" "));

async function streamed(results) {
  const rows = [];
  for await (const result of results) rows.push(...result.toText());
  return rows;
}

const WAYS = Object.entries({
  sqlAsync: textOf,
  sqlStream: (query, tables) => streamed(sqlStream(query, { tables })),
  "a plan": async (query, tables) => (await compile(query, { schemas }).runAsync(tables)).toText(),
  "a module": (query, tables) => streamed(loadModule(compileModule(query, { schemas }).code).stream(tables)),
});

describe.each([
  ["SELECT city, sum(amount) FROM sales JOIN shops USING (shop) GROUP BY 1 ORDER BY 1", ["Oslo 5.0", "Rome 34.0"]],
  ["SELECT int(shop) FROM shops EXCEPT SELECT int(shop) FROM sales", ["4"]],
  ["SELECT count(*) FROM sales a JOIN sales b ON a.shop = b.shop", ["9"]],
  ["SELECT amount FROM sales WHERE amount > (SELECT avg(amount) FROM sales) ORDER BY 1", ["16.0", "32.0"]],
  [
    "SELECT count(*) FROM (SELECT shop FROM sales UNION ALL SELECT shop FROM shops UNION ALL SELECT 1 FROM sales)",
    ["15"],
  ],
  [
    "WITH RECURSIVE r(n) AS (SELECT 1 UNION ALL SELECT 2 * n FROM r JOIN shops ON shop = n) SELECT max(n) FROM r",
    ["8"],
  ],
])("%s", (query, expected) => {
  test.each(WAYS)("takes each kind of input for each table, through %s", async (_, run) => {
    const kinds = Object.entries(INPUTS);
    for (const [at, [kind, inputOf]] of kinds.entries()) {
      const [otherKind, otherOf] = kinds[(at + 3) % kinds.length];
      const tables = { sales: await inputOf(sales, schemas.sales), shops: await otherOf(shops, schemas.shops) };
      expect(lines(await run(query, tables)), `${kind} and ${otherKind}`).toEqual(expected);
    }
  });
});

test.each(WAYS)("one iterator cannot be two tables, through %s", async (_, run) => {
  for (const kind of ["a generator", "an async iterable"]) {
    const both = INPUTS[kind](sales, schemas.sales);
    const outcome = run("SELECT count(*) FROM sales JOIN shops USING (shop)", { sales: both, shops: both });
    await expect(outcome).rejects.toMatchObject({ code: "INPUT_ALREADY_READ" });
  }
});

test("a short stream of bytes can be two tables", async () => {
  const both = await INPUTS["a stream of bytes"](sales, schemas.sales);
  expect(await textOf("SELECT count(*) FROM a JOIN b USING (shop)", { a: both, b: both })).toEqual([["9"]]);
});

test.each([
  ["SELECT count(*), count(city) FROM sales LEFT JOIN shops USING (shop)", ["6 0"]],
  ["SELECT count(*) FROM sales s JOIN shops h ON s.shop = h.shop WHERE city = 'Oslo' AND amount > 1", ["0"]],
  ["SELECT count(*) FROM sales WHERE shop NOT IN (SELECT h.shop FROM shops h)", ["6"]],
  ["SELECT count(*) FROM sales WHERE shop NOT IN (SELECT shop FROM shops)", ["6"]],
  ["SELECT sum(amount) FROM (SELECT amount FROM sales UNION ALL SELECT amount FROM shops)", ["63.0"]],
])("an empty array has the columns that are asked of it: %s", (query, expected) => {
  expect(lines(rowsOf(query, { tables: { sales, shops: [] } }))).toEqual(expected);
});

describe("a file whose types widen late", () => {
  const ROWS = 300_000;
  const late = `shop,n\n${"1,1\n".repeat(ROWS)}2,0.5\n`;

  test.each([
    ["SELECT sum(n) FROM shops JOIN late USING (shop)", [`${ROWS}.5`]],
    ["SELECT sum(n) FROM shops ASOF JOIN late MATCH_CONDITION (shops.shop >= late.shop)", ["2.0"]],
    ["SELECT sum(n) FROM (SELECT shop AS n FROM shops UNION ALL SELECT n FROM late)", [`${ROWS + 7}.5`]],
    ["SELECT shop FROM shops UNION ALL SELECT n FROM late WHERE shop = 2", ["1.0", "2.0", "4.0", "0.5"]],
  ])("starts the query again: %s", async (query, expected) => {
    for (const [, run] of WAYS.slice(0, 2)) {
      expect(lines(await run(query, { shops: csv("shop\n1\n2\n4\n"), late: csv(late) }))).toEqual(expected);
    }
  });

  test("fails the query if another table cannot be read again", async () => {
    const tables = { shops: INPUTS["an async iterable"](shops, schemas.shops), late: csv(late) };
    await expect(textOf("SELECT shop FROM shops UNION SELECT n FROM late", tables)).rejects.toThrow(/'n'.*double/s);
  });
});

test("each file's columns keep their own spelling", async () => {
  const tables = () => ({
    de: csv("day;price\n24.12.2024;1.234,50\n25.12.2024;2,25\n"),
    us: csv('day,price\n12/24/2024,"$1,234.50"\n12/26/2024,$7.00\n'),
  });
  const rows = async (query) => lines(await textOf(query, tables()));
  expect(await rows("SELECT day, de.price, us.price + 0 FROM de JOIN us USING (day)")).toEqual([
    "2024-12-24 1234.5 1234.5",
  ]);
  const both = "(SELECT * FROM de UNION ALL SELECT * FROM us)";
  expect(await rows(`SELECT sum(price), count(DISTINCT date(day)) FROM ${both}`)).toEqual(["2478.25 3"]);
  expect(await rows("SELECT sum(de.price + us.price) FROM de FULL JOIN us ON de.price + 0 = us.price + 0")).toEqual([
    "2469.0",
  ]);
});

test("a recursion keeps the spelling of its columns", async () => {
  const query = `WITH RECURSIVE r AS (SELECT id, price FROM t WHERE id = 1
    UNION ALL SELECT t.id, t.price FROM r JOIN t ON t.id = r.id + 1 WHERE r.price > 5) SELECT sum(price), max(price) FROM r`;
  const t = csv('id,price\n1,$9.00\n2,"$1,000.50"\n3,$2.00\n4,$7.00\n');
  expect(await textOf(query, { t })).toEqual([["1011.5", "1000.5"]]);
});

test("a union of two spellings is ordered as text, with a warning", async () => {
  const run = (price) =>
    sqlAsync(`SELECT max(p) FROM (SELECT ${price} p FROM eu UNION ALL SELECT ${price} FROM us)`, {
      tables: { eu: csv("id;price\n1;8,00 €\n"), us: csv('id,price\n1,"$1,234.50"\n') },
    });
  expect((await run("price")).warnings).toMatchObject([{ code: "NUMBERS_ORDERED_AS_TEXT" }]);
  const cast = await run("double(price)");
  expect([cast.toText(), cast.warnings]).toEqual([[["1234.5"]], []]);
});

test("progress goes once from the start to the end of all the files", async () => {
  const texts = { a: `k\n${"1\n".repeat(1000)}`, b: `k\n${"2\n".repeat(3000)}` };
  const total = texts.a.length + texts.b.length;
  const steps = [];
  const onProgress = (step) => steps.push(step);
  await textOf(
    "SELECT sum(k) FROM (SELECT k FROM a UNION ALL SELECT k FROM b)",
    { a: csv(texts.a), b: csv(texts.b) },
    { onProgress },
  );
  expect(new Set(steps.map((step) => step.total))).toEqual(new Set([total]));
  expect(steps).toEqual(steps.toSorted((a, b) => a.done - b.done));
  expect(steps.at(-1)).toEqual({ done: total, total });
});

test("a cached plan serves tables of about the same sizes, and no others", async () => {
  const table = (length) => ({ k: Int32Array.from({ length }, (_, row) => row) });
  const planFor = (query, a, b) => new OpenQuery(parse(query, {}), { tables: { a: table(a), b: table(b) } }).plan();
  const join = "SELECT count(*) FROM a JOIN b USING (k)";
  const first = await planFor(join, 60_000, 4000);
  const swapped = await planFor(join, 4000, 60_000);
  expect([first, swapped].map((plan) => /Build '(.)'/.exec(plan.explain())?.[1])).toEqual(["b", "a"]);
  expect(await planFor(join, 61_000, 4100)).toBe(first);
  expect(await planFor(join, 4100, 61_000)).toBe(swapped);
  const union = "SELECT k FROM a UNION ALL SELECT k FROM b";
  expect(await planFor(union, 10, 10_000)).toBe(await planFor(union, 10_000, 10));
});

test.each(ENGINES)("a chain of 64 tables in any order forms no product, %s", (engine) => {
  const names = Array.from({ length: 64 }, (_, at) => `t${at}`);
  const link = Array.from({ length: 10 }, (_, k) => ({ k, next: (k + 1) % 10 }));
  const tables = Object.fromEntries(names.map((name) => [name, link]));
  const from = names.map((_, at) => names[(at * 27) % 64]);
  const where = names.slice(1).map((name, at) => `${names[at]}.next = ${name}.k`);
  const query = `SELECT count(*), sum(t0.k * t63.k) FROM ${from} WHERE ${where.join(" AND ")}`;
  const probes = compile(query, { tables })
    .explain()
    .match(/Probe .*/g);
  expect(probes.map((line) => /by \[[^\]]/.test(line))).toEqual(Array(63).fill(true));
  expect(sql(query, { tables, engine }).toText()).toEqual([["10", "180.0"]]);
});
