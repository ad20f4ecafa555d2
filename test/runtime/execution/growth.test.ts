// What joins, unions and recursions hold in memory, and how they stop.
import { expect, test } from "vitest";
import { sql, sqlAsync, sqlStream } from "../../../src/index.js";
import { BATCH_ROWS } from "../../../src/runtime/columns/column.js";
import { errorOf, rowsOf } from "../../support/engines.js";

const MIB = 2 ** 20;
const numbers = (length, first = 0) => ({ k: Float64Array.from({ length }, (_, row) => first + row) });

function endless() {
  const watch = { given: 0, isClosed: false };
  function* batches() {
    try {
      for (;;) yield numbers(10, 10 * watch.given++);
    } finally {
      watch.isClosed = true;
    }
  }
  return { watch, batches: batches() };
}

test("a build side that passes the limit is named", () => {
  const tables = { large: numbers(MIB), small: numbers(MIB / 4) };
  expect(errorOf("SELECT count(*) FROM small JOIN large USING (k)", { tables, memoryLimit: MIB })).toMatchObject({
    code: "MEMORY_LIMIT_EXCEEDED",
    reason: expect.stringContaining("the rows of 'small'"),
  });
});

test.each([
  ["SELECT count(*) FROM t JOIN d USING (k)", 100],
  ["SELECT count(*) FROM d JOIN t USING (k)", 100],
  ["SELECT count(t.k) FROM d LEFT JOIN t USING (k)", 100],
  ["SELECT count(*) FROM d FULL JOIN t USING (k)", MIB],
  ["SELECT count(*) FROM t JOIN d ON string(t.k) = string(d.k)", 100],
  ["SELECT count(*) FROM t JOIN d ON t.k / 3 = d.k / 3", 100],
  ["SELECT count(*) FROM d WHERE k IN (SELECT k FROM t)", 100],
  ["SELECT count(*) FROM t WHERE k NOT IN (SELECT k FROM d)", MIB - 100],
  ["SELECT count(*) FROM t ASOF JOIN d MATCH_CONDITION (t.k >= d.k)", MIB],
  ["SELECT count(*) FROM (SELECT k FROM t UNION ALL SELECT k FROM d)", MIB + 100],
])("memory does not follow a stream: %s", (query, count) => {
  function* t() {
    for (let first = 0; first < MIB; first += BATCH_ROWS) yield numbers(BATCH_ROWS, first);
  }
  expect(sql(query, { tables: { t: t(), d: numbers(100) }, memoryLimit: MIB }).toText()).toEqual([[`${count}`]]);
});

test("a product streams in batches of bounded size", async () => {
  const counts = [];
  const query = "SELECT a.id, b.id FROM range(1000) a, range(1000) b";
  for await (const { numRows } of sqlStream(query, { memoryLimit: MIB })) counts.push(numRows);
  expect(counts.reduce((sum, count) => sum + count)).toBe(1e6);
  expect(Math.max(...counts)).toBeLessThanOrEqual(BATCH_ROWS);
});

test.each([
  "SELECT count(*) FROM t a JOIN t b ON a.k + b.k < 0",
  "SELECT count(*) FROM t a ANTI JOIN t b ON a.k + b.k < 0",
  "SELECT count(*) FROM range(50000) a SEMI JOIN t b ON a.id + b.k < 0",
  "SELECT (SELECT count(*) FROM t b WHERE a.k + b.k < 0) FROM t a",
  "WITH RECURSIVE r(n) MAX RECURSION LEVEL 2000000000 AS (SELECT 1 UNION ALL SELECT n FROM r) SELECT count(*) FROM r",
])("work that would take hours can be cancelled: %s", async (query) => {
  const run = sqlAsync(query, { tables: { t: numbers(MIB) }, signal: AbortSignal.timeout(200) });
  await expect(run).rejects.toMatchObject({ code: "CANCELLED" });
});

// Each of these would try 2^36 pairs if it were not linear.
test.each([
  ["SELECT count(*) FROM t a SEMI JOIN t b ON a.one = b.one", MIB / 4],
  ["SELECT count(*) FROM t a WHERE EXISTS (SELECT 1 FROM t b WHERE a.one = b.one AND a.k <> b.k)", MIB / 4],
  ["SELECT count(*) FROM t a WHERE k NOT IN (SELECT k + 1 FROM t b WHERE a.one = b.one)", 1],
  ["SELECT count(*) FROM t a WHERE k = (SELECT max(k) FROM t b WHERE a.one = b.one)", 1],
  ["SELECT count(*) FROM t a ASOF JOIN t b MATCH_CONDITION (a.k > b.k) ON a.one = b.one", MIB / 4 - 1],
])("one key may have all the rows: %s", async (query, count) => {
  const t = { ...numbers(MIB / 4), one: new Int32Array(MIB / 4) };
  expect((await sqlAsync(query, { tables: { t } })).toText()).toEqual([[`${count}`]]);
});

test.each([
  "SELECT k FROM t UNION ALL SELECT k FROM u LIMIT 25",
  "SELECT k FROM t JOIN range(1000) ON k = id LIMIT 25",
  "SELECT explode(array(k, k)) FROM t LIMIT 25",
])("LIMIT stops an endless table, and closes every table: %s", async (query) => {
  for (const run of [sql, sqlAsync]) {
    const [t, u] = [endless(), endless()];
    expect((await run(query, { tables: { t: t.batches, u: u.batches } })).numRows).toBe(25);
    expect([t, u].filter(({ watch }) => watch.given > 0 && !watch.isClosed)).toEqual([]);
  }
});

test.each([
  "SELECT count(*) FROM t JOIN (SELECT 1 / id AS k FROM range(3)) USING (k)",
  "SELECT 1 / id FROM range(3) UNION ALL SELECT k FROM t",
])("a failure closes a table whose scan has not begun: %s", async (query) => {
  for (const run of [sql, sqlAsync]) {
    const { watch, batches } = endless();
    await expect(async () => run(query, { tables: { t: batches } })).rejects.toThrow("DIVIDE_BY_ZERO");
    expect(watch.isClosed).toBe(true);
  }
});

test("LIMIT stops an endless recursion, which otherwise fails", () => {
  const query = "WITH RECURSIVE r(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM r) SELECT n FROM r";
  expect(rowsOf(`${query} LIMIT 3`)).toEqual([["1"], ["2"], ["3"]]);
  expect(errorOf(query).code).toBe("RECURSION_LEVEL_LIMIT_EXCEEDED");
});
