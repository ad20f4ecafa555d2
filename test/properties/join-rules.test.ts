import { expect, test } from "vitest";
import { compileRequest } from "../../src/api/compilation.js";
import { printLogical } from "../../src/catalyst/plans/print.js";
import { SinterError } from "../../src/index.js";
import { caseCount } from "../support/effort.js";
import { ENGINES } from "../support/engines.js";
import { compileWith } from "../support/plans.js";
import { oneOf, seeded, seeds } from "../support/random.js";
import { randomQuery, randomRows, SCHEMAS } from "./join-queries.js";

const RULES = ["filter pushdown", "join order", "build sides", "aggregating first", "passed keys"];

function outcome(plan, tables) {
  try {
    return { rows: plan.run(tables).toText().map(String).sort() };
  } catch (error) {
    if (!(error instanceof SinterError)) throw error;
    return { error: error.code };
  }
}

function rulesThatChange({ compilation }) {
  const names = [];
  const logical = (name, before, after) => {
    if (String(printLogical(before)) !== String(printLogical(after))) names.push(name);
  };
  compileRequest(compilation, { logical });
  return names;
}

test("over several tables, no rule changes an answer or adds an error", () => {
  const count = caseCount(150, 3000);
  const tried = new Set();
  let answered = 0;
  for (const seed of seeds(count)) {
    const random = seeded(seed);
    const query = randomQuery(random);
    const eachTable = (make) => Object.fromEntries(Object.keys(SCHEMAS).map((name) => [name, make()]));
    const sizes = eachTable(() => oneOf(random, [8, 2 ** 11, 2 ** 20, 2 ** 20]));
    const options = { schemas: SCHEMAS, engine: oneOf(random, ENGINES) };
    const optimized = compileWith(query, options, {}, sizes);
    const rules = rulesThatChange(optimized).filter((name) => RULES.includes(name));
    const others = [{ optimize: false }, ...rules.map((leftOutRule) => ({ leftOutRule }))].map((settings) => ({
      settings,
      plan: compileWith(query, { ...options, engine: "interpreted" }, settings, sizes),
    }));
    for (const rule of rules) tried.add(rule);

    for (let round = 0; round < 4; round++) {
      const tables = eachTable(() => randomRows(random));
      const found = outcome(optimized, tables);
      if (found.rows?.length > 0) answered++;
      for (const { settings, plan } of others) {
        const expected = outcome(plan, tables);
        // A rule may remove an error, by dropping what no result needs.
        if (expected.rows) expect(found, `seed ${seed}, ${JSON.stringify(settings)}: ${query}`).toEqual(expected);
      }
    }
  }
  expect(tried).toEqual(new Set(RULES));
  expect(answered).toBeGreaterThan(count);
});
