// Joins against nested loops. The optimizer is told of other sizes than the tables have, so that few rows reach every plan.
import { expect, onTestFinished, test, vi } from "vitest";
import { defineAggregate, sql } from "../../src/index.js";
import { KeyNumbers } from "../../src/runtime/groups/key-numbers.js";
import * as indexes from "../../src/runtime/joins/code-index.js";
import { caseCount } from "../support/effort.js";
import { ENGINES } from "../support/engines.js";
import { INPUTS } from "../support/inputs.js";
import { compileWith } from "../support/plans.js";
import { oneOf, seeded, seeds } from "../support/random.js";
import { randomSides } from "./join-tables.js";
import { patch } from "./watch.js";

const BUILDING_A = { a: 2 ** 11, b: 2 ** 20 };
const BUILDING_B = { a: 2 ** 20, b: 2 ** 11 };

const NO_ROW = { id: null, s: null };
const pair = (a, b) => [a.id, a.s, b.id, b.s];
const pairs = (join) => (on) => `SELECT a.id, a.s, b.id, b.s FROM a ${join} b ON ${on}`;
const inner = (as, bs, on) => as.flatMap((a) => bs.filter((b) => on(a, b)).map((b) => pair(a, b)));
const loneLeft = (as, bs, on) => as.filter((a) => !bs.some((b) => on(a, b))).map((a) => pair(a, NO_ROW));
const loneRight = (as, bs, on) => bs.filter((b) => !as.some((a) => on(a, b))).map((b) => pair(NO_ROW, b));
const together =
  (...parts) =>
  (...args) =>
    parts.flatMap((part) => part(...args));

/** The loops for a query that looks at each row of a with its matches. `rowsFor` gives the rows that come of it. */
const byRow = (rowsFor) => (as, bs, on) =>
  as.flatMap((a) =>
    rowsFor(
      a,
      bs.filter((b) => on(a, b)),
    ),
  );

/** SQL's `IN`, with its three values. */
function isIn(value, rows) {
  if (value !== null && rows.some(({ v }) => v === value)) return true;
  return rows.some(({ v }) => v === null || value === null) ? null : false;
}

const TOO_MANY_ROWS = "SCALAR_SUBQUERY_TOO_MANY_ROWS";

function asOf(join, comparison, holds) {
  const sign = comparison.startsWith(">") ? -1 : 1;
  return [
    (on) => `SELECT a.id, b.v FROM a ${join} b MATCH_CONDITION (a.v ${comparison} b.v) ON ${on}`,
    byRow((a, matches) => {
      const values = matches.map(({ v }) => v).filter((v) => v !== null && a.v !== null && holds(a.v, v));
      const [nearest = null] = values.sort((x, y) => sign * (x - y));
      return nearest !== null || join.startsWith("LEFT") ? [[a.id, nearest]] : [];
    }),
  ];
}

/** The query for a condition, and the same as loops. */
const JOINS = {
  inner: [pairs("JOIN"), inner],
  left: [pairs("LEFT JOIN"), together(inner, loneLeft)],
  right: [pairs("RIGHT JOIN"), together(inner, loneRight)],
  full: [pairs("FULL JOIN"), together(inner, loneLeft, loneRight)],
  semi: [(on) => `SELECT id, s FROM a SEMI JOIN b ON ${on}`, byRow((a, bs) => (bs.length > 0 ? [[a.id, a.s]] : []))],
  anti: [(on) => `SELECT id, s FROM a ANTI JOIN b ON ${on}`, byRow((a, bs) => (bs.length > 0 ? [] : [[a.id, a.s]]))],
  "EXISTS as a value": [
    (on) => `SELECT id, s, EXISTS (SELECT 1 FROM b WHERE ${on}) FROM a`,
    byRow((a, bs) => [[a.id, a.s, bs.length > 0]]),
  ],
  "IN as a value": [
    (on) => `SELECT id, v IN (SELECT v FROM b WHERE ${on}) FROM a`,
    byRow((a, bs) => [[a.id, isIn(a.v, bs)]]),
  ],
  "NOT IN": [
    (on) => `SELECT id FROM a WHERE v NOT IN (SELECT v FROM b WHERE ${on})`,
    byRow((a, bs) => (isIn(a.v, bs) === false ? [[a.id]] : [])),
  ],
  "a subquery's count": [
    (on) => `SELECT id, (SELECT count(*) FROM b WHERE ${on}) FROM a`,
    byRow((a, bs) => [[a.id, bs.length]]),
  ],
  "a subquery's one row": [
    (on) => `SELECT id, (SELECT s FROM b WHERE ${on}) FROM a`,
    byRow((a, bs) => [bs.length > 1 ? TOO_MANY_ROWS : [a.id, bs[0]?.s ?? null]]),
  ],
  "ASOF >=": asOf("ASOF JOIN", ">=", (a, b) => a >= b),
  "ASOF <": asOf("ASOF JOIN", "<", (a, b) => a < b),
  "left ASOF >": asOf("LEFT ASOF JOIN", ">", (a, b) => a > b),
  "left ASOF <=": asOf("LEFT ASOF JOIN", "<=", (a, b) => a <= b),
};

