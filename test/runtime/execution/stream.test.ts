import { existsSync, mkdtempSync, readdirSync, readlinkSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { afterAll, describe, expect, test, vi } from "vitest";
import { compile, compileModule, sql, sqlStream } from "../../../src/index.js";
import { readTable } from "../../../src/io/index.js";
import { readFile } from "../../../src/node/index.js";
import { BATCH_ROWS } from "../../../src/runtime/columns/column.js";
import { loadModule } from "../../support/modules.js";

const folder = mkdtempSync(join(tmpdir(), "sinter-"));
afterAll(() => rmSync(folder, { recursive: true }));

/** Collects into `results`, so that a test of a failure can see what came before it. */
async function all(stream, results = []) {
  for await (const result of stream) results.push(result);
  return results;
}

const rowCount = (results) => results.reduce((sum, { numRows }) => sum + numRows, 0);
const typesOf = (results) => [...new Set(results.map(({ schema }) => schema.map(({ type }) => type).join()))];

/** Each way to stream a query on the table t, whose column is x. */
const WAYS = Object.entries({
  sqlStream: (query, t, options) => sqlStream(query, { tables: { t }, ...options }),
  "a plan": (query, t, options) => compile(query, { schemas: { t: "x double" } }).stream({ t }, options),
  "a module": (query, t, options) =>
    loadModule(compileModule(query, { schemas: { t: "x double" } }).code).stream({ t }, options),
});

function endlessBatches() {
  const watch = { given: 0, isClosed: false };
  function* batches() {
    try {
      for (; ; watch.given++) yield { x: new Float64Array(10) };
    } finally {
      watch.isClosed = true;
    }
  }
  return { watch, batches: batches() };
}

async function* later(batches) {
  yield* batches;
}

describe.each(WAYS)("%s", (_, stream) => {
  test.each([
    "SELECT x + 1 FROM t WHERE x > 5",
    "SELECT x FROM t ORDER BY x DESC",
    "SELECT x, count(*) FROM t GROUP BY x",
    "SELECT rank() OVER (ORDER BY x), sum(x) OVER () FROM t",
  ])("gives the rows of %s in results of bounded size", async (query) => {
    const t = { x: Float64Array.from({ length: BATCH_ROWS + 100 }, (_, row) => row) };
    const results = await all(stream(query, t));
    expect(results).toHaveLength(2);
    for (const { numRows } of results) expect(numRows).toBeLessThanOrEqual(BATCH_ROWS);
    const cells = (result) => result.toText().join(";");
    expect(results.map(cells).join(";")).toBe(cells(sql(query, { tables: { t } })));
  });

  test("gives one result with the schema if there is no row", async () => {
    const results = await all(stream("SELECT x FROM t WHERE x > 1", { x: [0] }));
    expect([results.length, rowCount(results), typesOf(results)]).toEqual([1, 0, ["double"]]);
  });

  test.each([
    ["an iterator", (batches) => batches],
    ["an async iterator", later],
  ])("reads %s only as fast as it is read, and closes it when the loop is left", async (_, wrap) => {
    const { watch, batches } = endlessBatches();
    for await (const _ of stream("SELECT x FROM t", wrap(batches))) {
      await setTimeout(10);
      break;
    }
    expect(watch).toEqual({ given: 0, isClosed: true });
  });

  test("ends at a LIMIT, and closes the table", async () => {
    const { watch, batches } = endlessBatches();
    expect(rowCount(await all(stream("SELECT x FROM t LIMIT 25", later(batches))))).toBe(25);
    expect(watch).toEqual({ given: 2, isClosed: true });
  });

  test("gives no result after its signal", async () => {
    for (const t of [endlessBatches().batches, readTable(new Blob([`x\n${"1\n".repeat(50_000)}`]))]) {
      const controller = new AbortController();
      const results = stream("SELECT x FROM t", t, { signal: controller.signal });
      await results.next();
      controller.abort();
      await expect(results.next()).rejects.toMatchObject({ code: "CANCELLED" });
    }
  });

  test("cancels a stream of bytes when the loop is left", async () => {
    const cancel = vi.fn();
    const chunk = new TextEncoder().encode("1\n".repeat(100_000));
    const bytes = new ReadableStream({
      start: (controller) => controller.enqueue("x\n"),
      pull: (controller) => controller.enqueue(chunk),
      cancel,
    });
    for await (const _ of stream("SELECT x FROM t", readTable(bytes, { types: { x: "double" } }))) break;
    await vi.waitFor(() => expect(cancel).toHaveBeenCalled());
  });

  test.skipIf(!existsSync("/proc/self/fd"))("stops reading a file, and closes it, when the loop is left", async () => {
    const path = join(folder, "long.csv");
    writeFileSync(path, `x\n${"1\n".repeat(3_000_000)}`);
    const isOpen = () =>
      readdirSync("/proc/self/fd")
        .map((name) => `/proc/self/fd/${name}`)
        .some((link) => existsSync(link) && readlinkSync(link) === path);
    for await (const _ of stream("SELECT x FROM t", readFile(path, { types: { x: "double" } }))) {
      expect(isOpen()).toBe(true);
      break;
    }
    expect(isOpen()).toBe(false);
  });
});

test("long computed text comes in smaller results", async () => {
  const results = await all(sqlStream("SELECT rpad(string(id), 100000, 'x') FROM range(400)"));
  expect(rowCount(results)).toBe(400);
  for (const { numRows } of results) expect(numRows).toBeLessThan(100);
});

describe("a type that widens late", () => {
  const ROWS = 200_000;
  const TEXT = `x\n${"1\n".repeat(ROWS)}0.5\n`;
  /** So little that the rows cannot be held until the scan ends. */
  const memoryLimit = 1 << 20;

  test.each([
    ["a file whose rows are held", () => new Blob([TEXT]), {}],
    ["a file that is read twice", () => new Blob([TEXT]), { memoryLimit }],
    ["a strict query", () => new Blob([TEXT]), { memoryLimit, strict: true }],
    ["a short stream", () => new Blob([TEXT]).stream(), {}],
  ])("is settled before the first result, for %s", async (_, source, options) => {
    const results = await all(sqlStream("SELECT x FROM t", { tables: { t: readTable(source()) }, ...options }));
    expect([typesOf(results), rowCount(results)]).toEqual([["double"], ROWS + 1]);
    expect(results.at(-1).toRows().at(-1)).toEqual({ x: 0.5 });
  });

  test("is settled before a sort gives rows", async () => {
    const [first] = await all(sqlStream("SELECT x FROM t ORDER BY x", { tables: { t: readTable(new Blob([TEXT])) } }));
    expect(first.toText().slice(0, 2)).toEqual([["0.5"], ["1.0"]]);
  });

  test("fails, and names the option, once the rows of a stream have left", async () => {
    const results = [];
    const tables = { t: readTable(new Blob([TEXT]).stream()) };
    await expect(all(sqlStream("SELECT x FROM t", { tables, memoryLimit }), results)).rejects.toThrow(
      /COLUMN_TYPE_CHANGED.*double.*types/,
    );
    expect(typesOf(results)).toEqual(["bigint"]);
  });

  test("is no reason to read twice if it is declared", async () => {
    const onProgress = vi.fn();
    const tables = { t: readTable(new Blob([TEXT]), { types: { x: "double" } }) };
    const results = sqlStream("SELECT x FROM t", { tables, memoryLimit, onProgress });
    await results.next();
    expect(onProgress).not.toHaveBeenCalledWith({ done: TEXT.length, total: TEXT.length });
    await all(results);
    expect(onProgress).toHaveBeenCalledWith({ done: TEXT.length, total: TEXT.length });
  });

  test("fails a plan, whose types are fixed", async () => {
    const plan = compile("SELECT x FROM t", { schemas: { t: "x bigint" } });
    await expect(all(plan.stream({ t: readTable(new Blob([TEXT])) }))).rejects.toThrow(/'0\.5'/);
  });

  test("is settled like a late key", async () => {
    const tables = { t: readTable(new Blob([`${'{"a":1}\n'.repeat(ROWS)}{"b":"x"}\n`])) };
    const results = await all(sqlStream("SELECT * FROM t", { tables, memoryLimit }));
    expect([typesOf(results), rowCount(results)]).toEqual([["bigint,string"], ROWS + 1]);
  });
});

describe("a warning that the scan finds late", () => {
  const table = () => readTable(new Blob([`a,b\n${"p,q\n".repeat(100_000)}a,b\np,q\n`]), { header: true });

  test.each([2 ** 20, 2 ** 30])("comes once, with a limit of %i bytes", async (memoryLimit) => {
    const results = await all(sqlStream("SELECT * FROM t", { tables: { t: table() }, memoryLimit }));
    expect(results.flatMap(({ warnings }) => warnings.map(({ code }) => code))).toEqual(["HEADER_REPEATED"]);
  });

  test.each([2 ** 20, 2 ** 30])("fails a strict query before any row, with a limit of %i", async (memoryLimit) => {
    const results = sqlStream("SELECT * FROM t", { tables: { t: table() }, memoryLimit, strict: true });
    await expect(results.next()).rejects.toMatchObject({ code: "HEADER_REPEATED" });
  });
});
