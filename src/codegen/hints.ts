import type { Expression } from "../catalyst/expressions/expression.js";

const OPERATOR_WORDS: Readonly<Record<string, string>> = {
  "+": "sum",
  "-": "difference",
  "*": "product",
  "/": "quotient",
};

/** A name for the node's value, such as `nextN` for `n + 1`, or `deltaX` for `x - meanX`. */
export function hintOf(expression: Expression): string {
  if (expression.kind !== "call")
    return expression.kind === "attribute" || expression.kind === "slot"
      ? expression.name
      : expression.type.kind === "boolean"
        ? "holds"
        : "value";
  const { name, args, type } = expression;
  const [left, right] = args;
  if (args.length === 0) return name;
  const first = hintOf(left);
  if (name === "cast" || args.length === 1) return first;
  if (left.kind !== "slot" && right.kind === "literal" && Object.hasOwn(OPERATOR_WORDS, name)) return first;
  if (name === "+" && left.kind === "slot") return `next ${first}`;
  if (name === "-" && right.kind === "slot") return `delta ${first}`;
  if (name === "=" && right.kind === "literal" && right.value === 0)
    return `${left.kind === "slot" && left.isOther ? "other " : ""}${first} is zero`;
  if (first.startsWith("delta ") && !first.includes(" by ")) {
    if (name === "/") return first.replace("delta", "step");
    if (name === "-") return `new ${first}`;
    if (name === "*") return `${first} by ${hintOf(right)}`;
  }
  return Object.hasOwn(OPERATOR_WORDS, name)
    ? OPERATOR_WORDS[name]
    : type.kind === "boolean" && /^\W/.test(name)
      ? "holds"
      : name;
}
