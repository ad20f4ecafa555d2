import { describe, expect, test } from "vitest";
import { portableAggregate, reviveAggregate } from "../../../src/api/define/portable.js";
import {
  call_function,
  checkAggregate,
  col,
  compile,
  compileModule,
  createDataFrame,
  defineAggregate,
  sql,
  sum,
} from "../../../src/index.js";
import { ENGINES, errorOf, rowsOf, thrownBy } from "../../support/engines.js";
import { loadModule } from "../../support/modules.js";

const named = { name: "f", inputs: { x: "double", w: "double" } };

/** Σxw + 1000 n, in each form. */
const FORMS = {
  functions: {
    buffer: { total: 0, n: 0 },
    update: (b, { x, w }) => ({ total: b.total + x * w, n: b.n + 1 }),
    merge: (a, b) => ({ total: a.total + b.total, n: a.n + b.n }),
    evaluate: (b) => (b.n === 0 ? null : b.total + 1000 * b.n),
  },
  slots: {
    slots: {
      total: {
        initial: null,
        update: "coalesce(total, 0) + x * w",
        merge: "coalesce(total + other.total, total, other.total)",
      },
      n: { type: "bigint", initial: 0, update: col("n").plus(1), merge: col("n").plus(col("other.n")) },
    },
    result: "total + 1000 * n",
  },
  composed: { result: sum(col("x").multiply(col("w"))).plus(call_function("regr_count", "x", 1).multiply(1000)) },
  imperative: {
    returns: "double",
    create: () => ({ products: [] }),
    update({ products }, { x, w }) {
      products.push(x * w);
    },
    merge: (a, b) => ({ products: [...a.products, ...b.products] }),
    evaluate({ products }) {
      let total = null;
      for (const product of products) total += product + 1000;
      return total;
    },
  },
};

const rows = Array.from({ length: 40 }, (_, i) => ({
  i,
  g: `g${i % 3}`,
  x: i % 7 === 0 ? null : i % 4,
  w: i % 5 === 0 ? null : i % 2,
}));
const tables = { t: rows };
const builtIn = (tail = "") => `sum(x * w + 1000) ${tail}`;

const moduleOf = (query, options) => loadModule(compileModule(query, options).code);

