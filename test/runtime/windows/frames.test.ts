// Each aggregate over a window's frames, against a query without a window on each frame's rows.

import { describe, expect, test } from "vitest";
import { compile, compileModule, defineAggregate, sql } from "../../../src/index.js";
import { forwardFrames } from "../../../src/runtime/windows/forward.js";
import { caseCount, firstUnlessThorough } from "../../support/effort.js";
import { ENGINES, errorOf, rowsOf } from "../../support/engines.js";
import { loadModule } from "../../support/modules.js";
import { seeded } from "../../support/random.js";

const SEED = Number(process.env.SEED ?? 1);
const HOUR = 3_600_000;
const inputs = { x: "double" };
const aggregates = [
  defineAggregate({
    name: "skew_of",
    inputs,
    result: "median(x) - min(x) + percentile(-x, 0.25) + mode(x) * count(x)",
  }),
  defineAggregate({
    name: "digits",
    inputs,
    slots: { total: { initial: 0, update: "total + x", merge: "total + other.total" } },
    result: "total",
  }),
  defineAggregate({
    name: "tally",
    inputs,
    returns: "double",
    create: () => ({ n: 0 }),
    update: ({ n }) => ({ n: n + 1 }),
    merge: (a, b) => ({ n: a.n + b.n }),
    evaluate: ({ n }) => n,
  }),
];
const schemas = { t: "id int, p int, k int, at timestamp, x double, z double, n int, w bigint, big bigint, s string" };
const options = { aggregates, schemas, bigint: true };

/** Their results are short, whatever the frame. */
const SHORT = [
  "median(x)",
  "median(n) FILTER (WHERE w > 1)",
  "percentile(x, array(0, 0.1, 0.75, 1))",
  "percentile(z, 0.3, w)",
  "percentile(n, array(0.5, 1), w)",
  "percentile_cont(0.2) WITHIN GROUP (ORDER BY x DESC)",
  "percentile_disc(0.4) WITHIN GROUP (ORDER BY x)",
  "percentile_disc(0.4) WITHIN GROUP (ORDER BY n DESC)",
  "approx_percentile(big, array(0, 0.33, 1), 1000000)",
  "approx_percentile(x, 0.5, 1000000)",
  "approx_count_distinct(x)",
  "approx_count_distinct(s, 0.39)",
  "approx_count_distinct(big, 0.2)",
  "mode(z)",
  "mode(s)",
  "mode(w > 1)",
  "mode(array(z))",
  "mode(CAST(big AS decimal(30, 2)))",
  "mode() WITHIN GROUP (ORDER BY n DESC)",
  "collect_set(z)",
  "collect_set(array(z, w))",
  "collect_set(w) RESPECT NULLS",
  "collect_list(big) FILTER (WHERE id % 97 = 0)",
  "listagg(CASE WHEN id % 89 = 0 THEN s ELSE '' END)",
  "median(10 / w) FILTER (WHERE w <> 0)",
  "median(NULL)",
  "mode(NULL)",
  "skew_of(n)",
  "digits(n)",
  "sum(CAST(big AS decimal(30, 0)))",
  "max(s)",
  "last(x)",
  "count(*)",
];
const LONG = [
  "collect_list(z) RESPECT NULLS",
  "collect_set(s)",
  "listagg(s, '|') WITHIN GROUP (ORDER BY w DESC)",
  "approx_percentile(z, 0.5)",
  "tally(x)",
];

/** `k` and `at` rise with `id`, with ties, so every window below sorts a partition by `id`. */
function randomRows(random, length, partitions) {
  const below = (limit) => Math.floor(random() * limit);
  const orNull = (value) => (random() < 0.15 ? null : value);
  const odd = [Number.NaN, Infinity, -Infinity, 0, 1e308, -1e308];
  let k = 0;
  let hours = 0;
  return Array.from({ length }, (_, id) => {
    k += random() < 0.6 ? 0 : below(4);
    hours += below(length > 1000 ? 3 : 20);
    return {
      id,
      p: below(partitions),
      k,
      at: new Date(Date.UTC(2023, 2, 20) + hours * HOUR),
      x: orNull(random() < 0.1 ? odd[below(odd.length)] : random() * 200 - 100),
      z: orNull([0, -0, Number.NaN, 1.5, -2][below(5)]),
      n: orNull(below(30) - 10),
      w: orNull(below(4)),
      big: orNull(2n ** 53n + BigInt(below(4000) - 2000)),
      s: orNull(["", "é", "a"][below(3)] + (below(3) === 0 ? "" : below(50))),
    };
  });
}

function plusMonths(date, months) {
  const [year, month] = [date.getUTCFullYear(), date.getUTCMonth() + months];
  const lastDay = new Date(Date.UTC(year, month + 1, 0)).getUTCDate();
  return Date.UTC(year, month, Math.min(date.getUTCDate(), lastDay), date.getUTCHours());
}

/** For each kind of frame: its words, a row's position, and that position moved by an offset. */
const UNITS = {
  rows: { order: "id ROWS", amount: String, of: (_, at) => at, moved: (_, at, by) => at + by },
  range: { order: "k RANGE", amount: String, of: ({ k }) => k, moved: ({ k }, _, by) => k + by },
  months: {
    order: "at RANGE",
    amount: (months) => `INTERVAL ${months} MONTHS`,
    of: ({ at }) => Number(at),
    moved: ({ at }, _, by) => plusMonths(at, by),
  },
};

