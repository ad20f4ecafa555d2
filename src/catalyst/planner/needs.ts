// Which columns each node must give, so that a pipeline carries no others.
import type { Attribute } from "../expressions/expression.js";
import { collect } from "../expressions/traverse.js";
import type { LogicalPlan } from "../plans/logical.js";
import { expressionsOf, idsOf, nodesOf, renamesOf } from "../plans/traverse.js";

/** The columns that the nodes above a node read, in the order in which the result and then those nodes name them. */
export type Needs = readonly Attribute[];

/** Those of the wanted attributes that the node has, each once. */
export function offeredBy(node: LogicalPlan, wanted: readonly Attribute[]): Needs {
  const offered = idsOf(node.output);
  return [
    ...new Map(wanted.filter(({ id }) => offered.has(id)).map((attribute) => [attribute.id, attribute])).values(),
  ];
}

/** What the attributes are before the node renames them. */
export function beforeRenames(node: LogicalPlan, attributes: Needs): Needs {
  const sources = new Map(renamesOf(node).map(({ attribute, source }) => [attribute.id, source]));
  return attributes.map((attribute) => sources.get(attribute.id) ?? attribute);
}

export function needsWithin(root: LogicalPlan): (node: LogicalPlan) => Needs {
  const needs = new Map<LogicalPlan, Needs>();
  const readOfBuffers = new Map<number, Attribute[]>();
  const parents = new Map(nodesOf(root).flatMap((node) => node.children.map((child) => [child, node] as const)));

  /** A buffer's readers have all been met by the time its own rows are. */
  function wantedOf(child: LogicalPlan, parent: LogicalPlan): Needs {
    if (parent.kind === "with" && child === parent.children[0]) return readOfBuffers.get(parent.buffer) ?? [];
    const passed = beforeRenames(parent, needs.get(parent) as Needs);
    return [...passed, ...collect(expressionsOf(parent), "attribute")];
  }

  for (const node of nodesOf(root).reverse()) {
    const parent = parents.get(node);
    const own = parent ? offeredBy(node, wantedOf(node, parent)) : [];
    needs.set(node, own);
    if (node.kind === "buffered")
      readOfBuffers.set(node.buffer, [...(readOfBuffers.get(node.buffer) ?? []), ...beforeRenames(node, own)]);
  }
  return (node) => needs.get(node) as Needs;
}
