import fc from "fast-check";
import { expect, test } from "vitest";
import { compile } from "../../../src/index.js";
import { caseCount } from "../../support/effort.js";
import { rowsOf } from "../../support/engines.js";
import { seeded } from "../../support/random.js";

const boundText = (offset, side) =>
  offset === null
    ? `UNBOUNDED ${side}`
    : offset === 0
      ? "CURRENT ROW"
      : `${Math.abs(offset)} ${offset < 0 ? "PRECEDING" : "FOLLOWING"}`;

test("any frame holds the rows that its definition says", () => {
  const rows = fc.array(fc.record({ p: fc.nat(1), k: fc.option(fc.nat(12)) }), {
    minLength: 1,
    maxLength: 30,
    size: "max",
  });
  const offset = fc.option(fc.integer({ min: -4, max: 4 }));
  fc.assert(
    fc.property(
      rows,
      fc.constantFrom("ROWS", "RANGE"),
      offset,
      offset,
      fc.boolean(),
      (cells, unit, start, end, descending) => {
        fc.pre(start === null || end === null || start <= end);
        const t = cells.map((row, id) => ({ ...row, id }));
        const position = ({ k }) => (k === null ? -1000 : descending ? -k : k);
        const expected = t.map((row) => {
          const sorted = t.filter(({ p }) => p === row.p).sort((a, b) => position(a) - position(b));
          const distance = (other) =>
            unit === "ROWS" ? sorted.indexOf(other) - sorted.indexOf(row) : position(other) - position(row);
          // No offset moves NULL, so the rows with a NULL key are always in each other's RANGE.
          const areNull = (other) => unit === "RANGE" && row.k === null && other.k === null;
          const ids = sorted
            .filter(
              (other) =>
                areNull(other) || (distance(other) >= (start ?? -Infinity) && distance(other) <= (end ?? Infinity)),
            )
            .map(({ id }) => id);
          return [
            `[${ids.join(", ")}]`,
            ...[ids.length > 0 ? ids.reduce((sum, id) => sum + id) : undefined, ids[0], ids.at(-1), ids[1]].map(
              (value) => value?.toString() ?? null,
            ),
          ];
        });
        const query = `SELECT collect_list(id) OVER w, sum(id) OVER w, first(id) OVER w, last(id) OVER w, nth_value(id, 2) OVER w FROM t
        WINDOW w AS (PARTITION BY p ORDER BY k ${descending ? "DESC" : ""} NULLS FIRST ${unit} BETWEEN ${boundText(start, "PRECEDING")} AND ${boundText(end, "FOLLOWING")}) ORDER BY id`;
        expect(rowsOf(query, { tables: { t }, schemas: { t: "p int, k int, id int" } })).toEqual(expected);
      },
    ),
    { seed: 4, numRuns: caseCount(100, 300) },
  );
});

test("frames wider than a block", () => {
  const query =
    "SELECT count(*) FROM (SELECT id, sum(id) OVER (ORDER BY id ROWS 2500 PRECEDING) AS s FROM range(9000)) WHERE s = (id + greatest(id - 2500, 0)) * (least(id, 2500) + 1) div 2";
  expect(rowsOf(query)).toEqual([["9000"]]);
});

test("an outlier or a NaN leaves no trace once it has left the frame", () => {
  const query = `SELECT regr_slope(CASE id WHEN 3 THEN 1e300 WHEN 4 THEN double('NaN') ELSE 2 * id END, id) OVER (ORDER BY id ROWS 2 PRECEDING) FROM range(10)`;
  expect(rowsOf(query).slice(4).flat()).toEqual(["NaN", "NaN", "NaN", "2.0", "2.0", "2.0"]);
});

test("DISTINCT over a running frame", () => {
  expect(
    rowsOf(
      "SELECT count(DISTINCT v) OVER (ORDER BY i) FROM VALUES (1, 'a'), (2, 'a'), (3, NULL), (4, 'b') AS t(i, v)",
    ).flat(),
  ).toEqual(["1", "1", "1", "2"]);
});

test("dropping rows ahead of a sort changes nothing", () => {
  const random = seeded(6);
  const cell = () =>
    [null, Number.NaN, Infinity, -Infinity][Math.floor(random() * 300)] ??
    (random() < 0.003 ? null : Math.floor(random() * 200));
  const tables = { t: Array.from({ length: 20_000 }, (_, id) => ({ id, p: Math.floor(random() * 40), v: cell() })) };
  for (const order of ["v", "v DESC", "v NULLS LAST", "v DESC NULLS FIRST, id DESC"]) {
    for (const ranking of ["row_number", "rank"]) {
      const query = (bound) =>
        `SELECT id, n FROM (SELECT id, ${ranking}() OVER (PARTITION BY p ORDER BY ${order}) AS n FROM t) WHERE ${bound} <= 7 ORDER BY id`;
      expect(compile(query("n"), { tables }).explain()).toContain("TopRows");
      expect(compile(query("n + 0"), { tables }).explain()).not.toContain("TopRows");
      expect(rowsOf(query("n"), { tables })).toEqual(rowsOf(query("n + 0"), { tables }));
    }
    expect(rowsOf(`SELECT id FROM t ORDER BY ${order} LIMIT 90 OFFSET 200`, { tables })).toEqual(
      rowsOf(`SELECT id FROM t ORDER BY ${order}`, { tables }).slice(200, 290),
    );
  }
});

test("strings sort by code point, and NaN last", () => {
  expect(rowsOf("SELECT * FROM VALUES '😀', '\uffff', 'b', NULL, 'B' ORDER BY 1").flat()).toEqual([
    null,
    "B",
    "b",
    "\uffff",
    "😀",
  ]);
  expect(rowsOf("SELECT double(col1) FROM VALUES 'NaN', 'inf', '-1', '0.5', '-inf', '-2' ORDER BY 1").flat()).toEqual([
    "-Infinity",
    "-2.0",
    "-1.0",
    "0.5",
    "Infinity",
    "NaN",
  ]);
});