function check(calls, rows, [kind, start, end], sample) {
  const unit = UNITS[kind];
  const bound = (offset, side) =>
    offset === null
      ? `UNBOUNDED ${side}`
      : `${unit.amount(Math.abs(offset))} ${offset < 0 ? "PRECEDING" : "FOLLOWING"}`;
  const frame = `ORDER BY ${unit.order} BETWEEN ${bound(start, "PRECEDING")} AND ${bound(end, "FOLLOWING")}`;
  const query = `SELECT ${calls.map((call) => `${call} OVER w`)} FROM t WINDOW w AS (PARTITION BY p ${frame}) ORDER BY id`;
  const tables = { t: rows };
  const results = [
    ...ENGINES.map((engine) => sql(query, { ...options, tables, engine })),
    loadModule(compileModule(query, options).code).run(tables),
  ].map((result) => Object.values(result.toColumns()));
  const plain = compile(`SELECT ${calls} FROM t`, options);
  for (const row of sample) {
    const partition = rows.filter(({ p }) => p === row.p);
    const place = partition.indexOf(row);
    const [low, high] = [start, end].map((offset) => unit.moved(row, place, offset ?? 0));
    const t = partition.filter(
      (other, at) => (start === null || unit.of(other, at) >= low) && (end === null || unit.of(other, at) <= high),
    );
    const labelled = (columns, at) => Object.fromEntries(calls.map((call, index) => [call, columns[index][at]]));
    const expected = labelled(Object.values(plain.run({ t }).toColumns()), 0);
    for (const columns of results) expect(labelled(columns, row.id), `${frame}, row ${row.id}`).toEqual(expected);
  }
}

describe("an aggregate over a frame equals that of the frame's rows", () => {
  test.each(Object.keys(UNITS))("random frames of %s", { timeout: 60_000 }, (kind) => {
    const random = seeded(SEED);
    for (let run = 0; run < caseCount(3, 10); run++) {
      const reach = kind === "months" ? 2 : 12;
      const [start, end] = [random(), random()].sort().map((share) => Math.round((2 * share - 1) * reach));
      const rows = randomRows(random, 1 + Math.floor(random() * 250), 1 + (run % 3));
      check([...SHORT, ...LONG], rows, [kind, run % 4 === 1 ? null : start, run % 5 === 2 ? null : end], rows);
    }
  });

  // Enough rows that trackers are built several times, and that sketches turn to their registers.
  const LONG_FRAMES = [
    ["rows", null, 0],
    ["range", -2, 300],
    ["rows", 3, null],
    ["rows", -700, -20],
    ["months", null, -1],
    ["months", -2, 1],
  ];
  test.each(firstUnlessThorough(2, LONG_FRAMES))(
    "many rows, with %s from %s to %s",
    { timeout: 60_000 },
    (...frame) => {
      const random = seeded(SEED);
      const rows = randomRows(random, 10_000, frame[0] === "range" ? 2 : 1);
      const sample = rows.filter(({ at }) => random() < (at.getUTCDate() > 29 ? 0.03 : 0.002));
      check(SHORT, rows, frame, [...sample, rows.at(-1)]);
    },
  );

  test("DISTINCT", () => {
    const rows = randomRows(seeded(SEED), 200, 2);
    const calls = ["median(DISTINCT n)", "skew_of(DISTINCT n) FILTER (WHERE w > 0)"];
    check([...calls, "collect_list(DISTINCT s)"], rows, ["rows", null, 2], rows);
    check(calls, rows, ["range", null, 0], rows);
  });
});

describe("what can fail", () => {
  const from = "FROM VALUES (1, 0), (2, 4), (3, 2) AS t(id, x)";

  test("is not evaluated for a row that no frame holds", () => {
    const over = "OVER (ORDER BY id ROWS BETWEEN 1 FOLLOWING AND 2 FOLLOWING)";
    expect(rowsOf(`SELECT median(8 / x) ${over}, percentile(id, 0, x - 1) ${over} ${from}`)).toEqual([
      ["3.0", "2.0"],
      ["4.0", "3.0"],
      [null, null],
    ]);
  });

  test("fails for a row that one does", () => {
    expect(errorOf(`SELECT mode(8 / x) OVER (ORDER BY id) ${from}`).code).toBe("DIVIDE_BY_ZERO");
    expect(errorOf(`SELECT percentile(id, 0, x - 1) OVER (ORDER BY id) ${from}`).code).toBe(
      "NEGATIVE_VALUES_IN_FREQUENCY_EXPRESSION",
    );
  });

  test("stays inside the CASE of a composed aggregate", () => {
    const result = "CASE WHEN median(x) < 10 THEN sum(x) END";
    const small = defineAggregate({ name: "small", inputs: { x: "bigint" }, result });
    const query = `SELECT small(9223372036854775807 - x) OVER (ORDER BY id) ${from}`;
    expect(rowsOf(query, { aggregates: [small] })).toEqual([[null], [null], [null]]);
  });
});

test("a huge frequency is forgotten once it has left the frame", () => {
  const from = "FROM VALUES (1, 4000000000000000000), (2, 1), (3, 3) AS t(x, w)";
  expect(rowsOf(`SELECT percentile(x, 0.25, w) OVER (ORDER BY x ROWS 1 PRECEDING) ${from}`).at(-1)).toEqual(["2.75"]);
});

test("frames that step back are listed after the others", () => {
  const listed = forwardFrames({ starts: Int32Array.of(0, 2, 2, 1, 3, 2), ends: Int32Array.of(1, 4, 4, 4, 5, 6) });
  expect([...listed.starts]).toEqual([0, 2, 3, 1, 2]);
  expect([...listed.frameOfRow]).toEqual([0, 1, 1, 3, 2, 4]);
});
