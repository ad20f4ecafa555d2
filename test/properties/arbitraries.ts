// Random tables, typed expressions and queries.
import fc from "fast-check";
import { validityOf } from "../support/random.js";

export const SCHEMA =
  "k int, g string, b boolean, i int, l bigint, x double, y double, d decimal(9,2), w decimal(30,10), day date";

const orNull = (arbitrary) => fc.option(arbitrary, { freq: 5 });
const tame = fc.integer({ min: -4000, max: 4000 }).map((n) => n / 8);

const rowOf = (double, long) =>
  fc.record({
    k: orNull(fc.integer({ min: -1, max: 2 })),
    g: orNull(fc.constantFrom("a", "b", "", "12", "é", "😀", "\uffff")),
    b: orNull(fc.boolean()),
    i: orNull(fc.oneof(fc.integer({ min: -3, max: 3 }), fc.integer())),
    l: orNull(long),
    x: orNull(double),
    y: orNull(double),
    d: orNull(fc.integer({ min: -99_999, max: 99_999 }).map((n) => (n / 100).toFixed(2))),
    w: orNull(fc.bigInt({ min: -(10n ** 19n), max: 10n ** 19n }).map((n) => `${n}.0000000001`)),
    day: orNull(fc.integer({ min: 19_000, max: 19_100 })),
  });

const smallLong = fc.bigInt({ min: -5n, max: 5n });

/** With the values at which arithmetic goes wrong. */
export const wildRows = fc.array(
  rowOf(
    fc.oneof(tame, fc.double(), fc.constantFrom(0, -0, Number.NaN, Infinity)),
    fc.oneof(smallLong, fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n }), fc.constant(2n ** 53n - 1n)),
  ),
  { maxLength: 12 },
);

export const tameRows = fc.array(rowOf(tame, fc.oneof(smallLong, fc.bigInt({ min: -(2n ** 57n), max: 2n ** 57n }))), {
  maxLength: 40,
  size: "max",
});

/** The rows as typed arrays with bitmaps where there are such, and arbitrary values under the NULLs. */
export function asColumns(rows) {
  const cells = (name) => rows.map((row) => row[name]);
  const typed = (name, Type, filler) => ({
    values: Type.from(cells(name), (cell) => cell ?? filler),
    validity: cells(name).includes(null) ? validityOf(cells(name)) : null,
  });
  return {
    ...Object.fromEntries(["g", "b", "d", "w", "day"].map((name) => [name, cells(name)])),
    k: typed("k", Int8Array, 77),
    i: typed("i", Int32Array, 0),
    l: typed("l", BigInt64Array, -(2n ** 63n)),
    x: typed("x", Float64Array, Number.NaN),
    y: typed("y", Float64Array, Infinity),
  };
}

