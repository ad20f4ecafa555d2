// Operators that work on all of their input, made to work on the rows of each key apart.

import { rowNumber } from "../analyzer/resolve-window.js";
import { int, isLiteral, isNotNull, literal, retype, TRUE, when } from "../expressions/build.js";
import type { Expression, ExpressionOf } from "../expressions/expression.js";
import { node as makeNode } from "../expressions/expression.js";
import { foldNode } from "../expressions/fold.js";
import { replacing } from "../expressions/replace.js";
import { bottomUp, topDown } from "../expressions/traverse.js";
import { windowArguments } from "../expressions/window-call.js";
import type { Attributes } from "../plans/joins.js";
import { aboveJoin, joinOf } from "../plans/joins.js";
import type { LogicalPlan, PlanOf } from "../plans/logical.js";
import { attributesOf, filtered, plan } from "../plans/logical.js";
import { compare } from "../types/comparison.js";

/** A plan, and what its keys are called in it. */
export interface Keyed {
  readonly plan: LogicalPlan;
  readonly keys: readonly Expression[];
}

/** The aggregate's value for no rows: its result, over the initial values of its slots. */
function valueForNoRows(aggregate: Expression): Expression {
  const initial = topDown((part) => {
    if (part.kind !== "aggregate") return undefined;
    const { slots, result } = part.function;
    return topDown((slot) =>
      slot.kind === "slot"
        ? literal(slots.find(({ name }) => name === slot.name)?.initial ?? null, slot.type)
        : undefined,
    )(result);
  });
  return bottomUp(foldNode)(initial(replacing(() => true)(aggregate)));
}

export function groupedByKeys(attributes: Attributes, node: PlanOf<"aggregate">, { plan: child, keys }: Keyed): Keyed {
  const added = keys.map((expression) => ({ attribute: attributes.attribute("key", expression), expression }));
  return { plan: plan({ ...node, keys: [...node.keys, ...added] }, child), keys: attributesOf(added) };
}

/**
 * An aggregation without GROUP BY has a row even for no input, and its counts are then 0. So the groups are joined to
 * `outer`, on the condition that `matching` makes of their keys, and a row without a group gets those values.
 */
export function joinedWithTotals(
  attributes: Attributes,
  outer: LogicalPlan,
  node: PlanOf<"aggregate">,
  input: Keyed,
  matching: (keys: readonly Expression[]) => Expression,
): LogicalPlan {
  const aggregates = node.aggregates.map((named) => ({
    ...named,
    attribute: attributes.attribute(named.attribute.name, named.attribute),
  }));
  const groups = groupedByKeys(attributes, { ...node, aggregates }, input);
  const found = attributes.attribute("found", TRUE);
  const right = plan({ kind: "project", columns: [{ attribute: found, expression: TRUE }] }, groups.plan);
  const join = joinOf(attributes, { type: "left", condition: matching(groups.keys) }, outer, right);
  const above = aboveJoin(join);
  const columns = node.aggregates.map(({ attribute, expression }, at) => {
    const value = above(aggregates[at].attribute);
    const otherwise = valueForNoRows(expression);
    if (isLiteral(otherwise, null)) return { attribute, expression: value };
    return { attribute, expression: when(isNotNull(above(found)), value, retype(otherwise, value.type)) };
  });
  return plan({ kind: "project", columns }, join);
}

export function partitionedByKeys(node: PlanOf<"window">, { plan: child, keys }: Keyed): Keyed {
  const columns = node.columns.map((column) => {
    const window = column.expression as ExpressionOf<"window">;
    const { inputs, filter, partitionBy, orderBy } = windowArguments(window);
    const call = { ...window.call, partitionCount: keys.length + partitionBy.length };
    return {
      ...column,
      expression: makeNode({ ...window, call }, [...inputs, filter, ...keys, ...partitionBy, ...orderBy]),
    };
  });
  return { plan: plan({ ...node, columns }, child), keys };
}

/** The first rows of each key, by their numbers in the order of the sort below, if there is one. */
export function limitedByKeys(attributes: Attributes, { offset, limit }: PlanOf<"limit">, input: Keyed): Keyed {
  const { plan: child, keys } = input;
  const order = child.kind === "sort" ? child.keys : [];
  const orderBy = order.map(({ expression }) => expression);
  const orderings = order.map(({ descending, nullsFirst }) => ({ descending, nullsFirst }));
  const expression = rowNumber(keys, orderBy, orderings);
  const attribute = attributes.attribute("row_number", expression);
  const bounds = [
    ...(offset > 0 ? [compare(">", attribute, int(offset))] : []),
    ...(offset + limit < 2 ** 31 ? [compare("<=", attribute, int(offset + limit))] : []),
  ];
  const numbered = plan(
    { kind: "window", columns: [{ attribute, expression }] },
    child.kind === "sort" ? child.children[0] : child,
  );
  return { plan: filtered(numbered, bounds), keys };
}
