import { describe, expect, test } from "vitest";
import { MAX_PREDICTORS } from "../../../../src/catalyst/limits.js";
import {
  col,
  compile,
  compileModule,
  createDataFrame,
  ols_coefficients,
  ols_lower,
  sql,
} from "../../../../src/index.js";
import { cellOf, ENGINES, errorOf, rowsOf } from "../../../support/engines.js";
import { loadModule } from "../../../support/modules.js";
import { seeded } from "../../../support/random.js";

const INFERENCE = ["std_errors", "t_values", "p_values", "lower", "upper", "adj_r2", "sigma", "f_p_value"];
const calls = (names, args) => names.map((name) => `ols_${name}(${args})`).join(", ");
const of = (select, values) => rowsOf(`SELECT ${select} FROM VALUES ${values} AS t(y, x, w)`)[0];
const close = (values, digits = 9) => values.map((value) => expect.closeTo(value, digits));
const first = (query, t) => Object.values(sql(query, { tables: { t } }).toRows()[0]);

const random = seeded(16);
const rows = Array.from({ length: 3000 }, (_, id) => {
  const [a, b] = [random(), random()];
  return { id, g: id % 3, a, b, w: 0.5 + random(), y: 1 + 2 * a - (id % 3) * b + random() };
});
const schemas = { t: "id int, g int, a double, b double, w double, y double" };
const FIT = "ols_coefficients(y, a, b, weight => w)";
const fitOf = (part) => close(first(`SELECT ${FIT} FROM t`, part)[0]);

test("skips rows with a NULL or a zero weight", () => {
  const values = "(3, 1, 1), (5, 2, 1), (7, 3, 2), (NULL, 4, -1), (9, NULL, 1), (9, 5, NULL), (100, 6, 0)";
  expect(of("ols_count(y, x, weight => w), round(ols_coefficients(y, x, weight => w)[1], 9)", values)).toEqual([
    "3",
    "2.0",
  ]);
});

test.each(["-1", "double('NaN')", "double('Infinity')"])("the weight %s is an error, also without ANSI", (weight) => {
  for (const ansi of [true, false])
    expect(errorOf(`SELECT ols_r2(id, id, weight => ${weight}) FROM range(3)`, { ansi }).code).toBe("INVALID_WEIGHT");
});

test("too few rows give NULL; as many as terms give all but the inference", () => {
  const select = calls(["coefficients", "r2", "count", ...INFERENCE], "y, x");
  const nulls = INFERENCE.map(() => null);
  expect(of(select, "(NULL, 1, 1)")).toEqual([null, null, "0", ...nulls]);
  expect(of(select, "(3, 1, 1)")).toEqual([null, null, "1", ...nulls]);
  expect(of(select, "(3, 1, 1), (5, 2, 1)")).toEqual(["[1.0, 2.0]", "1.0", "2", ...nulls]);
});

test("a constant y has no R², and its slope no t", () => {
  expect(
    of(
      calls(["coefficients", "r2", "f_p_value", "t_values", "p_values"], "y, x"),
      "(0.1, 1, 1), (0.1, 2, 1), (0.1, 4, 1)",
    ),
  ).toEqual(["[0.1, 0.0]", null, null, "[Infinity, null]", "[0.0, null]"]);
});

test.each(["double('NaN')", "double('Infinity')", "1e200"])("a predictor of %s gives NaN, and no number", (x) => {
  for (const values of [`(1, ${x}, 1), (2, 2, 1), (4, 3, 1)`, `(1, 1, 1), (2, 2, 1), (4, ${x}, 1)`])
    expect(of(calls(["coefficients", "r2", "p_values"], "y, x"), values)).toEqual(["[NaN, NaN]", "NaN", "[NaN, NaN]"]);
});

