import { type ArrowFunctionExpression, type FunctionExpression, type Node, type Program, parse } from "acorn";
import { Span } from "../../runtime/span.js";
import { invalidAggregate } from "../functions/invalid-aggregate.js";

type FunctionNode = ArrowFunctionExpression | FunctionExpression;

export interface ParsedFunction {
  readonly text: string;
  readonly node: FunctionNode;
  /** Source that evaluates to the function. */
  readonly expression: string;
  readonly spanOf: (node: Pick<Node, "start" | "end">) => Span;
}

function onlyFunction({ body: [statement, another] }: Program, isMethod: boolean): FunctionNode | undefined {
  if (another || statement?.type !== "ExpressionStatement") return undefined;
  let found = statement.expression;
  if (isMethod) {
    const [property, second] = found.type === "ObjectExpression" ? found.properties : [];
    if (second || property?.type !== "Property" || !property.method || property.computed) return undefined;
    found = property.value;
  }
  return found.type === "ArrowFunctionExpression" || found.type === "FunctionExpression" ? found : undefined;
}

/** Parses an arrow function, a function or a method, or the source of one. Nothing is run. */
export function parseFunction(given: unknown, role: string): ParsedFunction {
  if (typeof given !== "function" && typeof given !== "string")
    throw invalidAggregate(`${role} must be a function, or the source of one.`);
  const text = typeof given === "string" ? given : Function.prototype.toString.call(given);
  let furthest = { start: 0, problem: "It is not one function" };
  for (const isMethod of [false, true]) {
    const [before, after] = isMethod ? ["({", "\n})"] : ["(", "\n)"];
    const wrapped = before + text + after;
    try {
      const node = onlyFunction(parse(wrapped, { ecmaVersion: "latest", sourceType: "module" }), isMethod);
      const spanOf: ParsedFunction["spanOf"] = ({ start, end }) =>
        new Span(text, start - before.length, end - before.length);
      if (node) return { text, node, spanOf, expression: isMethod ? `Object.values${wrapped}[0]` : wrapped };
    } catch (error) {
      if (!(error instanceof SyntaxError && "pos" in error)) throw error;
      const start = Math.min(Number(error.pos) - before.length, text.length);
      if (start > furthest.start) furthest = { start, problem: error.message.replace(/ \(\d+:\d+\)$/, "") };
    }
  }
  const { start, problem } = furthest;
  const reason = text.includes("[native code]") ? "A bound or built-in function has no source" : problem;
  throw invalidAggregate(`${role} cannot be read. ${reason}.`, new Span(text, start, start + 1));
}
