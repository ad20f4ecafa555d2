// Where the aggregates read only the large side of a join, and its keys are few, groups that side by the join's keys.
// The groups are joined in place of the rows, and then merged.
//
//   Aggregate sum(f.x) by d.name          MergeGroups by d.name
//   Join on f.k = d.k                →    Join on k = d.k
//   ├ Scan f                              ├ Aggregate sum(f.x) by f.k AS k, over Scan f
//   └ Scan d                              └ Scan d
//
// It would be wrong for `first(f.x)`, which the merge would take from the first group and not from the first row. So it
// would for `sum(1 / f.x)`, which could fail on a row that the join drops.

import { and, int, retype } from "../expressions/build.js";
import type { ExpressionOf } from "../expressions/expression.js";
import { collect, readsAny, readsOnly } from "../expressions/traverse.js";
import { joinKeys } from "../plans/join-keys.js";
import type { Attributes } from "../plans/joins.js";
import { otherSide, sideOf } from "../plans/joins.js";
import type { LogicalPlan, PlanOf } from "../plans/logical.js";
import { attributesOf, plan } from "../plans/logical.js";
import { freshAttributes, idsOf, mapChildren, readsFedTable, transformUp } from "../plans/traverse.js";
import { compare } from "../types/comparison.js";
import { Estimator } from "./estimate.js";
import { originsOf } from "./pass-keys.js";
import type { Rule } from "./rule.js";

/** With more keys than this, the groups leave the cache, and cost more than the look-ups that they save. */
const MOST_KEYS = 1 << 14;
const LEAST_ROWS_PER_KEY = 16;
/** Fewer rows do not repay a second aggregation. */
const LEAST_ROWS = 4096;

function canGoFirst({ aggregates, sets }: PlanOf<"aggregate">, streamed: ReadonlySet<number>): boolean {
  const roots = aggregates.map(({ expression }) => expression);
  const merges = ({ distinct, args, function: { slots } }: ExpressionOf<"aggregate">): boolean =>
    !distinct &&
    slots.length > 0 &&
    slots.every(({ ignoresOrder, update }) => ignoresOrder && !update.fallible) &&
    args.every((arg) => !arg.fallible && readsOnly(arg, streamed));
  return !sets && collect(roots, "aggregate").every(merges);
}

function aggregatedFirst(
  aggregate: PlanOf<"aggregate">,
  join: PlanOf<"join">,
  estimator: Estimator,
  attributes: Attributes,
): LogicalPlan {
  const side = otherSide(join.build);
  const large = sideOf(join, side);
  const ids = idsOf(large.output);
  const { keys, residual } = joinKeys(join);
  const rows = estimator.rows(large);
  const groups = Math.max(...keys.map((key) => estimator.domain(key[join.build])));
  const pays = keys.length > 0 && groups <= MOST_KEYS && rows >= Math.max(LEAST_ROWS_PER_KEY * groups, LEAST_ROWS);
  const readsLarge = [...residual, ...aggregate.keys.map(({ expression }) => expression)].some((own) =>
    readsAny(own, ids),
  );
  // Only keys that are passed to a scan keep the groups from following the large side's own keys.
  const arePassed = keys.every((key) => !key.isNullSafe && originsOf(large, key[side]).length > 0);
  if (!pays || readsLarge || !arePassed || !canGoFirst(aggregate, ids)) return aggregate;

  const firstKeys = keys.map((key) => ({ attribute: attributes.attribute("key", key[side]), expression: key[side] }));
  const handle = attributes.attribute("group", int(0));
  const first = plan({ kind: "aggregate", keys: firstKeys, aggregates: aggregate.aggregates, handle }, large);
  const equalities = keys.map((key, at) =>
    compare("=", retype(firstKeys[at].attribute, key.type), retype(key[join.build], key.type)),
  );
  const joined = mapChildren(
    {
      ...join,
      condition: and([...equalities, ...residual]),
      estimate: { build: estimator.rows(sideOf(join, join.build)), output: groups },
    },
    (child) => (child === large ? first : child),
  );
  return plan(
    { kind: "mergeGroups", keys: aggregate.keys, handle, results: attributesOf(aggregate.aggregates) },
    joined,
  );
}

export const AGGREGATE_FIRST: Rule<LogicalPlan> = {
  name: "aggregating first",
  apply(root) {
    const estimator = new Estimator(root);
    const attributes = freshAttributes(root);
    return transformUp(root, (node) => {
      const [join] = node.children;
      if (node.kind !== "aggregate" || join.kind !== "join" || join.type !== "inner" || join.nearest) return node;
      estimator.rows(sideOf(join, join.build));
      // A state is saved by the keys that the query names.
      return readsFedTable(node) ? node : aggregatedFirst(node, join, estimator, attributes);
    });
  },
};