const RESIDUALS = [
  ["true", () => true],
  ["true", () => true],
  ["true", () => true],
  ["a.v < b.v", (a, b) => a.v !== null && b.v !== null && a.v < b.v],
  ["(a.id + b.id) % 7 = 0", (a, b) => (a.id + b.id) % 7 === 0],
  ["a.v > 2 AND b.s <> 's1'", (a, b) => a.v > 2 && b.s !== null && b.s !== "s1"],
  ["(a.s = b.s OR b.v IS NULL)", (a, b) => (a.s !== null && a.s === b.s) || b.v === null],
];

function randomCondition(random, keyCount, residuals = RESIDUALS) {
  const operators = Array.from({ length: keyCount }, () => oneOf(random, ["=", "=", "=", "<=>"]));
  const [residual, passes] = oneOf(random, residuals);
  const isEqual = (a, b, at) => a.keys[at] === b.keys[at] && (a.keys[at] !== null || operators[at] === "<=>");
  return {
    text: [...operators.map((operator, at) => `a.k${at} ${operator} b.k${at}`), residual].join(" AND "),
    holds: (a, b) => operators.every((_, at) => isEqual(a, b, at)) && passes(a, b),
  };
}

const sorted = (rows) => rows.map((row) => row.map(String).join()).sort();

/** Runs the query on a random kind of input for each table. */
async function run(random, query, { a, b }, sizes, options = {}) {
  const schemas = { a: a.schema, b: b.schema };
  const plan = compileWith(query, { schemas, engine: oneOf(random, ENGINES), ...options }, {}, sizes);
  const inputOf = ({ rows, schema }) => oneOf(random, Object.values(INPUTS))(rows, schema);
  return { plan: plan.explain(), result: plan.runAsync({ a: await inputOf(a), b: await inputOf(b) }) };
}

async function check(random, seed, [queryFor, loops], sides, condition, sizes) {
  const query = queryFor(condition.text);
  const expected = loops(sides.a.rows, sides.b.rows, condition.holds);
  const { plan, result } = await run(random, query, sides, sizes);
  const found = await result.then(
    (own) => sorted(own.toText()),
    (error) => error.code ?? Promise.reject(error),
  );
  const context = `seed ${seed}: ${query}\n${sides.a.schema}\n${sides.b.schema}`;
  expect(found, context).toEqual(expected.includes(TOO_MANY_ROWS) ? TOO_MANY_ROWS : sorted(expected));
  return plan;
}

/** The kinds of code and of index that are used until the test ends. */
function watchLookUps() {
  const seen = new Set();
  const { codeIndex } = indexes;
  const spy = vi.spyOn(indexes, "codeIndex").mockImplementation((codes, range) => {
    const index = codeIndex(codes, range);
    seen.add(index.constructor.name === "HashedIndex" ? "hashed" : index.slotCount === range ? "direct" : "ranked");
    return index;
  });
  onTestFinished(() => spy.mockRestore());
  patch(
    KeyNumbers.prototype,
    "lookUp",
    (original) =>
      function (this: KeyNumbers, ...args) {
        seen.add("ordinal");
        return original.apply(this, args);
      },
  );
  return seen;
}

test.each(Object.keys(JOINS))("%s", async (name) => {
  const lookUps = watchLookUps();
  const builds = new Set();
  for (const seed of seeds(caseCount(60, 300))) {
    const random = seeded(seed * 100 + Object.keys(JOINS).indexOf(name));
    const keyCount = oneOf(random, [0, 1, 1, 1, 1, 1, 1, 2, 2, 3]);
    const [sides, condition] = [randomSides(random, keyCount), randomCondition(random, keyCount)];
    for (const sizes of [BUILDING_A, BUILDING_B]) {
      const plan = await check(random, seed, JOINS[name], sides, condition, sizes);
      for (const [, side] of plan.matchAll(/building (?:the )?(left|right)/g)) builds.add(side);
    }
  }
  expect([...lookUps].sort()).toEqual(["direct", "hashed", "ordinal", "ranked"]);
  expect([...builds].sort()).toEqual(name.includes("ASOF") ? ["right"] : ["left", "right"]);
});

