// Reading and cutting JavaScript, for the build for bundlers.
import { type AnyNode, parse } from "acorn";

const isNode = (value: unknown): value is AnyNode => typeof (value as AnyNode | null)?.type === "string";

/** Every node, each before its children. */
export function nodesOf(code: string): AnyNode[] {
  const nodes: AnyNode[] = [parse(code, { ecmaVersion: "latest", sourceType: "module" })];
  for (const node of nodes) for (const child of Object.values(node).flat()) if (isNode(child)) nodes.push(child);
  return nodes;
}

/** The name of a property or a class member, unless it is computed or private. */
export function keyOf(node: AnyNode): string | undefined {
  const key = node.type === "MemberExpression" ? node.property : "key" in node ? node.key : undefined;
  return key?.type === "Identifier" && !("computed" in node && node.computed) ? key.name : undefined;
}

/** The code without these nodes, and without the comma after each. */
export function without(code: string, nodes: readonly AnyNode[]): string {
  let [kept, from] = ["", 0];
  for (const { start, end } of nodes.toSorted((a, b) => a.start - b.start)) {
    if (start < from) continue;
    kept += code.slice(from, start);
    from = code[end] === "," ? end + 1 : end;
  }
  return kept + code.slice(from);
}
