import type { AnyNode } from "acorn";
import { boundNames, childrenOf, hoistedNames, lexicalNames } from "./bindings.js";

const STANDARD_GLOBALS =
  /^(undefined|NaN|Infinity|Math|Number|String|Boolean|BigInt|Array|Object|Map|Set|Date|JSON|RegExp|Symbol|Intl|(Range|Type)?Error|isNaN|isFinite|parseInt|parseFloat|structuredClone|ArrayBuffer|DataView|(Big)?(Int|Uint|Float)\d\d?Array)$/;

function declaredBy(node: AnyNode): string[] {
  if ("params" in node) return [...boundNames(node.id), ...node.params.flatMap(boundNames)];
  if (node.type === "CatchClause") return boundNames(node.param);
  if (node.type === "ClassExpression") return boundNames(node.id);
  return childrenOf(node).flatMap(lexicalNames);
}

/** Whether the code means the same wherever it stands: it uses only its own names and standard globals. */
export function isSelfContained(node: AnyNode, outer: readonly string[] = []): boolean {
  if (node.type === "Identifier") return outer.includes(node.name) || STANDARD_GLOBALS.test(node.name);
  if (["ThisExpression", "Super", "MetaProperty", "ImportExpression"].includes(node.type)) return false;
  const declared = declaredBy(node);
  const names = declared.length > 0 ? [...outer, ...declared] : outer;
  const isNoReference = (child: AnyNode): boolean =>
    ("label" in node && child === node.label) ||
    (node.type === "MemberExpression" && !node.computed && child === node.property) ||
    ("key" in node && "computed" in node && !node.computed && child === node.key && child !== node.value);
  return childrenOf(node).every((child) => {
    const isBody = "params" in node && child === node.body;
    return isNoReference(child) || isSelfContained(child, isBody ? [...names, ...hoistedNames(child)] : names);
  });
}
