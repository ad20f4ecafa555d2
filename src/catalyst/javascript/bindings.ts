// The names that JavaScript's declarations bind.
import type { AnyNode, Pattern } from "acorn";

export const childrenOf = (node: AnyNode): AnyNode[] =>
  Object.values(node)
    .flat()
    .filter((child): child is AnyNode => typeof child?.type === "string");

const isFunction = ({ type }: AnyNode): boolean => type.includes("Function");

export function boundNames(pattern: Pattern | null | undefined): string[] {
  switch (pattern?.type) {
    case "Identifier":
      return [pattern.name];
    case "ObjectPattern":
      return pattern.properties.flatMap((part) => boundNames(part.type === "Property" ? part.value : part));
    case "ArrayPattern":
      return pattern.elements.flatMap(boundNames);
    case "RestElement":
      return boundNames(pattern.argument);
    case "AssignmentPattern":
      return boundNames(pattern.left);
    default:
      return [];
  }
}

/** What one statement declares for the block that it stands in. */
export function lexicalNames(node: AnyNode): string[] {
  if (node.type === "FunctionDeclaration" || node.type === "ClassDeclaration") return boundNames(node.id);
  if (node.type === "SwitchCase") return node.consequent.flatMap(lexicalNames);
  return node.type === "VariableDeclaration" && node.kind !== "var"
    ? node.declarations.flatMap(({ id }) => boundNames(id))
    : [];
}

/** What `var` declares anywhere in a function's body. */
export function hoistedNames(node: AnyNode): string[] {
  if (node.type === "VariableDeclaration")
    return node.kind === "var" ? node.declarations.flatMap(({ id }) => boundNames(id)) : [];
  return isFunction(node) || node.type.endsWith("Expression") ? [] : childrenOf(node).flatMap(hoistedNames);
}