describe("collinearity", () => {
  const EPOCH = 1_700_000_000_000;
  const table = (length, columns) =>
    Object.fromEntries(
      Object.entries(columns).map(([name, cell]) => [name, Float64Array.from({ length }, (_, row) => cell(row))]),
    );

  test("a polynomial of degree 10, as in NIST's Filip, is not collinear", () => {
    const t = table(82, { x: (row) => -8.8 + row * 0.07, y: (row) => 3 + 2 * (-8.8 + row * 0.07) });
    const powers = Array.from({ length: 10 }, (_, at) => `pow(x, ${at + 1})`);
    expect(first(`SELECT ols_coefficients(y, ${powers}) FROM t`, t)[0].slice(0, 3)).toEqual(close([3, 2, 0], 5));
  });

  test.each([10, 1000, 1e6])("nor are %i epoch milliseconds that span a second", (length) => {
    const offset = (row) => Math.floor((row * 1000) / length);
    const t = table(length, { x: (row) => EPOCH + offset(row), y: (row) => 3 * offset(row) });
    expect(first("SELECT ols_coefficients(y, x)[1] FROM t", t)).toEqual(close([3]));
  });

  test.each([5, 1000, 200_000])("start, end and their difference are, on %i rows", (length) => {
    for (const [span, duration] of [
      [1e3, 50],
      [1e10, 50],
      [1e10, 1e7],
    ]) {
      const t = table(length, {
        s: () => EPOCH + Math.floor(span * random()),
        d: () => Math.floor(duration * random()),
        y: random,
      });
      expect(first("SELECT ols_coefficients(y, s, s + d, d), ols_coefficients(y, d, s + d, s) FROM t", t)).toEqual([
        null,
        null,
      ]);
    }
  });

  test.each(["mixed", "sorted"])("so is a full set of dummies on 1M %s rows, but not one short of it", (order) => {
    const t = table(1e6, { k: (row) => Math.floor(4 * (order === "mixed" ? random() : row / 1e6)), w: random });
    for (const weight of ["", ", weight => w"]) {
      const query = `SELECT ols_r2(w, k = 0, k = 1, k = 2, k = 3${weight}), ols_coefficients(k, k = 1, k = 2, k = 3${weight}) FROM t`;
      expect(first(query, t)).toEqual([null, close([0, 1, 2, 3])]);
    }
  });

  test("so is a constant predictor, or one of zeros, in any group", () => {
    expect(
      of("ols_r2(y, x, 0.1), ols_r2(y, x, 0, intercept => false)", "(1, 1, 1), (2, 2, 1), (4, 3, 1), (4, 5, 1)"),
    ).toEqual([null, null]);
  });
});

describe.each(ENGINES)("as an ordinary aggregate, %s", (engine) => {
  const column = (query) => sql(query, { tables: { t: rows }, engine }).toColumns().fit;
  const byGroup = [0, 1, 2].map((g) => fitOf(rows.filter((row) => row.g === g)));

  test("by group, with FILTER, DISTINCT and ROLLUP", () => {
    expect(column(`SELECT ${FIT} AS fit FROM t GROUP BY ROLLUP(g) ORDER BY g`)).toEqual([fitOf(rows), ...byGroup]);
    expect(column(`SELECT ${FIT} FILTER (WHERE g = 1) AS fit FROM t`)).toEqual([byGroup[1]]);
    expect(column(`SELECT ${FIT.replace("(", "(DISTINCT ")} AS fit FROM t`)).toEqual([fitOf(rows)]);
  });

  test("over a sliding frame", () => {
    const fits = column(`SELECT ${FIT} OVER (ORDER BY id ROWS 29 PRECEDING) AS fit FROM t ORDER BY id`);
    expect(fits.slice(0, 2)).toEqual([null, null]);
    for (const end of [3, 30, 31, 47, 3000])
      expect(fits[end - 1]).toEqual(fitOf(rows.slice(Math.max(end - 30, 0), end)));
  });

  test("in saved states, between the library and a standalone module", () => {
    const query = `SELECT ${FIT} AS fit, regr_slope_p_value(y, b) FROM t GROUP BY g ORDER BY g`;
    const module = loadModule(compileModule(query, { schemas }).code);
    const state = compile(query, { schemas, engine }).createState();
    for (const [start, end] of [
      [0, 0],
      [0, 2],
      [2, 1000],
      [1000, 3000],
    ])
      state.merge(module.createState().update(rows.slice(start, end)).serialize());
    expect(state.result().toColumns().fit).toEqual(byGroup);
  });
});

