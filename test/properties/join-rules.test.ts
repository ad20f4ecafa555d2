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
  const count = caseCount(150, 1200);
  const tried = new Set();
  let answered = 0;
  for (const seed of seeds(count)) {
    const random = seeded(seed);
    const query = randomQuery(random);
    const eachTable = (make) => Object.fromEntries(Object.keys(SCHEMAS).map((name) => [name, make()]));
    const sizes = eachTable(() => oneOf(random, [8, 2 ** 11, 2 ** 20, 2 ** 20]));
    const options = { schemas: SCHEMAS, engine: oneOf(random, ENGINES) };
    const planWith = (settings) => compileWith(query, options, settings, sizes);
    const [plain, optimized] = [planWith({ optimize: false }), planWith({})];
    const rules = rulesThatChange(optimized).filter((name) => RULES.includes(name));
    const plans = [["no rule", optimized], ...rules.map((leftOutRule) => [leftOutRule, planWith({ leftOutRule })])];
    for (const rule of rules) tried.add(rule);

    for (let round = 0; round < 4; round++) {
      const tables = eachTable(() => randomRows(random));
      const original = outcome(plain, tables);
      if (original.rows?.length > 0) answered++;
      const outcomes = plans.map(([, plan]) => outcome(plan, tables));
      // A rule may remove an error, by dropping what no result needs. The plans that then answer must still agree.
      const expected = [original, ...outcomes].find(({ rows }) => rows);
      for (const [at, found] of outcomes.entries())
        if (original.rows || found.rows)
          expect(found, `seed ${seed}, leaving out ${plans[at][0]}: ${query}`).toEqual(expected);
    }
  }
  expect(tried).toEqual(new Set(RULES));
  expect(answered).toBeGreaterThan(count);
});
