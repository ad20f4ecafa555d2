// The walks that every rule is written with.

import type { Attribute, Expression } from "../expressions/expression.js";
import { node as makeNode } from "../expressions/expression.js";
import type { Rewrite } from "../expressions/traverse.js";
import { collect } from "../expressions/traverse.js";
import type { Attributes, Renamed } from "./joins.js";
import type { Operator, PlanOf } from "./logical.js";
import { attributesOf, type LogicalPlan, plan } from "./logical.js";

export type PlanRewrite = (node: LogicalPlan) => LogicalPlan;

/** The node with each child mapped; the same node if no child changed. */
export function mapChildren(node: LogicalPlan, map: (child: LogicalPlan, at: number) => LogicalPlan): LogicalPlan {
  const children = node.children.map(map);
  return children.every((child, at) => child === node.children[at]) ? node : plan(node, ...children);
}

/** Every node, each after its children. A query may be a thousand operators deep, so this does not recurse. */
export function nodesOf(root: LogicalPlan, childrenOf = (node: LogicalPlan) => node.children): LogicalPlan[] {
  const nodes: LogicalPlan[] = [];
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    nodes.push(node);
    pending.push(...childrenOf(node));
  }
  return nodes.reverse();
}

/** Applies `rule` to each node, after its children. */
export function transformUp(root: LogicalPlan, rule: PlanRewrite): LogicalPlan {
  const done = new Map<LogicalPlan, LogicalPlan>();
  for (const node of nodesOf(root)) done.set(node, rule(mapChildren(node, (child) => done.get(child) as LogicalPlan)));
  return done.get(root) as LogicalPlan;
}

/** Applies `rule` to each node, and then to the children of what it gives. */
export function transformDown(root: LogicalPlan, rule: PlanRewrite): LogicalPlan {
  const applied = new Map<LogicalPlan, LogicalPlan>();
  const nodes = nodesOf(root, (node) => {
    applied.set(node, rule(node));
    return (applied.get(node) as LogicalPlan).children;
  });
  const done = new Map<LogicalPlan, LogicalPlan>();
  for (const node of nodes)
    done.set(
      node,
      mapChildren(applied.get(node) as LogicalPlan, (child) => done.get(child) as LogicalPlan),
    );
  return done.get(root) as LogicalPlan;
}

/** Makes attributes whose ids the plan does not have. */
export function freshAttributes(root: LogicalPlan): Attributes {
  let next = 0;
  for (const node of nodesOf(root)) {
    for (const { id } of node.output) next = Math.max(next, id + 1);
    if (node.kind === "with" || node.kind === "recursive") next = Math.max(next, node.buffer + 1);
  }
  return {
    attribute: (name, { type, nullable }) =>
      makeNode({ kind: "attribute", id: next++, name, type, nullable, args: [] }),
  };
}

/** The node with each of its own expressions rewritten. */
export function mapExpressions<Node extends Operator>(node: Node, rewrite: Rewrite): Node {
  return withExpressions(node, rewrite) as Node;
}

function withExpressions(node: Operator, rewrite: Rewrite): Operator {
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
    case "generate":
      return { ...node, values: rewrite(node.values) };
    case "mergeGroups":
      return { ...node, keys: node.keys.map(inside), handle: rewrite(node.handle) as Attribute };
    case "join": {
      const nearest = node.nearest && {
        ...node.nearest,
        left: rewrite(node.nearest.left),
        right: rewrite(node.nearest.right),
      };
      return { ...node, condition: rewrite(node.condition), nearest };
    }
    case "union":
    case "recursive":
      return { ...node, columns: node.columns.map((column) => ({ ...column, inputs: column.inputs.map(rewrite) })) };
    case "buffered":
    case "with":
    case "scan":
    case "values":
    case "range":
    case "limit":
    case "result":
      return node;
  }
}

/** The columns that the node only passes on under new identities. Each is read only if its new attribute is. */
export function renamesOf(node: Operator): readonly Renamed[] {
  if (node.kind === "join") return node.padded;
  return node.kind === "buffered" ? node.columns : [];
}

/** All that the node reads of its children, but for its `renamesOf`. */
export function expressionsOf(node: Operator): readonly Expression[] {
  if (node.kind === "result") return attributesOf(node.columns);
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
export function attributesRead(root: LogicalPlan): Attribute[] {
  const nodes = nodesOf(root);
  const read = collect(nodes.flatMap(expressionsOf), "attribute");
  const ids = idsOf(read);
  for (const { attribute, source } of nodes.reverse().flatMap(renamesOf)) {
    if (!ids.has(attribute.id) || ids.has(source.id)) continue;
    ids.add(source.id);
    read.push(source);
  }
  return read;
}

export const idsOf = (attributes: readonly Attribute[]): Set<number> => new Set(attributes.map(({ id }) => id));

/** The ids of the attributes that the expressions read. */
export const idsRead = (expressions: readonly Expression[]): Set<number> => idsOf(collect(expressions, "attribute"));

export const scansIn = (root: LogicalPlan): PlanOf<"scan">[] => nodesOf(root).filter((node) => node.kind === "scan");

export const readsFedTable = (root: LogicalPlan): boolean => scansIn(root).some(({ isFed }) => isFed);
