import { integerSequence, momentSequence } from "../../../runtime/functions/sequence.js";
import { arrayType, isDatetime, isIntegral } from "../../../runtime/types.js";
import { call } from "../../expressions/build.js";
import type { Expression } from "../../expressions/expression.js";
import { typeMismatch, unify } from "../../types/coercion.js";
import { zoneOf } from "../../types/zones.js";
import type { CallSite, ScalarDeclaration } from "../declaration.js";

function ofIntegers(site: CallSite): Expression {
  const args = unify(site, site.args);
  const { type } = args[0];
  if (!isIntegral(type)) throw typeMismatch(site, "takes integers, or dates or timestamps with an interval.");
  return call("sequence", arrayType(type), args, { run: integerSequence, throws: true });
}

function ofMoments(site: CallSite): Expression {
  const [start, stop] = unify(site, site.args.slice(0, 2));
  const step: Expression | undefined = site.args[2];
  const { type } = start;
  if (!isDatetime(type) || (step && (step.kind !== "literal" || step.type.kind !== "interval")))
    throw typeMismatch(site, "steps through dates or timestamps by an interval, such as INTERVAL 1 DAY.");
  const amount = step?.kind === "literal" ? step.value : null;
  const unit = step?.type.kind === "interval" ? step.type.unit : "days";
  const constants = [amount, unit === "months", type.kind === "date", zoneOf(site, type)];
  return call("sequence", arrayType(type), [start, stop], { run: momentSequence, constants, throws: true });
}

export const SEQUENCE: ScalarDeclaration = {
  kind: "scalar",
  names: ["sequence"],
  arity: [2, 3],
  takesIntervals: true,
  doc: {
    syntax: "start, stop[, step]",
    summary: "The values from `start` to `stop`, both included. The step is 1, -1 or a day, unless it is given.",
    types: "integers, or dates or timestamps with an interval → array",
    example: ["sequence(1, 7, 3)", "[1, 4, 7]"],
  },
  bind: (site) =>
    (site.args.some(({ type }) => isDatetime(type) || type.kind === "interval") ? ofMoments : ofIntegers)(site),
};
