// The quick way to remove a subquery's references to the outer query: its correlated conditions move up, until they can
// be those of a join. They pass an aggregation, a window or a limit only if they are equalities, which become its keys.
//
//   Aggregate [max(y)]              Aggregate by [b.k] [max(y)]     and the condition b.k = a.k
//   Filter b.k = a.k           →    Scan b
//   Scan b

import { and, conjuncts, TRUE } from "../expressions/build.js";
import type { Equality } from "../expressions/equality.js";
import { equalityFor, equalityOf } from "../expressions/equality.js";
import type { Expression } from "../expressions/expression.js";
import { foldNode } from "../expressions/fold.js";
import { bottomUp } from "../expressions/traverse.js";
import type { Attributes } from "../plans/joins.js";
import type { LogicalPlan, PlanOf } from "../plans/logical.js";
import { filtered, plan } from "../plans/logical.js";
import { expressionsOf } from "../plans/traverse.js";
import type { OuterReferences } from "./outer-references.js";
import type { Keyed } from "./per-key.js";
import { groupedByKeys, limitedByKeys, partitionedByKeys } from "./per-key.js";

/** A plan without outer references, and what its rows must meet to belong to an outer row. */
export interface Pulled {
  readonly plan: LogicalPlan;
  readonly conditions: readonly Expression[];
}

/** The inner operands of conditions that are all equalities, and a way to state those on other operands. */
export function asKeys({ plan, conditions }: Pulled, outer: OuterReferences) {
  const equalities: Equality[] = [];
  const onOuter: Expression[] = [];
  for (const condition of conditions) {
    if (outer.isAllOuter(condition)) {
      onOuter.push(condition);
      continue;
    }
    const equality = equalityOf(condition);
    if (!equality) return undefined;
    const [inner, other] = outer.isIn(equality.operands[0]) ? equality.operands.toReversed() : equality.operands;
    if (outer.isIn(inner) || !outer.isAllOuter(other)) return undefined;
    equalities.push({ ...equality, operands: [inner, other] });
  }
  // Without a key, no rows and one empty group could not be told apart.
  if (equalities.length === 0) equalities.push({ operands: [TRUE, TRUE], isNullSafe: false });
  const input: Keyed = { plan, keys: equalities.map(({ operands }) => operands[0]) };
  const conditionsOn = (keys: readonly Expression[]): Expression[] => [
    ...onOuter,
    ...equalities.map((equality, at) => equalityFor({ ...equality, operands: [keys[at], equality.operands[1]] })),
  ];
  return { input, conditionsOn };
}

/** A condition that can fail stays behind the correlated ones that it followed, so it moves with them. */
function split(condition: Expression, earlier: readonly Expression[], outer: OuterReferences) {
  const moved = [...earlier];
  const kept: Expression[] = [];
  for (const part of conjuncts(bottomUp(foldNode)(condition)))
    (outer.isIn(part) || (part.fallible && moved.length > 0) ? moved : kept).push(part);
  return { moved, kept };
}

function pullThroughJoin(attributes: Attributes, node: PlanOf<"join">, outer: OuterReferences): Pulled | undefined {
  const [left, right] = node.children.map((child) => pullUp(attributes, child, outer));
  if (!left || !right || (node.nearest && [node.nearest.left, node.nearest.right].some(outer.isIn))) return undefined;
  if (node.type === "inner" && !node.nearest) {
    const { moved, kept } = split(node.condition, [...left.conditions, ...right.conditions], outer);
    return { plan: plan({ ...node, condition: and(kept) }, left.plan, right.plan), conditions: moved };
  }
  if (node.type === "full" || right.conditions.length > 0 || outer.isIn(node.condition)) return undefined;
  return { plan: plan(node, left.plan, right.plan), conditions: left.conditions };
}

/** Undefined if some reference cannot be moved. */
export function pullUp(attributes: Attributes, node: LogicalPlan, outer: OuterReferences): Pulled | undefined {
  if (!outer.isUnder(node)) return { plan: node, conditions: [] };
  if (node.kind === "join") return pullThroughJoin(attributes, node, outer);
  const below = node.children.length === 1 ? pullUp(attributes, node.children[0], outer) : undefined;
  if (!below) return undefined;
  if (node.kind === "filter") {
    const { moved, kept } = split(node.condition, below.conditions, outer);
    return { plan: filtered(below.plan, kept), conditions: moved };
  }
  if (expressionsOf(node).some(outer.isIn)) return undefined;
  if (node.kind !== "aggregate" && node.kind !== "window" && node.kind !== "limit")
    return { plan: plan(node, below.plan), conditions: below.conditions };

  const keys = asKeys(below, outer);
  if (!keys || (node.kind === "aggregate" && node.keys.length === 0)) return undefined;
  let keyed: Keyed;
  if (node.kind === "aggregate") keyed = groupedByKeys(attributes, node, keys.input);
  else if (node.kind === "window") keyed = partitionedByKeys(node, keys.input);
  else keyed = limitedByKeys(attributes, node, keys.input);
  return { plan: keyed.plan, conditions: keys.conditionsOn(keyed.keys) };
}