const fill = (...forms) =>
  fc.oneof(
    ...forms.map(([template, ...parts]) =>
      fc.tuple(...parts).map((values) => template.replace(/#(\d)/g, (_, at) => values[at])),
    ),
  );

export const { number, integer, condition, text } = fc.letrec((tie) => {
  const [n, z, c, s] = ["number", "integer", "condition", "text"].map(tie);
  const either = (leaves, ...forms) =>
    fc.oneof({ maxDepth: 4, depthIdentifier: "expression" }, fc.constantFrom(...leaves), {
      weight: 2,
      arbitrary: fill(...forms),
    });
  const choices = (value) => [
    ["CASE WHEN #0 THEN #1 ELSE #2 END", c, value, value],
    ["CASE WHEN #0 THEN #1 END", c, value],
    [
      "CASE WHEN #0 THEN #1 WHEN b THEN #2 WHEN k = 1 THEN #1 WHEN k = 2 THEN NULL WHEN NOT #0 THEN #2 END",
      c,
      value,
      value,
    ],
    ["coalesce(#0, #1, #0)", value, value],
    ["nullif(#0, #1)", value, value],
    ["greatest(#0, #1)", value, value],
  ];
  return {
    integer: either(
      ["k", "i", "l", "0", "1", "-7", "3000000000", "CAST(NULL AS int)"],
      ["(#0 #1 #2)", z, fc.constantFrom("+", "-", "*", "%", "div", "&"), z],
      [
        "#0(#1 AS #2)",
        fc.constantFrom("CAST", "try_cast"),
        fc.oneof(n, s),
        fc.constantFrom("tinyint", "int", "bigint"),
      ],
      ["length(#0)", s],
      ...choices(z),
    ),
    number: either(
      ["x", "y", "d", "w", "k", "l", "2.5", "0D", "-0.0D", "double('NaN')"],
      ["(#0 #1 #2)", n, fc.constantFrom("+", "-", "*", "/", "%"), fc.oneof(n, z)],
      ["(#0 * #0 + #0)", n],
      ["#0(#1)", fc.constantFrom("abs", "- ", "sqrt", "ln", "round"), n],
      ["CAST(#0 AS #1)", n, fc.constantFrom("double", "float", "decimal(12,3)", "decimal(38,20)")],
      ["try_divide(#0, #1)", n, n],
      ...choices(n),
    ),
    condition: either(
      ["b", "true", "false", "CAST(NULL AS boolean)", "(k <> 0)", "(day > DATE '2022-03-01')"],
      ["(#0 #1 #2)", n, fc.constantFrom("<", "<=", "=", "<=>", ">"), fc.oneof(n, z)],
      ["(#0 #1 #2)", s, fc.constantFrom("<", "="), s],
      ["(#0 #1 #2)", c, fc.constantFrom("AND", "OR"), c],
      ["(#0 IS NULL OR #0 > #1)", n, n],
      ["(NOT #0)", c],
      ["(#0 IS NOT NULL)", fc.oneof(n, z, s, c)],
      ["(#0 IN (0, 1, #1))", z, z],
      ["if(#0, #1, #2)", c, c, c],
    ),
    text: either(
      ["g", "'a'", "'7'"],
      ["(#0 || #1)", s, s],
      ["string(#0)", fc.oneof(n, c)],
      ["upper(#0)", s],
      ...choices(s),
    ),
  };
});

export const value = fc.oneof(number, integer, condition, text);

const aggregateOf = (n, z, c, any) =>
  fill(
    ["#0(#1)", fc.constantFrom("sum", "avg", "try_sum", "var_pop", "stddev", "skewness", "kurtosis", "median"), n],
    [
      "#0(#1, #2)",
      fc.constantFrom(
        "regr_slope",
        "regr_intercept",
        "regr_avgy",
        "regr_avgx",
        "regr_count",
        "regr_r2",
        "regr_sxx",
        "regr_syy",
        "regr_sxy",
        "corr",
        "covar_samp",
      ),
      n,
      n,
    ],
    [
      "#0(#1)",
      fc.constantFrom(
        "count",
        "min",
        "max",
        "first",
        "last",
        "collect_list",
        "collect_set",
        "mode",
        "approx_count_distinct",
      ),
      any,
    ],
    ["#0(#1, #2)", fc.constantFrom("min_by", "max_by"), any, any],
    ["#0(#1)", fc.constantFrom("bit_xor", "bit_and", "sum"), z],
    ["#0(#1)", fc.constantFrom("count_if", "bool_and", "bool_or"), c],
    ["#0(DISTINCT #1)", fc.constantFrom("count", "sum", "avg"), n],
    ["approx_percentile(#0, 0.3)", n],
    ["listagg(#0, '-')", any],
  );

const filtered = (aggregate, c) => fc.oneof(aggregate, aggregate, fill(["#0 FILTER (WHERE #1)", aggregate, c]));
const list = (item) => fc.array(item, { minLength: 1, maxLength: 4 }).map((items) => items.join(", "));

const aggregate = filtered(aggregateOf(number, integer, condition, value), condition);
const frame = fc.constantFrom(
  "",
  "ROWS BETWEEN 2 PRECEDING AND 1 FOLLOWING",
  "ROWS UNBOUNDED PRECEDING",
  "ROWS BETWEEN 1 FOLLOWING AND UNBOUNDED FOLLOWING",
);

export const query = fill(
  ["SELECT #0 FROM t", list(value)],
  ["SELECT #0 FROM t WHERE #1", list(value), condition],
  ["SELECT #0 FROM t", list(aggregate)],
  ["SELECT #0 FROM t WHERE #1", list(aggregate), condition],
  ["SELECT #0 AS key, #1 FROM t WHERE #2 GROUP BY 1", value, list(aggregate), condition],
  ["SELECT k, g, l, #0 FROM t GROUP BY ROLLUP(k, g, l) ORDER BY 1, 2, 3, grouping_id()", list(aggregate)],
  ["SELECT sum(v), max(v + v) FROM (SELECT #0 AS v FROM t WHERE #1) WHERE v > 0", number, condition],
  ["SELECT #0 OVER (PARTITION BY b ORDER BY #1 #2) FROM t", aggregate, value, frame],
  ["SELECT #0 AS v, #1 FROM t ORDER BY v DESC LIMIT 3", value, value],
);

/** Aggregates of plain columns, whose answers rounding cannot throw far. */
const plainNumber = fc.constantFrom("x", "y", "d", "k");
export const mergeableQuery = fill([
  "SELECT #0 FROM t #1",
  list(
    filtered(
      aggregateOf(
        plainNumber,
        fc.constantFrom("i", "l"),
        fc.constantFrom("b", "x > 0"),
        fc.constantFrom("g", "l", "w", "x", "day", "b"),
      ),
      fc.constantFrom("b", "k > 0"),
    ),
  ),
  fc.constantFrom("", "GROUP BY k", "GROUP BY g, l", "WHERE y > 0 GROUP BY CUBE(b, w) ORDER BY b, w, grouping_id()"),
]);
