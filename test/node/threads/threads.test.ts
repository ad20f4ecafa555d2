import { spawnSync } from "node:child_process";
import { gzipSync } from "node:zlib";
import { Dictionary, Int32, makeData, makeVector, Table, Utf8, vectorFromArray } from "apache-arrow";
import { describe, expect, test } from "vitest";
import { compile, SinterError, sql, sqlAsync } from "../../../dist/index.js";
import { readFile } from "../../../dist/node/index.js";
import { lines, workspace } from "../../cli/command.js";
import { firstUnlessThorough } from "../../support/effort.js";

const { write } = workspace();
const ROWS = 200_000;

function sharedColumn(Type, cell) {
  const column = new Type(new SharedArrayBuffer(ROWS * Type.BYTES_PER_ELEMENT));
  for (let at = 0; at < ROWS; at++) column[at] = cell(at);
  return column;
}

const columns = {
  g: sharedColumn(Int32Array, (at) => at % 7),
  id: sharedColumn(BigInt64Array, (at) => 2n ** 62n + BigInt(at)),
  x: { values: sharedColumn(Float64Array, Math.sin), validity: new Uint8Array(ROWS / 8).fill(0xef) },
};
const csv = write("big.csv", `g,id,x\n${lines(ROWS, (at) => `k${at % 7},${at},${Math.sin(at)}`)}`);

/** Only a run that was really divided knows the total of a table in memory. */
async function run(query, t, threads, more = {}) {
  const progress = [];
  const result = await sqlAsync(query, { tables: { t }, threads, onProgress: (step) => progress.push(step), ...more });
  return { text: result.toText(), progress, last: progress.at(-1) };
}

const EXACT = `SELECT g, count(x), min(x), first(id), last(id), sum(CAST(id AS decimal(30,0))), median(x),
  count(DISTINCT id % 1000), approx_count_distinct(id), collect_list(id) FILTER (WHERE id % 50000 = 0)
  FROM t GROUP BY ROLLUP(g) ORDER BY g`;

describe.each([
  ["shared columns", () => columns],
  ["a file", () => readFile(csv)],
])("%s", (_, table) => {
  test.each([2, 3])("%i threads give one thread's exact answers", async (threads) => {
    const [one, many] = [await run(EXACT, table(), 1), await run(EXACT, table(), threads)];
    expect(many.text).toEqual(one.text);
    expect(many.last).toEqual({ done: one.last.done, total: one.last.done });
    const done = many.progress.map((step) => step.done);
    expect(done).toEqual(done.toSorted((a, b) => a - b));
  });

  test("runs at the same time repeat to the bit", async () => {
    const query = "SELECT var_pop(x) FROM t";
    const runs = await Promise.all([1, 3, 3, 3, 3].map((threads) => run(query, table(), threads)));
    const [one, ...many] = runs.map(({ text }) => Number(text[0][0]));
    expect(new Set(many).size).toBe(1);
    expect(many[0]).toBeCloseTo(one, 12);
  });

  test("a signal stops the run, and the workers serve the next", async () => {
    const controller = new AbortController();
    const stopping = { signal: controller.signal, onProgress: () => controller.abort() };
    await expect(run(EXACT, table(), 2, stopping)).rejects.toMatchObject({ code: "CANCELLED" });
    expect((await run("SELECT count(g) FROM t", table(), 2)).text).toEqual([[`${ROWS}`]]);
  });

  test("the memory limit holds", async () => {
    const query = "SELECT id, avg(x) FROM t GROUP BY id";
    await expect(run(query, table(), 2, { memoryLimit: 1e6 })).rejects.toMatchObject({ code: "MEMORY_LIMIT_EXCEEDED" });
  });
});

test("groups that fit only once run on one thread", async () => {
  const query = "SELECT count(*), sum(n) FROM (SELECT id % 30000 k, count(*) n FROM t GROUP BY k)";
  const fits = (memoryLimit) =>
    run(query, columns, 1, { memoryLimit }).then(
      () => true,
      () => false,
    );
  let memoryLimit = 2e5;
  while (!(await fits(memoryLimit))) memoryLimit *= 1.5;
  const { text, last } = await run(query, columns, 3, { memoryLimit });
  expect([text, last.total]).toEqual([[["30000", `${ROWS}`]], undefined]);
});

test("Arrow dictionaries over shared memory are divided", async () => {
  const dictionary = vectorFromArray([..."abcdefg"], new Utf8());
  const g = makeVector(makeData({ type: new Dictionary(new Utf8(), new Int32()), data: columns.g, dictionary }));
  const t = new Table({ g, x: makeVector(columns.x.values) });
  const query = "SELECT g, max(x), count(*) FROM t GROUP BY g";
  expect(await run(query, t, 2)).toMatchObject({ text: sql(query, { tables: { t } }).toText(), last: { total: ROWS } });
});

