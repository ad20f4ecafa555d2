import { describe, expect, test } from "vitest";
import { compile, sql } from "../../../../src/index.js";
import { ENGINES, errorOf, rowsOf } from "../../../support/engines.js";
import { seeded, validityOf } from "../../../support/random.js";

const FOUR = "SELECT regr_slope(y, x), regr_intercept(y, x), regr_avgy(y, x), regr_count(y, x)";
const NINE = ["slope", "intercept", "count", "avgx", "avgy", "r2", "sxx", "syy", "sxy"]
  .map((name) => `regr_${name}(y, x)`)
  .join(", ");
const schemas = { t: "y double, x double" };
const of = (values, options) => rowsOf(`${FOUR} FROM VALUES ${values} AS t(y, x)`, options)[0];

test("a row with a NULL on either side is skipped", () => {
  expect(of("(3, 1), (5, 2), (NULL, 9), (100, NULL)")).toEqual(["2.0", "1.0", "4.0", "2"]);
});

test("no pair gives NULL and a count of 0; a constant x has no line", () => {
  expect(of("(1, NULL), (NULL, 2)")).toEqual([null, null, null, "0"]);
  expect(of("(1, 0.1D), (2, 0.1D), (6, 0.1D)")).toEqual([null, null, "3.0", "3"]);
});

test("regr_avgy of a decimal is an exact decimal", () => {
  expect(of("(12345678901234567890.10, 1), (12345678901234567890.21, 2)")[2]).toBe("12345678901234567890.155000");
});

test("a string is cast; a failed cast is an error, or NULL without ANSI", () => {
  expect(errorOf(`${FOUR} FROM VALUES ('3', '1'), ('oops', '2') AS t(y, x)`).code).toBe("CAST_INVALID_INPUT");
  expect(of("('3', '1'), ('5', '2'), ('oops', '3')", { ansi: false })).toEqual(["2.0", "1.0", "4.0", "2"]);
});

test("a date as x names unix_date", () => {
  expect(errorOf("SELECT regr_slope(1, DATE '2024-01-01')")).toMatchObject({
    code: "DATATYPE_MISMATCH",
    message: expect.stringContaining("unix_date"),
  });
});

test("DISTINCT removes duplicate pairs", () => {
  expect(rowsOf("SELECT regr_avgy(DISTINCT y, x) FROM VALUES (1, 1), (1, 1), (1, 2), (4, 3) AS t(y, x)")).toEqual([
    ["2.0"],
  ]);
});

test("tiny and huge values keep their correlation", () => {
  for (const scale of ["1e-90", "1e100"]) {
    const [[corr]] = rowsOf(`SELECT corr(y * ${scale}, x * ${scale}) FROM VALUES (1, 2), (2, 4), (4, 8) AS t(y, x)`);
    expect(Number(corr)).toBeCloseTo(1, 14);
  }
});

describe("explain", () => {
  const slots = (select) =>
    compile(`SELECT ${select} FROM t`, { schemas })
      .explain()
      .match(/slot \d+:/g).length;

  test("shows the rewrite of regr_count and regr_avgy", () => {
    const [analyzed, optimized] = compile(`${FOUR} FROM t`, { schemas }).explain().split("== Optimized plan ==");
    expect(analyzed).not.toMatch(/ count\(| avg\(/);
    expect(optimized).toMatch(/count\(y#0, x#1\) AS regr_count/);
    expect(optimized).toMatch(/avg\(CASE WHEN \(\(y#0 IS NOT NULL\) AND \(x#1 IS NOT NULL\)\) THEN y#0/);
  });

  test("aggregates of one pair share their slots, and avg(y) shares none with them", () => {
    expect(slots(`${NINE}, corr(y, x), covar_pop(y, x), covar_samp(y, x)`)).toBe(8);
    expect(slots("regr_avgy(y, x), avg(y)")).toBe(4);
    expect(slots("sum(y), avg(y), count(y), stddev(y), var_pop(y)")).toBe(4);
  });
});

describe("the block form", () => {
  const LENGTH = 20_000;
  const SCALE = 2 ** 20;
  const random = seeded(5);
  // Multiples of 1/SCALE, so that bigints give the exact answer.
  const column = (cell) => Float64Array.from({ length: LENGTH }, (_, row) => Math.round(cell(row) * SCALE) / SCALE);
  const SHAPES = {
    uniform: column(() => random()),
    timestamps: column((row) => 1.7e9 + row + random()),
    "an offset": column(() => 1e7 + random()),
    "an outlier": column((row) => (row === 5000 ? 1e9 : random())),
    "a level shift": column((row) => (row < 1500 ? 0 : 1e8) + random()),
  };

  function exactSlope(y, x) {
    const [ys, xs] = [y, x].map((values) => Array.from(values, (value) => BigInt(value * SCALE)));
    const total = (term) => xs.reduce((sum, _, row) => sum + term(row), 0n);
    const moment = (a, b) =>
      BigInt(LENGTH) * total((row) => a[row] * b[row]) - total((row) => a[row]) * total((row) => b[row]);
    return Number(moment(ys, xs)) / Number(moment(xs, xs));
  }

  test.each(Object.keys(SHAPES))("keeps the slope's digits on %s", (shape) => {
    const x = SHAPES[shape];
    const y = column((row) => 3 * x[row] + random());
    const [[slope]] = rowsOf("SELECT regr_slope(y, x) FROM t", { tables: { t: { y, x } } });
    expect(Math.abs(Number(slope) / exactSlope(y, x) - 1)).toBeLessThan(1e-8);
  });

  test("agrees with the update by row, with NULLs, a filter and slots that have no block form", () => {
    const withNulls = (values) => ({
      values,
      validity: validityOf(Array.from(values, () => (random() < 0.2 ? null : 1))),
    });
    const tables = {
      t: { y: withNulls(column(random)), x: withNulls(SHAPES.uniform), k: new Int32Array(LENGTH).fill(2 ** 31 - 1) },
    };
    const select = `SELECT ${NINE}, min(x), var_samp(y), sum(k * 40000L), median(x) FROM t WHERE x > 0.1`;
    const [[blocked], [byRow]] = [rowsOf(select, { tables }), rowsOf(`${select} GROUP BY k`, { tables })];
    for (const [at, cell] of blocked.entries()) expect(cell / byRow[at]).toBeCloseTo(1, 9);
  });

  test("gives a constant a variance of exactly 0 under every split", () => {
    const x = new Float64Array(LENGTH).fill(0.1);
    for (const engine of ENGINES) {
      const plan = compile("SELECT var_pop(x), regr_slope(y, x) FROM t", { schemas, engine });
      const part = (start, end) =>
        plan.createState().update({ x: x.subarray(start, end), y: SHAPES.uniform.subarray(start, end) });
      expect(part(0, 0).merge(part(0, 7)).merge(part(7, 7)).merge(part(7, LENGTH)).result().toText()).toEqual([
        ["0.0", null],
      ]);
    }
  });

  test("falls back to rows where a block's sum is not finite", () => {
    const x = SHAPES.uniform.slice();
    x[3000] = Infinity;
    expect(sql("SELECT var_pop(x), count(x), sum(x) FROM t", { tables: { t: { x } } }).toText()).toEqual([
      ["NaN", "20000", "Infinity"],
    ]);
  });
});
