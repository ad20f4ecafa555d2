import { transformSync } from "esbuild";
import fc from "fast-check";
import { minify_sync } from "terser";
import { describe, expect, test } from "vitest";
import { compile, defineAggregate } from "../../../src/index.js";
import { caseCount } from "../../support/effort.js";
import { ENGINES, rowsOf, thrownBy } from "../../support/engines.js";
import { BUFFER, called, INPUTS, ordinaryUpdates, programs, rowLists } from "./programs.js";

const RUNS = caseCount(30, 90);
const schemas = { t: "x double, y double, on boolean" };
const defined = (program) => defineAggregate({ name: "f", inputs: INPUTS, buffer: BUFFER, ...program });
const resultOf = (result) => result.toColumns().v[0];

test("random functions mean what JavaScript means", { timeout: 120_000 }, () => {
  const property = fc.property(programs, rowLists, rowLists, (program, first, second) => {
    const aggregates = [defined(program)];
    for (const engine of ENGINES) {
      const plan = compile("SELECT f(x, y, `on`) AS v FROM t", { schemas, aggregates, engine });
      const state = plan.createState().update(first);
      expect(resultOf(state.result())).toBe(called(program, [first]));
      expect(resultOf(state.merge(plan.createState().update(second)).result())).toBe(called(program, [first, second]));
      const grouped = compile("SELECT f(x, y, `on`) AS v FROM t GROUP BY x IS NULL AND x > 0 IS TRUE", {
        schemas,
        aggregates,
        engine,
      });
      if (first.length > 0) expect(resultOf(grouped.run({ t: first }))).toBe(called(program, [first]));
    }
  });
  fc.assert(property, { seed: 5, numRuns: RUNS, endOnFailure: true });
});

const MINIFIERS = {
  esbuild: (code) => transformSync(code, { minify: true }).code,
  terser: (code) => minify_sync(code, { ecma: 2020, compress: { passes: 2 } }).code,
};

const WRITTEN = [
  `{ inputs: { x: "double", w: "double" }, buffer: { sum: 0, weight: 0, seen: false, low: Infinity },
    update(buffer, { x: value, w: weight }) {
      if (weight <= 0 || Number.isNaN(value)) return buffer;
      const scaled = value * 2 * weight;
      let low = buffer.low;
      if (value < low) { low = value; }
      return { sum: buffer.sum + scaled, weight: buffer.weight + weight, seen: true, low };
    },
    merge: function (left, right) {
      if (!right.seen) return left;
      if (left.seen !== true) { return right; }
      const { sum, weight } = left;
      return { ...left, sum: sum + right.sum, weight: weight + right.weight, low: Math.min(left.low, right.low) };
    },
    evaluate: (b) => { if (b.weight === 0 || b.low === Infinity) return undefined; return b.sum / b.weight + b.low; } }`,
  `{ inputs: { x: "double", w: "double" }, buffer: { best: null, n: 0 }, constants: { limits: { low: 1 / 3 } },
    update: (b, row, { limits }) => {
      var n = b.n, step;
      if (row.x > limits.low) { if (row.w !== 0) { n += 1; n *= 1.5; } }
      if (row.w > 1) step = Math.abs(row.x); else if (row.w < -5) return b; else step = Math.abs(row.w);
      return { n, best: b.best === null || b.best === undefined ? step : Math.max(b.best, step) };
    },
    merge: (a, b) => ({ n: a.n + b.n, best: a.best !== null ? (b.best !== null ? Math.max(a.best, b.best) : a.best) : b.best }),
    evaluate: (b) => b.best && b.best + b.n }`,
];

describe.each(Object.entries(MINIFIERS))("after %s", (_, minify) => {
  const both = (text) =>
    [`keep(${text})`, minify(`keep(${text})`)].map((code) => {
      const kept = [];
      new Function("keep", code)((definition) => kept.push(definition));
      return kept[0];
    });

  test.each(WRITTEN)("a definition has the same answers and identity: %#", (text) => {
    const [plain, small] = both(text).map((definition) => defineAggregate({ name: "f", ...definition }));
    const tables = { t: [3, -1, 0.5, 8].map((x, w) => ({ x, w })) };
    const [expected, actual] = [plain, small].map((one) =>
      rowsOf("SELECT f(x, w) FROM t", { tables, aggregates: [one] }),
    );
    expect(expected[0][0]).not.toBeNull();
    expect(actual).toEqual(expected);
    expect(small.declaration.identity).toBe(plain.declaration.identity);
  });

  test("random definitions have the same identity", { timeout: 120_000 }, () => {
    const property = fc.property(ordinaryUpdates, (update) => {
      const [plain, small] = both(`{ update: ${update}, merge: (a) => a, evaluate: (b) => b.p }`).map(defined);
      expect(small.declaration.identity).toBe(plain.declaration.identity);
    });
    fc.assert(property, { seed: 7, numRuns: Math.ceil(RUNS / 3), endOnFailure: true });
  });

  test("random definitions have the same answers", { timeout: 120_000 }, () => {
    const property = fc.property(programs, rowLists, (program, rows) => {
      const [, small] = both(`{ ${Object.entries(program).map(([role, text]) => `${role}: ${text}`)} }`);
      const plan = compile("SELECT f(x, y, `on`) AS v FROM t", { schemas, aggregates: [defined(small)] });
      expect(resultOf(plan.run({ t: rows }))).toBe(called(small, [rows]));
    });
    fc.assert(property, { seed: 6, numRuns: Math.ceil(RUNS / 3), endOnFailure: true });
  });
});

const SUM = {
  name: "f",
  inputs: { x: "double" },
  buffer: { s: 0 },
  update: "(b, { x }) => ({ s: b.s + x })",
  merge: "(a, b) => ({ s: a.s + b.s })",
  evaluate: "(b) => b.s",
};

