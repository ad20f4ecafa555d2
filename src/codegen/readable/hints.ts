// Names for the values of generated code, made from the slots and columns that they come from.
import type { Expression, ExpressionOf } from "../../catalyst/expressions/expression.js";

const OPERATOR_WORDS: ReadonlyMap<string, string> = new Map([
  ["+", "plus"],
  ["-", "minus"],
  ["*", "times"],
  ["/", "over"],
  ["%", "modulo"],
  ["=", "equals"],
  ["!=", "differs from"],
  ["<", "is below"],
  ["<=", "is at most"],
  [">", "is above"],
  [">=", "is at least"],
]);

/** A name of two parts that is longer than this is cut to its first. */
const MAX_LETTERS = 28;

/** Shared nodes can make a tree exponentially large, so a name looks only this far down. */
const MAX_DEPTH = 6;

function joined(first: string, word: string, second: string): string {
  const whole = `${first} ${word} ${second}`;
  return whole.length <= MAX_LETTERS ? whole : `${first.split(" ").slice(0, 2).join(" ")} term`;
}

function callHint({ name, args, type }: ExpressionOf<"call">, depth: number): string {
  const [left, right] = args;
  if (!left) return name;
  const first = hintAt(left, depth + 1);
  const word = OPERATOR_WORDS.get(name);
  if (!right) return name === "cast" || !/^[a-z]/i.test(name) ? first : `${name} ${first}`;
  if (!word) return /^[a-z]/i.test(name) ? joined(name, "of", first) : first;
  const second = hintAt(right, depth + 1);
  if (name === "=" && right.kind === "literal" && right.value === 0) return `${first} is zero`;
  // The words of a running mean: delta = x - mean, step = delta / n, and the new delta is delta - step.
  if (name === "+" && left.kind === "slot") return `next ${first}`;
  if (name === "-" && right.kind === "slot") return `delta ${first.replace(/^other /, "")}`;
  const isDelta = first.startsWith("delta ") && left.args[1]?.kind === "slot";
  if (name === "/" && isDelta) return first.replace("delta", "step");
  if (name === "-" && isDelta) return `new ${first}`;
  if (right.kind === "literal" && type.kind !== "boolean") return first;
  return joined(first, word, second);
}

function hintAt(expression: Expression, depth: number): string {
  const { args } = expression;
  const of = (arg: Expression): string => hintAt(arg, depth + 1);
  if (expression.kind === "column") return expression.name;
  if (expression.kind === "slot") return `${expression.isOther ? "other " : ""}${expression.name}`;
  if (expression.kind === "literal") return expression.value === 1 ? "one" : "limit";
  if (depth > MAX_DEPTH || args.length === 0) return "value";
  switch (expression.kind) {
    case "call":
      return callHint(expression, depth);
    case "isNotNull":
      return `has ${of(args[0])}`;
    case "isNull":
      return `${of(args[0])} is null`;
    case "in":
      return `${of(args[0])} is listed`;
    case "and":
    case "or":
      return joined(of(args[0]), expression.kind, of(args[args.length - 1]));
    default: {
      // A CASE or a coalesce is named after the first of its values that is no constant.
      const values = expression.kind === "case" ? args.filter((_, at) => at % 2 === 1 || at === args.length - 1) : args;
      const first = values.find(({ kind }) => kind !== "literal");
      return first?.kind === "slot" ? `next ${first.name}` : first ? of(first) : "choice";
    }
  }
}

/** Words for the node's value, such as "next n" for `n + 1`, or "delta x" for `x - meanX`. `Names` joins them. */
export const hintOf = (expression: Expression): string => hintAt(expression, 0);
