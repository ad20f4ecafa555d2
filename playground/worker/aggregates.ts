// The aggregate editor's text as definitions. It is parsed, and its functions reach sinter as source text.

import { type AnyNode, type ObjectExpression, type Program, parse, tokenizer, tokTypes } from "acorn";
import { type Aggregate, defineAggregate, SinterError } from "../../src/index.js";
import { Span } from "../../src/runtime/span.js";

type Definition = Parameters<typeof defineAggregate>[0];

const CONSTANTS = new Map([
  ["Infinity", Number.POSITIVE_INFINITY],
  ["NaN", Number.NaN],
]);

const refusal = (reason: string, text: string, { start, end }: { start: number; end: number }): SinterError =>
  new SinterError("INVALID_AGGREGATE_DEFINITION", reason, { span: new Span(text, start, end) });

function parseProgram(text: string): Program {
  try {
    return parse(text, { ecmaVersion: "latest" });
  } catch (error) {
    const { message, pos = 0, raisedAt = pos } = error as Error & { pos?: number; raisedAt?: number };
    throw refusal(`${message.replace(/ \(\d+:\d+\)$/, "")}.`, text, { start: pos, end: raisedAt });
  }
}

/** With blanks for all that comes before it, so that an error's position is a position in the editor. */
const sourceInPlace = ({ start, end }: AnyNode, text: string): string =>
  text.slice(0, start).replace(/[^\n]/g, " ") + text.slice(start, end);

function objectOf({ properties }: ObjectExpression, text: string): Record<string, unknown> {
  const entries = properties.map((property) => {
    if (property.type !== "Property" || property.computed || property.kind !== "init")
      throw refusal("Write each property as name: value.", text, property);
    const { key, method, value } = property;
    return [
      key.type === "Identifier" ? key.name : dataOf(key, text),
      method ? sourceInPlace(property, text) : dataOf(value, text),
    ];
  });
  return Object.fromEntries(entries);
}

function dataOf(node: AnyNode, text: string): unknown {
  if (node.type === "Literal") return node.value;
  if (node.type === "ArrayExpression") return node.elements.map((item) => item && dataOf(item, text));
  if (node.type === "ObjectExpression") return objectOf(node, text);
  if (node.type === "ArrowFunctionExpression" || node.type === "FunctionExpression") return sourceInPlace(node, text);
  if (node.type === "Identifier" && CONSTANTS.has(node.name)) return CONSTANTS.get(node.name);
  const negated = node.type === "UnaryExpression" && node.operator === "-" ? dataOf(node.argument, text) : undefined;
  if (typeof negated === "number" || typeof negated === "bigint") return -negated;
  throw refusal("Write a literal, an array, an object or a function here.", text, node);
}

/** An error's position counts from the start of the editor, or in a SQL formula from the start of that string. */
function placeOf({ position, fragment = "" }: SinterError, call: AnyNode, text: string): number | undefined {
  if (position === undefined) return undefined;
  const strings = [...tokenizer(text, { ecmaVersion: "latest" })].filter(({ type }) => type === tokTypes.string);
  return [position, ...strings.map(({ start }) => start + 1 + position)].find(
    (start) => start >= call.start && text.startsWith(fragment, start),
  );
}

function aggregateOf(statement: AnyNode, text: string): Aggregate {
  const call = statement.type === "ExpressionStatement" ? statement.expression : statement;
  if (
    call.type !== "CallExpression" ||
    call.callee.type !== "Identifier" ||
    call.callee.name !== "defineAggregate" ||
    call.arguments.length !== 1
  )
    throw refusal("Write only calls of the form defineAggregate({ ... }) here.", text, call);
  const definition = dataOf(call.arguments[0], text);
  if (Object.hasOwn(definition ?? {}, "create") && !Object.hasOwn(definition ?? {}, "buffer"))
    throw refusal("The playground cannot run an aggregate with create. Keep its state in a buffer.", text, call.callee);
  try {
    return defineAggregate(definition as Definition);
  } catch (error) {
    if (!(error instanceof SinterError)) throw error;
    const start = placeOf(error, call, text);
    const range = start === undefined ? call.callee : { start, end: start + (error.fragment?.length ?? 0) };
    throw new SinterError(error.code, error.reason, { span: new Span(text, range.start, range.end) });
  }
}

export const readAggregates = (text: string): Aggregate[] =>
  parseProgram(text)
    .body.filter(({ type }) => type !== "EmptyStatement")
    .map((statement) => aggregateOf(statement, text));
