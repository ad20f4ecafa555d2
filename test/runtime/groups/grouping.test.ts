import { expect, test } from "vitest";
import { compile } from "../../../src/index.js";
import { rowsOf } from "../../support/engines.js";
import { seeded, validityOf } from "../../support/random.js";

const LENGTH = 30_000;
const random = seeded(9);
const below = (limit) => Math.floor(random() * limit);

/** Each moves the key table between indexed and hashed in another way. */
const KEYS = {
  dense: [Int32Array, () => below(100)],
  "dense, but wider than the first table": [Int32Array, () => below(70_000)],
  ascending: [Int32Array, (row) => 3 * row - 500],
  descending: [Int32Array, (row) => 2 ** 31 - 1 - (row >> 1)],
  "at both ends": [Int32Array, (row) => (row < 9000 ? 2 ** 31 - 1 - below(row) : -(2 ** 31) + below(9))],
  "dense, then sparse": [Int32Array, (row) => (row < 5000 ? below(50) : below(4000) << 19)],
  unsigned: [Uint32Array, () => 2 ** 31 - 5 + below(10)],
  "small bigints": [BigInt64Array, () => BigInt(below(20) - 10)],
  "bigints with equal low halves": [BigInt64Array, (row) => BigInt(row < 3000 ? 0 : below(3000) - 1500) << 52n],
  doubles: [Float64Array, (row) => (row < 3000 ? below(10) : below(3000) / 4 - 300)],
};

test.each(Object.keys(KEYS))("groups match a Map's, in order of appearance: %s", (shape) => {
  const [Type, keyAt] = KEYS[shape];
  const values = Type.from({ length: LENGTH }, (_, row) => keyAt(row));
  const cells = Array.from(values, (key, row) => (row > 20_000 && random() < 0.01 ? null : key));
  const second = Int8Array.from(values, () => below(2));
  const expected = new Map();
  for (const [row, key] of cells.entries())
    expected.set(`${key} ${second[row]}`, (expected.get(`${key} ${second[row]}`) ?? 0) + 1);
  const t = [
    { k: values.subarray(0, 20_000), j: second.subarray(0, 20_000) },
    { k: { values: values.subarray(20_000), validity: validityOf(cells.slice(20_000)) }, j: second.subarray(20_000) },
  ];
  const rows = rowsOf("SELECT k, j, count(*) FROM t GROUP BY k, j", { tables: { t } });
  expect(rows.map(([k, j, count]) => [`${k?.replace(/\.0$/, "") ?? null} ${j}`, Number(count)]).join()).toBe(
    [...expected].join(),
  );
});

test.each([0, 1, 2, 3])("an unrolled loop takes each row once, with %i left over", (extra) => {
  const k = Int32Array.from({ length: LENGTH + extra }, (_, row) => (row % 5003 === 0 ? 10 + below(80) : below(10)));
  const v = Int32Array.from(k, () => below(9));
  for (const least of [0, 4]) {
    const sums = new Map();
    for (const [row, key] of k.entries()) if (v[row] >= least) sums.set(key, (sums.get(key) ?? 0) + v[row]);
    const rows = rowsOf(`SELECT k, sum(v) FROM t WHERE v >= ${least} GROUP BY k`, { tables: { t: { k, v } } });
    expect(rows.join()).toBe([...sums].join());
  }
});

test("NaN is one group, and -0.0 groups with 0.0", () => {
  const x = new Float64Array([-0, 0, Number.NaN, 0.5, 0]);
  new BigInt64Array(x.buffer)[4] = 0x7ff8000100000000n;
  expect(rowsOf("SELECT x, count(*) FROM t GROUP BY x", { tables: { t: { x } } })).toEqual([
    ["0.0", "2"],
    ["NaN", "2"],
    ["0.5", "1"],
  ]);
});

test("the first row that a filter lets through may have a NULL key", () => {
  const k = Array.from({ length: 5000 }, (_, row) => (row < 4500 ? null : 7));
  const t = { k, row: Int32Array.from(k.keys()) };
  const options = { tables: { t }, schemas: { t: "k int, row int" } };
  expect(rowsOf("SELECT k, count(*) FROM t WHERE row >= 4000 GROUP BY k", options)).toEqual([
    [null, "500"],
    ["7", "500"],
  ]);
});

test("more keys than a word has NULL bits", () => {
  const keys = Array.from({ length: 70 }, (_, at) => `if(id % 70 = ${at}, NULL, 0)`).join(", ");
  expect(rowsOf(`SELECT count(*), min(n) FROM (SELECT count(*) AS n FROM range(140) GROUP BY ${keys})`)).toEqual([
    ["70", "2"],
  ]);
});

test("an exact sum may pass any limit on its way", () => {
  const tables = { t: { v: new BigInt64Array([2n ** 63n - 1n, 2n ** 53n - 1n, 2n ** 53n - 1n, 3n, -(2n ** 63n)]) } };
  for (const grouping of ["", "GROUP BY 'all'"])
    expect(rowsOf(`SELECT sum(v) FROM t ${grouping}`, { tables })).toEqual([[String(2n ** 54n)]]);
});

test("percentiles match a sort, on sorted, repeated and random values", () => {
  for (const cell of [(row) => row, () => below(3), random, (row) => Math.min(row, 5001 - row)]) {
    const x = Float64Array.from({ length: 5001 }, (_, row) => cell(row));
    const [row] = compile("SELECT percentile(x, array(0, 0.25, 0.5, 1)) AS p FROM t", { tables: { t: { x } } })
      .run({ t: { x } })
      .toRows();
    expect(row.p).toEqual([0, 1250, 2500, 5000].map((rank) => x.toSorted()[rank]));
  }
});

test("the approximate aggregates keep their error and their size through merges", () => {
  const plan = compile(
    "SELECT approx_percentile(x, array(0.01, 0.5, 0.9), 1000) AS p, approx_count_distinct(x) AS n, approx_count_distinct(string(x)) AS s FROM t",
    { schemas: { t: "x int" } },
  );
  const [parts, size] = [20, 20_000];
  const state = plan.createState();
  for (let part = 0; part < parts; part++) {
    state.merge(
      plan
        .createState()
        .update({ x: Int32Array.from({ length: size }, (_, row) => ((part * size + row) * 7919) % (parts * size)) }),
    );
  }
  const [{ p, n, s }] = state.result().toRows();
  for (const [at, fraction] of [0.01, 0.5, 0.9].entries())
    expect(Math.abs((p[at] + 1) / (parts * size) - fraction)).toBeLessThanOrEqual(0.001);
  for (const estimate of [n, s]) expect(Math.abs(estimate / (parts * size) - 1)).toBeLessThan(0.05);
  expect(state.serialize().length).toBeLessThan(50_000);
});
