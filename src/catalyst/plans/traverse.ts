// The walks that every rule is written with.
import type { Attribute, Expression } from "../expressions/expression.js";
import type { Rewrite } from "../expressions/traverse.js";
import { collect } from "../expressions/traverse.js";
import type { PlanOf } from "./logical.js";
import { type LogicalPlan, plan } from "./logical.js";

export type PlanRewrite = (node: LogicalPlan) => LogicalPlan;

/** The node with each child mapped; the same node if no child changed. */
export function mapChildren(node: LogicalPlan, map: (child: LogicalPlan, at: number) => LogicalPlan): LogicalPlan {
  const children = node.children.map(map);
  return children.every((child, at) => child === node.children[at]) ? node : plan(node, ...children);
}

/** Every node, each after its children. A query may be a thousand operators deep, so this does not recurse. */
export function nodesOf(root: LogicalPlan): LogicalPlan[] {
  const nodes: LogicalPlan[] = [];
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    nodes.push(node);
    pending.push(...node.children);
  }
  return nodes.reverse();
}

/** Applies `rule` to each node, after its children. */
export function transformUp(root: LogicalPlan, rule: PlanRewrite): LogicalPlan {
  const done = new Map<LogicalPlan, LogicalPlan>();
  for (const node of nodesOf(root)) done.set(node, rule(mapChildren(node, (child) => done.get(child) as LogicalPlan)));
  return done.get(root) as LogicalPlan;
}

/** The node with each of its own expressions rewritten. */
export function mapExpressions(node: LogicalPlan, rewrite: Rewrite): LogicalPlan {
  const inside = <Holder extends { readonly expression: Expression }>(holder: Holder): Holder => ({
    ...holder,
    expression: rewrite(holder.expression),
  });
  switch (node.kind) {
    case "filter":
      return { ...node, condition: rewrite(node.condition) };
    case "project":
    case "window":
      return { ...node, columns: node.columns.map(inside) };
    case "expand":
      return { ...node, rows: node.rows.map((row) => row.map(rewrite)) };
    case "aggregate":
      return { ...node, keys: node.keys.map(inside), aggregates: node.aggregates.map(inside) };
    case "sort":
      return { ...node, keys: node.keys.map(inside) };
    case "topRows":
      return { ...node, partitionBy: node.partitionBy.map(rewrite), key: inside(node.key) };
    case "scan":
    case "values":
    case "range":
    case "limit":
    case "result":
      return node;
  }
}

/** All that the node reads of its children. */
export function expressionsOf(node: LogicalPlan): readonly Expression[] {
  if (node.kind === "result") return node.output;
  const expressions: Expression[] = [];
  mapExpressions(node, (expression) => {
    expressions.push(expression);
    return expression;
  });
  return expressions;
}

export const rewriteExpressions = (root: LogicalPlan, rewrite: Rewrite): LogicalPlan =>
  transformUp(root, (node) => mapExpressions(node, rewrite));

/** Each use of an attribute anywhere in the plan. */
export const attributesRead = (root: LogicalPlan): Attribute[] =>
  collect(nodesOf(root).flatMap(expressionsOf), "attribute");

export const idsOf = (attributes: readonly Attribute[]): Set<number> => new Set(attributes.map(({ id }) => id));

/** The ids of the attributes that the expressions read. */
export const idsRead = (expressions: readonly Expression[]): Set<number> => idsOf(collect(expressions, "attribute"));

export const scansIn = (root: LogicalPlan): PlanOf<"scan">[] => nodesOf(root).filter((node) => node.kind === "scan");
