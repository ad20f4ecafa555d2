// Tests each condition as early as it can be tested: below projections, sorts, unions and joins, and below an
// aggregation or a window if it reads only their keys.
//
//   Filter a.x > 1 AND a.k = b.k        Join on a.k = b.k
//   Join                           →    ├ Filter a.x > 1, over Scan a
//   ├ Scan a                            └ Scan b
//   └ Scan b
//
// It would be wrong for `1 / a.x > 1`, which could then fail on a row that the join drops.

import { conjuncts } from "../expressions/build.js";
import type { Attribute, Expression, ExpressionOf } from "../expressions/expression.js";
import type { Rewrite } from "../expressions/traverse.js";
import { readsOnly, substitution } from "../expressions/traverse.js";
import { windowArguments } from "../expressions/window-call.js";
import type { LogicalPlan, Named } from "../plans/logical.js";
import { attributesOf, filtered, plan } from "../plans/logical.js";
import { idsOf, mapChildren, readsFedTable, transformDown } from "../plans/traverse.js";
import { hasOneForm, intoJoin, withoutRejectedPadding, withoutRepeats } from "./join-conditions.js";
import type { Rule } from "./rule.js";

type Conditions = readonly Expression[];

/** A larger condition stays above the projection, as writing columns out in it may multiply its size. */
const MAX_SUBSTITUTED_SIZE = 200;

const valuesOf = (columns: readonly Named[]): Rewrite =>
  substitution(columns.map(({ attribute, expression }) => [attribute, expression]));

/** Moves below the node the conditions for which `below` gives something. One that can fail overtakes no other. */
function passing(
  node: LogicalPlan,
  conditions: Conditions,
  below: (condition: Expression) => Expression | undefined,
): LogicalPlan {
  const moved: Expression[] = [];
  const stayed: Expression[] = [];
  for (const condition of conditions) {
    const rewritten = below(condition);
    if (rewritten && !(rewritten.fallible && stayed.length > 0)) moved.push(...conjuncts(rewritten));
    else stayed.push(condition);
  }
  return filtered(
    mapChildren(node, (child) => filtered(child, moved)),
    stayed,
  );
}

/** For a node that drops rows, or makes them of several: only conditions that cannot fail, and read only `values`. */
function passingOver(node: LogicalPlan, conditions: Conditions, values: readonly Named[]): LogicalPlan {
  const ids = idsOf(attributesOf(values));
  const rewrite = valuesOf(values);
  return passing(node, conditions, (condition) =>
    readsOnly(condition, ids) && !rewrite(condition).fallible ? rewrite(condition) : undefined,
  );
}

/** Keys whose equal values cannot be told apart, as 0.0 and -0.0 can. */
const exactKeys = (keys: readonly Named[]): Named[] => keys.filter(({ attribute }) => hasOneForm(attribute.type));

const asItself = (attribute: Attribute): Named => ({ attribute, expression: attribute });

function sink(conditions: Conditions, node: LogicalPlan): LogicalPlan {
  switch (node.kind) {
    case "filter":
      return sink(withoutRepeats([...conjuncts(node.condition), ...conditions]), node.children[0]);
    case "project": {
      const rewrite = valuesOf(node.columns);
      return passing(node, conditions, (own) =>
        rewrite(own).size > own.size + MAX_SUBSTITUTED_SIZE ? undefined : rewrite(own),
      );
    }
    case "sort":
      return passing(node, conditions, (condition) => condition);
    case "with":
      return plan(node, node.children[0], filtered(node.children[1], conditions));
    case "union":
      return mapChildren(node, (child, at) =>
        filtered(
          child,
          conditions.map(substitution(node.columns.map(({ attribute, inputs }) => [attribute, inputs[at]]))),
        ),
      );
    case "expand":
    case "generate":
      return passingOver(node, conditions, node.children[0].output.map(asItself));
    case "aggregate": {
      // A saved state holds every group, whatever the plan that opens it goes on to drop.
      const isClosed = node.keys.length === 0 || node.children[0].kind === "expand" || node.sets || readsFedTable(node);
      return isClosed ? filtered(node, conditions) : passingOver(node, conditions, exactKeys(node.keys));
    }
    case "window": {
      const { partitionBy } = windowArguments(node.columns[0].expression as ExpressionOf<"window">);
      return passingOver(
        node,
        conditions,
        exactKeys(partitionBy.filter((key) => key.kind === "attribute").map(asItself)),
      );
    }
    case "join": {
      const tightened = withoutRejectedPadding(node, conditions);
      return tightened ? sink(conditions, tightened) : intoJoin(node, conditions);
    }
    default:
      return filtered(node, conditions);
  }
}

export const PUSH_FILTERS: Rule<LogicalPlan> = {
  name: "filter pushdown",
  apply: (root) =>
    transformDown(root, (node) => (node.kind === "filter" || node.kind === "join" ? sink([], node) : node)),
};
