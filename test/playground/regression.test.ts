import { expect, test } from "vitest";
import { regressionOf } from "../../playground/worker/regression.js";
import { compile, sql } from "../../src/index.js";

// In a, y = 2x + 1 but for the last row. In b, y = 10 - x.
const t = sql(`SELECT * FROM VALUES ('a', 1, 3), ('a', 2, 5), ('a', 3, 7), ('a', NULL, 4), ('a', 50, 0),
  ('b', 1, 9), ('b', 3, 7), ('b', 4, NULL), (NULL, 5, 5) AS v(g, x, y)`);

const chart = (query, tables = { t }) => regressionOf(compile(query, { tables }), { tables });
const drawn = (query) =>
  chart(query).groups.map(({ label, points, line }) => `${label}: ${points.join(" ")} / ${line.join(" ")}`.trim());

const [A, B] = ["1,3 2,5 3,7 / 1,3 3,7", "1,9 3,7 / 1,9 3,7"];

test.each([
  ["SELECT g, regr_slope(y, x) FROM t WHERE x < 9 GROUP BY g ORDER BY g", ["NULL: 5,5 /", `a: ${A}`, `b: ${B}`]],
  ["SELECT regr_r2(y, x) FILTER (WHERE x < 5) FROM t GROUP BY g HAVING count(*) > 3", [`a: ${A}`]],
  ["SELECT g, regr_slope(y, x) FROM t GROUP BY 1 ORDER BY 1 DESC LIMIT 1", [`b: ${B}`]],
  ["SELECT g, regr_slope(y, x) FROM t GROUP BY g ORDER BY ALL DESC LIMIT 1", [`b: ${B}`]],
  ["SELECT upper(g) AS k, round(regr_slope(y, x)) FROM t WHERE g = 'b' GROUP BY k", [`B: ${B}`]],
  ["SELECT upper(g), count(*), REGR_SLOPE(y, x) FROM t WHERE g = 'b' GROUP BY ALL", [`B: ${B}`]],
  ["SELECT regr_slope(y, x) FROM t WHERE g = 'b' GROUP BY ROLLUP(g) ORDER BY g", [`NULL: ${B}`, `b: ${B}`]],
  ["WITH u AS (SELECT * FROM t WHERE g = 'b') SELECT regr_slope(-y, 2 * x) FROM u", [": 2,-9 6,-7 / 2,-9 6,-7"]],
])("draws %s", (query, expected) => expect(drawn(query)).toEqual(expected));

test.each(["SELECT avg(x) FROM t", "SELECT regr_slope(y, x) OVER () FROM t", "SELECT * FROM t"])(
  "draws nothing for %s",
  (query) => expect(chart(query)).toBeUndefined(),
);

test("samples the points and the groups, but fits each line to all its rows", () => {
  const { groups, groupCount, pairCount } = chart(
    "SELECT regr_slope(3 * id, id) FROM range(20000) GROUP BY id % 20 ORDER BY min(id)",
    {},
  );
  expect([groups.length, groupCount, pairCount]).toEqual([10, 20, 10_000]);
  expect(groups[0].points).toHaveLength(150);
  expect(groups[0].line[1]).toEqual([19_980, expect.closeTo(59_940)]);
});

test.each(["regr_slope", "ols_coefficients"])("the band of %s is the confidence interval of the mean", (name) => {
  const rows = "FROM VALUES (9, 0), (25, 1), (49, 2), (81, 3) AS v(y, x)";
  const { band } = chart(`SELECT ${name}(y, x) ${rows}`, {}).groups[0];
  for (const { x, lower, upper } of [band[0], band[7], band.at(-1)]) {
    // With x measured from this point, the intercept is the mean there.
    const [bounds] = sql(
      `SELECT ols_lower(y, x - ${x})[0] AS lower, ols_upper(y, x - ${x})[0] AS upper ${rows}`,
    ).toRows();
    expect(bounds).toEqual({ lower: expect.closeTo(lower, 9), upper: expect.closeTo(upper, 9) });
  }
});