test("the DataFrame takes the named arguments as an object", () => {
  const fits = createDataFrame(rows).agg(
    ols_coefficients("y", "a", col("b"), { weight: "w" }).alias("fit"),
    ols_lower("y", "a", { intercept: false, level: 0.5 }).alias("lower"),
  );
  const [lower] = first("SELECT ols_lower(y, a, intercept => false, level => 0.5) FROM t", rows);
  expect(fits.collect()).toEqual([{ fit: fitOf(rows), lower }]);
});

test("all the functions on the same arguments share one buffer", () => {
  const slots = (select) =>
    compile(`SELECT ${select} FROM t`, { schemas })
      .explain()
      .match(/slot \d+:/g).length;
  const args = "y, a, b, id, g, weight => w";
  expect(slots(`${calls(["coefficients", "r2", "count", ...INFERENCE], args)}, ols_lower(${args}, level => 0.5)`)).toBe(
    27,
  );
  expect(slots("regr_r2(y, a), regr_slope_stderr(y, a), regr_intercept_stderr(y, a), regr_slope_p_value(y, a)")).toBe(
    6,
  );
});

test("the errors and the p-value of regr_* are those of the fit", () => {
  const [errors, p, ...regr] = first(
    "SELECT ols_std_errors(y, w), ols_p_values(y, w)[1], regr_intercept_stderr(y, w), regr_slope_stderr(y, w), regr_slope_p_value(y, w) FROM t",
    rows,
  );
  expect(regr).toEqual(close([...errors, p], 12));
  const select = "regr_slope_stderr(y, x), regr_intercept_stderr(y, x), regr_slope_p_value(y, x)";
  expect(of(select, "(1, 1, 1), (3, 2, 1)")).toEqual([null, null, null]);
  expect(of(select, "(1, 1, 1), (3, 2, 1), (5, 3, 1)")).toEqual(["0.0", "0.0", "0.0"]);
});

test("takes as many predictors as the limit, and merges such fits", () => {
  const names = Array.from({ length: MAX_PREDICTORS }, (_, at) => `x${at}`);
  const part = () => Object.fromEntries(names.map((name) => [name, Float64Array.from({ length: 40 }, random)]));
  const y = names.map((name, at) => `${at} * ${name}`).join(" + ");
  const plan = compile(`SELECT ols_coefficients(7 + ${y}, ${names}) AS fit FROM t`, { tables: { t: part() } });
  const merged = plan.createState().update(part()).merge(plan.createState().update(part()));
  expect(merged.result().toRows()).toEqual([{ fit: close([7, ...names.keys()]) }]);
  expect(errorOf(`SELECT ols_r2(1, ${names.map(() => 1)}, 1)`).code).toBe("WRONG_NUM_ARGS");
});

test.each([
  ["ols_r2(1, weight => 1)", "WRONG_NUM_ARGS"],
  ["ols_r2(1, 2, level => 0.9)", "UNRECOGNIZED_PARAMETER_NAME"],
  ["ols_r2(1, 2, weight => 1, WEIGHT => 1)", "DUPLICATE_ROUTINE_PARAMETER_ASSIGNMENT"],
  ["ols_r2(1, weight => 1, 2)", "UNEXPECTED_POSITIONAL_ARGUMENT"],
  ["ols_r2(1, 2, intercept => id = 1)", "DATATYPE_MISMATCH"],
  ["ols_r2(1, 2, intercept => NULL)", "INVALID_PARAMETER_VALUE"],
  ["ols_lower(1, 2, level => 95)", "INVALID_PARAMETER_VALUE"],
  ["ols_r2(1, DATE '2024-01-01')", "DATATYPE_MISMATCH"],
  ["sum(x => 1)", "UNSUPPORTED_FEATURE"],
])("%s is %s", (call, code) => expect(errorOf(`SELECT ${call} FROM range(3)`).code).toBe(code));

test("a column is named after its call", () => {
  expect(sql("SELECT ols_count(id, id, weight => id) FROM range(3)").toRows()).toEqual([
    { "ols_count(id, id, weight => id)": 2 },
  ]);
  expect(cellOf("ols_count(1, 2, intercept => false)")).toBe("1");
});