test("the identity follows the state's meaning, and is fixed", () => {
  const identity = (change) => defineAggregate({ ...SUM, ...change }).declaration.identity;
  const scaled = (k) => ({ constants: { k }, update: "(b, { x }, { k }) => ({ s: b.s + x * k })" });
  const changes = [
    {},
    { buffer: { s: -0 } },
    { inputs: { x: "int" } },
    { update: "(b, { x }) => ({ s: b.s - x })" },
    { update: "(b, { x }) => ({ s: x - b.s })" },
    { update: "(b, { x }) => (x > 0 ? { s: b.s + x } : b)" },
    { update: "(b, { x }) => (x < 0 ? { s: b.s + x } : b)" },
    { update: "(b, { x }) => (x <= 0 ? b : { s: b.s + x })" },
    { merge: "(a, b) => a" },
    { merge: "(a, b) => b" },
    scaled(2),
    scaled(3),
  ];
  expect(new Set(changes.map(identity)).size).toBe(changes.length);
  expect(identity({ evaluate: "(b) => -b.s" })).toBe(identity({}));
  expect(identity({})).toMatchInlineSnapshot(`"buffer 6c7ddb6aad9d0f2e"`);
});

test("strings compare and convert as in JavaScript", () => {
  const least = defineAggregate({
    name: "f",
    inputs: { s: "string" },
    buffer: { least: null },
    // biome-ignore lint/suspicious/noDoubleEquals: the conversion is what is tested
    update: (b, { s }) => ({ least: s && s != 0 && (b.least === null || s < b.least) ? s : b.least }),
    merge: (a, b) => ({ least: a.least === null || (b.least !== null && b.least < a.least) ? b.least : a.least }),
    evaluate: (b) => b.least ?? "none",
  });
  const query = "SELECT f(s), f(s) FILTER (WHERE false) FROM VALUES ('b'), (''), ('0.0'), ('9'), ('10') AS t(s)";
  expect(rowsOf(query, { aggregates: [least] })).toEqual([["10", "none"]]);
});

test("a weighted mean compiles to plain operators", () => {
  const update = "(b, { x, w }) => ({ s: b.s + x * w })";
  const aggregates = [defineAggregate({ ...SUM, inputs: { x: "double", w: "double" }, update })];
  const plan = compile("SELECT f(x, y) FROM t", { schemas, aggregates });
  plan.run({ t: { x: Float64Array.of(1), y: Float64Array.of(2) } });
  expect(plan.source).toMatch(/const y = yValues\[row\];\s+s = s \+ x \* y;\s+}/);
});

test.each([
  ["(b, { x }) => ({ s: b.s + x * scale })", "scale", "constants"],
  ["(b, { x }) => { for (;;) {} }", "for (;;) {}", "imperative"],
  ["(b, { x }) => { b.s += x; return b; }", "b.s", "Return a new one"],
  ["(b, { x }) => ({ s: helper(x) })", "helper", "imperative"],
  ["(b) => ({ s: Math.random() })", "Math.random", "pure"],
  ["(b, { y }) => b", "y", "'x'"],
  ["(b) => ({ s: b.sum })", "sum", "'s'"],
  ["(b, { x }) => ({ s: x > 0 && x })", "{ s: x > 0 && x }", "number or boolean"],
  ["(b, { x }) => { if (x) return b; }", "{ if (x) return b; }", "always return"],
  ["(b, { x }) => ({ s: x, t: x })", "{ s: x, t: x }", "buffer's keys"],
  ["(b, { x }) => ({ s: x + 'a' })", "x + 'a'", "join strings"],
  ["(b, { x }) => ({ s: b + x })", "b", "object"],
  ["(b, { x }) => ({ s: typeof x })", "typeof x", "typeof"],
  ["(b, { x }) => ({ get s() { return x; } })", "() { return x; }", "function"],
  ["(b, { x }) => ({ s: this.k })", "this", "this"],
  ["(Math, { x }) => ({ s: Math.abs(x) })", "Math.abs", "pure"],
  ["(b) => { const s = t; const t = 1; return { s }; }", "t", "too early"],
  ["(b) => { const s = 1; s = 2; return { s }; }", "s", "let"],
  ["async (b) => b", "b", "async"],
  ["(b) => ({ s: * })", "*", "Unexpected token"],
  ["(b) => b); evil(", ")", "cannot be read"],
])("refuses %s", (update, fragment, words) => {
  const error = thrownBy(() => defineAggregate({ ...SUM, update }));
  expect(error.code).toBe("INVALID_AGGREGATE_DEFINITION");
  expect(error.reason).toContain(words);
  if (!update.includes("evil")) expect(error.fragment).toBe(fragment);
  expect(error.message).toContain("^");
});

test.each([
  [{ name: "a b" }, "name"],
  [{ inputs: { x: "bigint" } }, "double"],
  [{ inputs: { x: "real number" } }, "number"],
  [{ buffer: { s: [] } }, "create"],
  [{ merge: undefined }, "merge must be"],
  [{ merge: Math.max }, "no source"],
  [{ evaluate: "(b) => b" }, "object"],
  [{ constants: { f: () => 1 } }, "constants"],
  [{ finish: 1 }, "finish"],
  [{ update: `(b, { x }) => { ${"x = x * x;".repeat(40)} return { s: x }; }` }, "operations"],
  [{ update: `(b, { x }) => ({ s: ${"x + ".repeat(2000)} x })` }, "levels"],
])("refuses a bad definition: %#", (change, words) => {
  expect(thrownBy(() => defineAggregate({ ...SUM, ...change })).message).toContain(words);
});