test("what cannot be divided runs on one thread", async () => {
  const x = new Float64Array(ROWS).fill(1);
  const gzip = readFile(write("x.csv.gz", gzipSync(`x\n${lines(ROWS, () => "1.0")}`)));
  for (const table of [{ x }, [{ x }].values(), Array.from(x, () => ({ x: 1 })), gzip]) {
    expect((await run("SELECT sum(x) FROM t", table, 2)).text).toEqual([["200000.0"]]);
  }
  expect((await run("SELECT g FROM t LIMIT 2", columns, 2)).text).toEqual([["0"], ["1"]]);
  await expect(run("SELECT sum(x) FROM t", { x }, 1.5)).rejects.toMatchObject({ code: "INVALID_OPTION" });
});

test("a cut inside a quoted field is noticed", async () => {
  const path = write("quoted.csv", `a,b\n1,"${lines(100_000, () => "7,7")}"\n${lines(10, () => "1,x")}`);
  expect((await run("SELECT count(*), sum(a) FROM t", readFile(path), 4)).text).toEqual([["11", "11"]]);
});

test("a worker's error is the one that one thread gives", async () => {
  const ragged = write(
    "ragged.csv",
    `a,b\n${lines(ROWS, (at) => (at === 120_000 || at === 190_000 ? "1,2,3" : "1,2"))}`,
  );
  for (const [query, path, place] of [
    ["SELECT sum(a) FROM t", ragged, { file: ragged, line: 120_002 }],
    ["SELECT sum(1 / (id - 199999)) FROM t", csv, { code: "DIVIDE_BY_ZERO", position: 11 }],
  ]) {
    const [one, many] = await Promise.all([1, 3].map((threads) => run(query, readFile(path), threads).catch((e) => e)));
    expect(many).toBeInstanceOf(SinterError);
    expect(many).toMatchObject({ ...one, ...place, message: one.message });
  }
});

test.each([1, 2])("on %i threads a plan starts again only if its types stay", async (threads) => {
  const plan = compile("SELECT sum(x) FROM t", { schemas: { t: "x bigint" } });
  const fraction = write("fraction.csv", `x\n${lines(ROWS, () => 1)}0.5\n`);
  await expect(plan.runAsync({ t: readFile(fraction) }, { threads })).rejects.toMatchObject({
    code: "COLUMN_TYPE_CHANGED",
    line: ROWS + 2,
  });
  const dates = write("dates.csv", `d\n${lines(ROWS, () => "01/02/2024")}13/02/2024\n`);
  const earliest = compile("SELECT min(d) FROM t", { schemas: { t: "d date" } });
  expect((await earliest.runAsync({ t: readFile(dates) }, { threads })).toText()).toEqual([["2024-02-01"]]);
});

test("warm workers let the process end", () => {
  const script = `import { sqlAsync } from "sinter"; import { readFile } from "sinter/node";
    const t = readFile(${JSON.stringify(csv)});
    console.log((await sqlAsync("SELECT count(x) FROM t", { tables: { t }, threads: 2 })).toText()[0][0]);`;
  const outcome = spawnSync(process.execPath, ["--input-type=module", "-e", script], {
    encoding: "utf8",
    timeout: 20_000,
  });
  expect(outcome).toMatchObject({ status: 0, stdout: `${ROWS}\n`, stderr: "" });
});

const MANY_KEYS = [
  ["a double", "(id % 150001) / 4"],
  ["text and a key with NULLs", "string(id % 150001), nullif(g, 3)"],
  ["a 64-bit key", "id % 150001"],
];

test.each(firstUnlessThorough(1, MANY_KEYS))(
  "threads that meet many groups divide the merge by %s",
  async (_, keys) => {
    const many = {
      g: new Int32Array(new SharedArrayBuffer(4 * 600_000)),
      id: new BigInt64Array(new SharedArrayBuffer(8 * 600_000)),
    };
    for (let at = 0; at < 600_000; at++) [many.g[at], many.id[at]] = [(at % 150_001) % 5, 2n ** 62n + BigInt(at)];
    const query = `SELECT ${keys}, count(*), first(id), last(id), median(id % 7), count(DISTINCT id % 3), sum(CAST(id AS decimal(30,0)))
    FROM t GROUP BY ALL`;
    const [one, three] = [await run(query, many, 1), await run(query, many, 3)];
    const joined = ({ text }) => text.map((row) => row.join());
    // Buckets come out one after another, so only a divided merge changes the order.
    expect(joined(three)[1] + joined(three)[2] + joined(three)[3]).not.toBe(joined(one).slice(1, 4).join(""));
    expect(joined(three).sort().join("\n") === joined(one).sort().join("\n")).toBe(true);
  },
);
