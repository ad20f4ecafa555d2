// Shows what one rule does to a query's plan. `npx vitest run test/catalyst/optimizer -u` fills in a new snapshot.
import { compileRequest, parse } from "../../../src/api/compilation.js";
import { withRequest } from "../../../src/api/sql.js";
import { printLogical, printPhysical } from "../../../src/catalyst/plans/print.js";
import { withSizes } from "../../support/plans.js";

const SCHEMAS = {
  t: "g string, a int, b int, x double, y double",
  u: "g string, a int, z double",
  v: "b int, w double",
};
const SIZES = { t: 2 ** 20, u: 2 ** 12, v: 2 ** 6 };

/** The plan as the rules ahead of this one leave it, and as this one does, with the printer for such plans. */
export function plansAround(rule, query, schemas = SCHEMAS) {
  const traced = new Map();
  const tracer = (print) => (name, before, after) => {
    traced.set(name, { before, after, print });
  };
  const tracers = { logical: tracer(printLogical), physical: tracer(printPhysical) };
  withRequest(parse(query, {}), { schemas }, (request) => compileRequest(withSizes(request, SIZES), tracers));
  if (!traced.has(rule.name)) throw new Error(`The rule "${rule.name}" is not listed in rules.ts.`);
  return traced.get(rule.name);
}

/** The printed plan, then "becomes" and the plan after the rule, or else "stays". */
export function rewrite(rule, query, schemas = SCHEMAS) {
  const { before, after, print } = plansAround(rule, query, schemas);
  const [old, current] = [before, after].map((plan) => print(plan).join("\n"));
  return old === current ? `${old}\n-- stays --` : `${old}\n-- becomes --\n${current}`;
}