test.each(Object.keys(JOINS))("%s, with more rows or pairs than a batch holds", async (name) => {
  const side = (length, keyOf) => ({
    schema: "id int, v int, s string, k0 int",
    rows: Array.from({ length }, (_, id) => ({ id, v: id % 11, s: `s${id % 5}`, k0: keyOf(id), keys: [keyOf(id)] })),
  });
  const skewed = (rest) => (id) => (id % 10 === 0 ? rest + id : 7);
  const cases = [
    { a: side(330, skewed(1000)), b: side(300, skewed(1200)) },
    { a: side(70_000, (id) => id % 66_000), b: side(5, (id) => id * 21_999) },
    { a: side(5, (id) => id * 21_999), b: side(70_000, (id) => id % 66_000) },
  ];
  for (const seed of seeds(caseCount(1, 8))) {
    const random = seeded(seed * 100 + Object.keys(JOINS).indexOf(name));
    for (const sides of cases) {
      const sizes = oneOf(random, [BUILDING_A, BUILDING_B]);
      await check(random, seed, JOINS[name], sides, randomCondition(random, 1), sizes);
    }
  }
});

test.each([BUILDING_A, BUILDING_B])("a semi join fails only on a pair before a row's first match, for %o", (sizes) => {
  const query = "SELECT v FROM a SEMI JOIN b ON a.v <= 6 div b.v";
  const plan = compileWith(query, { schemas: { a: "v int", b: "v int" } }, {}, sizes);
  const against = (...v) => plan.run({ a: { v: [6] }, b: { v } }).toText();
  expect(against(2, 1, 0)).toEqual([["6"]]);
  expect(() => against(2, 0, 1)).toThrow("DIVIDE_BY_ZERO");
});

const sumOfSquares = defineAggregate({
  name: "sum_of_squares",
  inputs: { x: "double" },
  buffer: { sum: 0 },
  update: ({ sum }, { x }) => ({ sum: sum + x * x }),
  merge: (left, right) => ({ sum: left.sum + right.sum }),
  evaluate: ({ sum }) => sum,
});
const spread = defineAggregate({ name: "spread", inputs: { x: "double" }, result: "max(x) - min(x)" });

const AGGREGATES = [
  "count(*), count(v), sum(v), min(s), max(v)",
  "avg(v), var_samp(v), regr_slope(v, id), regr_count(v, id)",
  "sum(v) FILTER (WHERE s = 's1'), bool_or(v > 6)",
  "ols_coefficients(v, id)[1], ols_std_errors(v, id)[0]",
  "spread(v)",
  "sum_of_squares(v)",
  "count(DISTINCT v), median(v)",
];

/** Merging rounds otherwise than updating. */
const closeTo = (cell) => (typeof cell === "number" ? expect.closeTo(cell, 6) : cell);

test("aggregates over a join are those of its pairs, whether or not they are taken first", async () => {
  const options = { aggregates: [sumOfSquares, spread] };
  const takenFirst = new Set();
  for (const seed of seeds(caseCount(200, 1000))) {
    const random = seeded(seed);
    const keyCount = oneOf(random, [1, 1, 2]);
    const sides = randomSides(random, keyCount, [0, 5, 30, 70, 70]);
    const { text, holds } = randomCondition(random, keyCount, RESIDUALS.slice(0, 4));
    const [aggregates, key] = [oneOf(random, AGGREGATES), oneOf(random, ["g", "g", "NULL"])];
    const select = (from) => `SELECT ${key}, ${aggregates} FROM ${from} GROUP BY ALL ORDER BY 1`;
    const t = byRow((a, bs) => bs.map((b) => ({ ...a, g: b.s })))(sides.a.rows, sides.b.rows, holds);
    const cells = (result) => result.toRows().map(Object.values);
    const expected = sql(select("t"), {
      tables: { t },
      schemas: { t: "id int, v int, s string, g string" },
      ...options,
    });

    const query = select(`a JOIN b ON ${text}`).replace(/^.*FROM/, (list) =>
      list.replaceAll(/\b(id|v|s)\b/g, "a.$1").replace(/\bg\b/, "b.s"),
    );
    const { plan, result } = await run(random, query, sides, BUILDING_B, options);
    expect(cells(await result), `seed ${seed}: ${query}`).toEqual(cells(expected).map((row) => row.map(closeTo)));
    if (plan.includes("MergeGroups")) takenFirst.add(aggregates);
  }
  expect(takenFirst).toEqual(new Set(AGGREGATES.slice(0, 5)));
});

test.each([BUILDING_A, BUILDING_B])("a bigint meets a double as a double, and needs no cast, for %o", (sizes) => {
  const big = 2n ** 53n;
  const tables = {
    a: { k: BigInt64Array.of(1n, 2n, big, big + 1n, big + 2n) },
    b: { k: Float64Array.of(2, 2.5, 2 ** 53) },
  };
  const schemas = { a: "k bigint", b: "k double" };
  const plan = compileWith("SELECT a.k FROM a JOIN b ON a.k = b.k", { schemas }, {}, sizes);
  expect(sorted(plan.run(tables).toText())).toEqual(sorted([2n, big, big + 1n].map((key) => [String(key)])));
  expect(plan.explain()).toMatch(/#0 in the keys of pipeline 1/);
});
