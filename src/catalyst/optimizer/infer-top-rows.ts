// Where only the first rows of an order are kept, by LIMIT or by a filter on a rank, drops the rest before sorting.
//
//   Limit 3                 Limit 3
//   Sort [x DESC]      →    Sort [x DESC]
//                           TopRows 3 by x DESC
//
// It would be wrong under a window that also has a function such as `lead` or `count`, which sees the dropped rows.

import { isIntegral, isReference } from "../../runtime/types.js";
import { conjuncts } from "../expressions/build.js";
import type { Expression, ExpressionOf } from "../expressions/expression.js";
import { windowArguments } from "../expressions/window-call.js";
import type { LogicalPlan, Named, OperatorOf, PlanOf } from "../plans/logical.js";
import { plan } from "../plans/logical.js";
import { mapChildren, transformUp } from "../plans/traverse.js";
import type { Rule } from "./rule.js";

/** The breaker keeps the best `limit` keys of each partition in memory, so a larger limit is left to the sort. */
const MAX_PARTITION_LIMIT = 100;
const MAX_LIMIT = 100_000;

/** Puts `topRows` under the node, if it can work on the key. */
function withTopRows(node: LogicalPlan, top: OperatorOf<"topRows">): LogicalPlan {
  if (top.limit <= 0 || isReference(top.key.expression.type)) return node;
  return mapChildren(node, (child) => plan(top, child));
}

function underLimit(node: PlanOf<"limit">): LogicalPlan {
  const [sort] = node.children;
  const limit = node.offset + node.limit;
  if (sort.kind !== "sort" || limit > MAX_LIMIT) return node;
  return plan(node, withTopRows(sort, { kind: "topRows", partitionBy: [], key: sort.keys[0], limit }));
}

/** For conditions such as `n <= 3`: the greatest value that passes, by the id of the column. */
function upperBounds(condition: Expression): Map<number, number> {
  const bounds = new Map<number, number>();
  for (const part of conjuncts(condition)) {
    if (part.kind !== "call" || !("operator" in part.operation) || part.args.length !== 2) continue;
    const [column, bound] = part.args;
    if (column.kind !== "attribute" || bound.kind !== "literal" || !isIntegral(bound.type)) continue;
    if (["<", "<=", "==="].includes(part.operation.operator)) bounds.set(column.id, Number(bound.value));
  }
  return bounds;
}

const isRank = ({ expression }: Named): boolean =>
  expression.kind === "window" && "isRank" in expression.call.function && expression.call.function.isRank === true;

/** Follows a filter's bounds down to a window, through other filters and through projections that rename a rank. */
function underFilter(node: LogicalPlan, bounds: Map<number, number>): LogicalPlan {
  if (bounds.size === 0) return node;
  if (node.kind === "filter" || node.kind === "project") {
    for (const { attribute, expression } of node.kind === "project" ? node.columns : []) {
      const bound = bounds.get(attribute.id);
      if (bound !== undefined && expression.kind === "attribute") bounds.set(expression.id, bound);
    }
    return mapChildren(node, (child) => underFilter(child, bounds));
  }
  if (node.kind !== "window" || !node.columns.every(isRank) || node.children[0].kind === "topRows") return node;
  const limit = Math.min(...node.columns.map(({ attribute }) => bounds.get(attribute.id) ?? Infinity));
  if (limit > MAX_PARTITION_LIMIT) return node;
  const first = node.columns[0].expression as ExpressionOf<"window">;
  const { partitionBy, orderBy } = windowArguments(first);
  if (orderBy.length === 0) return node;
  const key = { ...first.call.orderings[0], expression: orderBy[0] };
  return withTopRows(node, { kind: "topRows", partitionBy, key, limit });
}

export const INFER_TOP_ROWS: Rule<LogicalPlan> = {
  name: "top rows",
  apply: (root) =>
    transformUp(root, (node) => {
      if (node.kind === "limit") return underLimit(node);
      return node.kind === "filter" ? underFilter(node, upperBounds(node.condition)) : node;
    }),
};
