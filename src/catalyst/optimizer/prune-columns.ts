// Computes, and reads from a table, only the columns that lead to the result.
//
//   Project [a + 1 AS x, b * 2 AS y]        Project [a + 1 AS x]
//   Scan t [a, b]                      →    Scan t [a]
//
// An aggregation keeps its keys though nothing reads them, since they decide how many rows it gives.

import type { Attribute } from "../expressions/expression.js";
import type { LogicalPlan } from "../plans/logical.js";
import { attributesOf, plan } from "../plans/logical.js";
import { expressionsOf, idsRead, nodesOf, readsFedTable, renamesOf, transformUp } from "../plans/traverse.js";
import type { Rule } from "./rule.js";

/** The node without the columns that nothing reads. */
function prune(node: LogicalPlan, needed: ReadonlySet<number>): LogicalPlan {
  const isNeeded = ({ attribute }: { readonly attribute: Attribute }): boolean => needed.has(attribute.id);
  switch (node.kind) {
    case "scan":
      return { ...node, columns: node.columns.filter(isNeeded) };
    case "project":
    case "window":
      return { ...node, columns: node.columns.filter(isNeeded) };
    case "union":
      return { ...node, columns: node.columns.filter(isNeeded) };
    case "buffered":
      return { ...node, columns: node.columns.filter(isNeeded) };
    case "join":
      return { ...node, padded: node.padded.filter(isNeeded) };
    case "aggregate":
      return { ...node, aggregates: node.aggregates.filter(isNeeded) };
    default:
      return node;
  }
}

/** Whether it is the join of a subquery whose value nothing reads. Such a join gives each left row once. */
function isUnreadSubquery(node: LogicalPlan, needed: ReadonlySet<number>): boolean {
  if (node.kind !== "join" || (node.type !== "single" && node.type !== "mark")) return false;
  const added = node.mark ? [node.mark] : attributesOf(node.padded);
  return !added.some(({ id }) => needed.has(id)) && !readsFedTable(node.children[1]);
}

export const PRUNE_COLUMNS: Rule<LogicalPlan> = {
  name: "column pruning",
  apply(root) {
    // A column is read only above the node that makes it, so going down meets every use first.
    const needed = new Set<number>();
    for (const node of nodesOf(root).reverse()) {
      if (isUnreadSubquery(node, needed)) continue;
      const pruned = prune(node, needed);
      for (const id of idsRead([...expressionsOf(pruned), ...renamesOf(pruned).map(({ source }) => source)]))
        needed.add(id);
    }

    return transformUp(root, (node) => {
      if (isUnreadSubquery(node, needed)) return node.children[0];
      const pruned = prune(node, needed);
      const isIdle = (pruned.kind === "project" || pruned.kind === "window") && pruned.columns.length === 0;
      return isIdle ? node.children[0] : plan(pruned, ...node.children);
    });
  },
};