describe.each(Object.entries(FORMS))("%s", (_, form) => {
  const aggregate = defineAggregate({ ...named, ...form });
  const options = { tables, aggregates: [aggregate] };
  const GROUPED = "SELECT g, f(x, w), f(DISTINCT w, x), f(x, w) FILTER (WHERE i > 20) FROM t GROUP BY g ORDER BY g";

  test.each([
    ["", "FROM t"],
    ["", "FROM t WHERE false"],
    ["", "FROM t GROUP BY ROLLUP(g) ORDER BY g"],
    ["FILTER (WHERE i > 9)", "FROM t GROUP BY g ORDER BY g"],
    ["OVER (PARTITION BY g)", "FROM t ORDER BY i"],
    ["OVER (ORDER BY i)", "FROM t ORDER BY i"],
    [
      "FILTER (WHERE i > 3) OVER (PARTITION BY g ORDER BY i ROWS BETWEEN 2 PRECEDING AND 1 FOLLOWING)",
      "FROM t ORDER BY i",
    ],
  ])("agrees with built-ins: %s %s", (clause, rest) => {
    const expected = rowsOf(`SELECT ${builtIn(clause)} ${rest}`, options);
    const query = `SELECT F(x, w) ${clause} ${rest}`;
    expect(rowsOf(query, options)).toEqual(expected);
    expect(moduleOf(query, options).run(tables).toText()).toEqual(expected);
  });

  test("takes DISTINCT", () => {
    const expected = rowsOf(`SELECT ${builtIn()} FROM (SELECT DISTINCT x, w FROM t)`, options);
    expect(rowsOf("SELECT f(DISTINCT x, w) FROM t", options)).toEqual(expected);
  });

  test("merges across engines, modules and a revived copy", () => {
    const revived = reviveAggregate(structuredClone(portableAggregate(aggregate)));
    const plans = [
      ...ENGINES.map((engine) => compile(GROUPED, { ...options, engine })),
      moduleOf(GROUPED, options),
      compile(GROUPED, { tables, aggregates: [revived] }),
    ];
    const total = plans[0].createState();
    for (const [at, plan] of plans.entries())
      total.merge(
        plan
          .createState()
          .update(rows.slice(10 * at, 10 * at + 10))
          .serialize(),
      );
    expect(total.result().toText()).toEqual(rowsOf(GROUPED, options));
  });

  test("is explained, checked, composed and called from a frame", () => {
    expect(compile(GROUPED, options).explain()).toMatch(/f\(x#\d+, w#\d+\)/);
    checkAggregate(aggregate, { trials: 40 });
    const twice = defineAggregate({ ...named, name: "twice", result: "f(x, w) + f(w, x)", aggregates: [aggregate] });
    const aggregates = [reviveAggregate(structuredClone(portableAggregate(twice)))];
    expect(rowsOf("SELECT twice(x, w) / 2 FROM t", { tables, aggregates })).toEqual(
      rowsOf(`SELECT ${builtIn()} FROM t`, options),
    );
    const frame = createDataFrame(rows).agg(call_function(aggregate, "x", "w").alias("v"));
    expect(frame.collect()).toEqual(sql(`SELECT ${builtIn()} AS v FROM t`, options).toRows());
  });

  test("checks its arguments", () => {
    expect(errorOf("SELECT f(x) FROM t", options).code).toBe("WRONG_NUM_ARGS");
    expect(errorOf("SELECT f(x, true) FROM t", options).code).toBe("DATATYPE_MISMATCH");
  });
});

test.each([
  [FORMS.functions, { update: (b, { x }) => ({ total: b.total + x, n: b.n + 1 }) }],
  [FORMS.slots, { where: "x > 0" }],
  [FORMS.composed, { result: "sum(x)" }],
  [FORMS.imperative, { version: 2 }],
])("a state of a changed definition is refused: %#", (form, change) => {
  const [old, changed] = [form, { ...form, ...change }].map((one) =>
    compile("SELECT f(x, w) FROM t", { tables, aggregates: [defineAggregate({ ...named, ...one })] }).createState(),
  );
  expect(thrownBy(() => changed.merge(old.update(rows).serialize())).code).toBe("STATE_PLAN_MISMATCH");
});

test("a user's slots are shared with a built-in's", () => {
  const plan = compile("SELECT f(x, w), count(x, w) FROM t", {
    tables,
    aggregates: [defineAggregate({ ...named, ...FORMS.functions })],
  });
  expect(plan.compilation.physical.pipelines[0].breaker.main.slots).toHaveLength(2);
});

describe("formulas in SQL", () => {
  const mean = (block) =>
    defineAggregate({
      name: "f",
      inputs: { x: "double" },
      slots: {
        n: { initial: 0, update: "n + 1", merge: "n + other.n", block: "n + block_sum(1)" },
        m: {
          initial: 0,
          update: "m + (x - m) / (n + 1)",
          merge: "if(other.n = 0, m, m + (other.m - m) * other.n / (n + other.n))",
          block,
        },
      },
      blockWhen: "n >= 1024",
      result: "if(n = 0, NULL, m)",
    });

  test("a block form is used, and checked", () => {
    const good = mean("m + block_sum(x - m) / (n + block_sum(1))");
    const t = { x: Float64Array.from({ length: 5000 }, (_, at) => at) };
    expect(Number(rowsOf("SELECT f(x) FROM t", { tables: { t }, aggregates: [good] })[0][0])).toBeCloseTo(2499.5, 8);
    checkAggregate(good);
    expect(thrownBy(() => checkAggregate(mean("m + block_sum(x - m) / n"))).code).toBe("AGGREGATE_MERGE_MISMATCH");
    expect(thrownBy(() => mean("m + x")).reason).toContain("inside block_sum");
  });

  test("decimals stay exact, NULLs can be seen, and the query's mode applies", () => {
    const slots = { s: { type: "decimal(20,2)", initial: "0", update: "s + coalesce(x, 1)", merge: "s + other.s" } };
    const given = defineAggregate({ name: "f", inputs: { x: "decimal(9,2) | null" }, slots, result: "s + 0 / s" });
    const aggregates = [reviveAggregate(portableAggregate(given))];
    expect(Number(rowsOf("SELECT f(x) FROM VALUES (0.1), (0.2), (NULL) AS t(x)", { aggregates })[0][0])).toBe(1.3);
    expect(errorOf("SELECT f(0)", { aggregates }).code).toBe("DIVIDE_BY_ZERO");
    expect(rowsOf("SELECT f(0)", { aggregates, ansi: false })).toEqual([[null]]);
  });

  test.each([
    ["sum(DISTINCT x)", "DISTINCT"],
    ["sum(x) + w", "only inside"],
    ["1", "must call"],
    ["sum(x) OVER ()", "window"],
    ["sum(z)", "no column 'z'"],
  ])("refuses the result %s", (result, words) => {
    expect(thrownBy(() => defineAggregate({ ...named, result })).reason).toContain(words);
  });
});

describe("imperative aggregates", () => {
  const optionsWith = (change) => ({
    tables,
    aggregates: [defineAggregate({ ...named, ...FORMS.imperative, ...change })],
  });
  const QUERY = "SELECT f(x, w) FROM t";

  test.each([
    [{ update: () => JSON.parse("{") }, "FAILED_EXECUTE_UDF", "The update of 'f' threw"],
    [{ update: (state, { x }) => state.products.push(x) }, "FAILED_EXECUTE_UDF", "must return the state"],
    [{ update: async (state) => state }, "FAILED_EXECUTE_UDF", "promise"],
    [{ evaluate: () => "12" }, "FAILED_EXECUTE_UDF", "the string '12'"],
    [{ returns: "int", evaluate: () => 0.5 }, "FAILED_EXECUTE_UDF", "type int"],
    [{ create: () => new URL("about:blank") }, "STATE_NOT_SERIALIZABLE", "plain data"],
  ])("faults are coded errors: %#", (change, code, words) => {
    const error = errorOf(QUERY, optionsWith(change));
    expect([error.code, error.reason]).toEqual([code, expect.stringContaining(words)]);
  });

  test("values cross as JavaScript's own", () => {
    const inputs = { n: "bigint", d: "date", m: "decimal(5,2)" };
    const options = optionsWith({
      inputs,
      returns: "array<string>",
      create: () => [],
      update: (_, { n, d, m }) => [typeof n, d.toISOString(), m],
      evaluate: (state) => state,
    });
    expect(rowsOf("SELECT f(1, DATE '2024-02-01', 1.5)", options)).toEqual([
      ["[bigint, 2024-02-01T00:00:00.000Z, 1.50]"],
    ]);
  });

  test("careless functions cannot reach another state", () => {
    const shared = { products: [] };
    const options = optionsWith({
      create: () => shared,
      merge(a, b) {
        b.products.unshift(...a.products);
        return b;
      },
      evaluate: ({ products }) => products.splice(0).length,
    });
    const plan = compile(QUERY, options);
    const one = [{ x: 1, w: 1 }];
    const other = plan.createState().update(one);
    const merged = [plan.createState(), plan.createState().update(one)].map((state) => state.merge(other).update(one));
    const counts = [other, other, ...merged].map((state) => state.result().toText()[0][0]);
    expect(counts).toEqual(["1.0", "1.0", "2.0", "3.0"]);
  });

  test("functions that use something outside themselves run, but cannot leave the thread", () => {
    const outside = 7;
    const evaluators = [
      () => outside,
      () => ({ outside }).outside,
      (state) => {
        if (state) {
          const outside = 1;
          state.n = outside;
        }
        return [7][outside - 7];
      },
    ];
    for (const evaluate of evaluators) {
      const options = optionsWith({ evaluate });
      expect(rowsOf(QUERY, options)).toEqual([["7.0"]]);
      expect(portableAggregate(options.aggregates[0])).toBeUndefined();
      expect(thrownBy(() => compileModule(QUERY, options)).code).toBe("UNSUPPORTED_FEATURE");
    }
  });
});

describe("checkAggregate", () => {
  const checked = (change, options) => () =>
    checkAggregate(defineAggregate({ ...named, ...FORMS.functions, ...change }), options);

  test("shows a small example of a wrong merge", () => {
    const error = thrownBy(checked({ merge: (a, b) => ({ total: a.total + b.total, n: Math.max(a.n, b.n) }) }));
    expect(error.reason).toMatch(/For the parts \[.{0,120}one pass gives [\d.]+, but merging gives [\d.]+/);
  });

  test("finds a merge that fails only on empty parts", () => {
    const merge = (a, b) => ({ total: (a.total / a.n) * a.n + b.total, n: a.n + b.n });
    expect(thrownBy(checked({ merge })).reason).toContain("merging gives NaN");
  });

  test("draws from given rows", () => {
    const merge = (a, b) => ({ total: a.total + b.total + (b.total > 1e8), n: a.n + b.n });
    checked({ merge })();
    expect(thrownBy(checked({ merge }, { rows: [{ x: 2e8, w: 1 }], tolerance: 0 })).code).toBe(
      "AGGREGATE_MERGE_MISMATCH",
    );
  });
});
