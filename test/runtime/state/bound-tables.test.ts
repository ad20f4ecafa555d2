// A state of a query over several tables: one updates it, and the others are bound at the start.
import { describe, expect, test } from "vitest";
import { compile, compileModule, sql } from "../../../src/index.js";
import { thrownBy } from "../../support/engines.js";
import { loadModule } from "../../support/modules.js";

const schemas = { sales: "shop int, amount double", shops: "shop int, city string" };
const sales = [1, 2, 1, 3, null, 2].map((shop, at) => ({ shop, amount: 2 ** at }));
const shops = ["Oslo", "Rome", "Oslo"].map((city, at) => ({ shop: 2 ** at, city }));
const BY_CITY = "SELECT city, sum(amount) FROM sales JOIN shops USING (shop) GROUP BY city ORDER BY city";

describe.each([
  ["a plan", (query) => compile(query, { schemas })],
  ["a module", (query) => loadModule(compileModule(query, { schemas }).code)],
])("%s", (_, planOf) => {
  test.each([
    BY_CITY,
    "SELECT city, count(*), median(amount) FROM sales LEFT JOIN shops USING (shop) GROUP BY city ORDER BY city",
    "SELECT sum(amount) FROM sales WHERE shop NOT IN (SELECT shop FROM shops)",
    "SELECT sum(amount / (SELECT count(*) + 1 FROM shops)) FROM sales",
    "SELECT max(city), count(*) FROM sales ASOF JOIN shops MATCH_CONDITION (sales.shop >= shops.shop)",
    "SELECT n, city FROM (SELECT shop, count(*) AS n FROM sales GROUP BY shop) FULL JOIN shops USING (shop) ORDER BY ALL",
    "SELECT n, city FROM (SELECT shop, count(*) AS n FROM sales GROUP BY shop) JOIN shops USING (shop) ORDER BY ALL",
    "SELECT count(*) FROM sales JOIN shops a USING (shop) JOIN shops b USING (city)",
  ])("gives in parts what one run gives: %s", (query) => {
    const plan = planOf(query);
    const expected = (rows) => sql(query, { tables: { sales: rows, shops }, schemas }).toText();
    const [state, other] = [0, 1].map(() => plan.createState({ tables: { shops } }));
    expect(state.result().toText()).toEqual(expected([]));
    expect(state.update(sales.slice(0, 2)).result().toText()).toEqual(expected(sales.slice(0, 2)));
    other.update(sales.slice(2, 3)).update(sales.slice(3));
    expect(state.merge(other.serialize()).result().toText()).toEqual(expected(sales));
  });

  test("does not follow later changes to a bound table", () => {
    const own = { shop: Int32Array.of(1, 2), city: ["Oslo", "Rome"] };
    const state = planOf(BY_CITY).createState({ tables: { shops: own } });
    own.shop.fill(3);
    own.city.fill("Bern");
    expect(state.update(sales).result().toText().join(" ")).toBe("Oslo,5.0 Rome,34.0");
  });

  test.each([
    ["SELECT count(*) FROM sales RIGHT JOIN shops USING (shop)", "keeps a bound table's rows by whether they match"],
    ["SELECT count(*) FROM sales a JOIN sales b USING (shop) JOIN shops USING (shop)", "more than once"],
    ["SELECT count(*) FROM (SELECT shop FROM sales UNION ALL SELECT shop FROM shops)", "set operation"],
    ["SELECT count(*) FROM sales UNION ALL SELECT count(*) FROM shops", "set operation"],
    ["SELECT * FROM sales JOIN shops USING (shop)", "aggregates a table before"],
  ])("says why there is no state: %s", (query, reason) => {
    expect(thrownBy(() => planOf(query).createState({ tables: { shops } }))).toMatchObject({
      code: "UNSUPPORTED_FEATURE",
      reason: expect.stringContaining(reason),
    });
  });

  test("names a table that is not bound", () => {
    expect(thrownBy(() => planOf(BY_CITY).createState()).reason).toMatch(/'shops'.*createState\(\{ tables \}\)/);
  });

  test("refuses to have all tables bound", () => {
    expect(thrownBy(() => planOf(BY_CITY).createState({ tables: { sales, shops } })).reason).toMatch(/all are bound/);
  });

  test("a HAVING on a key does not change what a state holds", () => {
    const sizeOf = (having) => {
      const plan = planOf(`SELECT shop, sum(amount) FROM sales GROUP BY shop HAVING ${having}`);
      return plan.createState().update(sales).serialize().length;
    };
    expect(sizeOf("shop > 9")).toBe(sizeOf("shop < 9"));
  });
});

test("a plan is updated with whichever table is not bound, and such states do not mix", () => {
  const plan = compile(BY_CITY, { schemas });
  const state = plan.createState({ tables: { sales } }).update(shops);
  expect(state.result().toText().join(" ")).toBe("Oslo,5.0 Rome,34.0");
  expect(thrownBy(() => plan.createState({ tables: { shops } }).merge(state)).code).toBe("STATE_PLAN_MISMATCH");
});

test("a module opens the states of a plan that knew the tables' sizes", () => {
  const many = Array.from({ length: 2000 }, () => sales).flat();
  const plan = compile(BY_CITY, { schemas, tables: { sales: many, shops } });
  const bytes = plan.createState({ tables: { shops } }).update(many).serialize();
  const state = loadModule(compileModule(BY_CITY, { schemas }).code).createState({ tables: { shops } });
  expect(state.merge(bytes).result().toText().join(" ")).toBe("Oslo,10000.0 Rome,68000.0");
});

test("a module is updated only with its first table", () => {
  const { createState } = loadModule(compileModule(BY_CITY, { schemas }).code);
  expect(thrownBy(() => createState({ tables: { sales } })).reason).toContain("first table, 'sales'");
});

test("the side that ASOF searches cannot update a state", () => {
  const query = "SELECT count(*) FROM shops ASOF JOIN sales MATCH_CONDITION (shops.shop >= sales.shop)";
  expect(thrownBy(() => compile(query, { schemas }).createState({ tables: { shops } })).reason).toContain("ASOF");
});
