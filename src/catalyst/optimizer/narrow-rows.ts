// Slots that differ only in the NULLs that they skip, such as the counts of two means, are one until a NULL comes. A
// group's row of slots is then narrower, so more groups stay in the cache.
//
//   Aggregate by [g]                         Aggregate by [g]
//     sum of x, n where x IS NOT NULL   →      sum of x, sum of y, and one n, until x or y is NULL
//     sum of y, n where y IS NOT NULL
//
// It would be wrong for a slot that holds an object, which its users would go on sharing after the NULL.

import type { Expression } from "../expressions/expression.js";
import { collect } from "../expressions/traverse.js";
import type { AggregatePlan, PhysicalPlan, StagePlan } from "../plans/physical.js";
import { mapBreakers } from "../plans/physical.js";
import type { Rule } from "./rule.js";
import { share } from "./share-buffers.js";

const testsColumn = ({ kind, args }: Expression): boolean => kind === "isNotNull" && args[0].kind === "column";

const stateCount = ({ slots }: StagePlan): number => slots.filter(({ slot }) => slot.type.kind === "object").length;

function narrow(step: AggregatePlan): AggregatePlan {
  const { main, keys } = step;
  if (keys.length === 0 || main.uses.length < 2) return step;
  const uses = main.uses.map((use) => ({ ...use, guard: use.guard.filter((test) => !testsColumn(test)) }));
  const stage = share({ ...main, uses });
  // When a NULL comes, a shared slot is copied to each of its users. An object cannot be, so none may be shared.
  if (stage.slots.length === main.slots.length || stateCount(stage) < stateCount(main)) return step;
  const tests = main.uses.flatMap(({ guard }) => guard.filter(testsColumn));
  return { ...step, narrow: { columns: collect(tests, "column").map(({ index }) => index), stage } };
}

export const NARROW_ROWS: Rule<PhysicalPlan> = {
  name: "narrow rows",
  apply: (plan) => mapBreakers(plan, (breaker) => (breaker.kind === "aggregate" ? narrow(breaker) : breaker)),
};
