import { typeName } from "../../runtime/types.js";
import type { Expression, Operation } from "./expression.js";
import { bottomUp, type Rewrite } from "./traverse.js";

const objectNumbers = new WeakMap<object, number>();
let objectCount = 0;

/** A number that only this object has. */
export function objectNumber(object: object): number {
  if (!objectNumbers.has(object)) objectNumbers.set(object, objectCount++);
  return objectNumbers.get(object) as number;
}

/** Text that is equal for equal data. Unlike JSON it keeps -0, NaN and bigints. */
export function dataKey(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "function") return `#${objectNumber(value)}`;
  if (typeof value !== "object" || value === null) return Object.is(value, -0) ? "-0" : String(value);
  if (Array.isArray(value) || value instanceof Set) return `[${Array.from(value, dataKey).join()}]`;
  return `{${Object.entries(value)
    .map(([key, part]) => `${key}:${dataKey(part)}`)
    .join()}}`;
}

const operationKey = (operation: Operation): string =>
  "operator" in operation
    ? operation.operator
    : `${objectNumber(operation.run)}${operation.constants ? dataKey(operation.constants) : ""}${operation.failure?.code ?? ""}`;

function detail(expression: Expression): string | number {
  switch (expression.kind) {
    case "literal":
      return dataKey(expression.value);
    case "attribute":
      return expression.id;
    case "call":
      return operationKey(expression.operation);
    case "in":
      return dataKey(expression.values);
    case "aggregate":
      return `${objectNumber(expression.function)}${expression.distinct}`;
    case "window":
      return `${objectNumber(expression.call.function)}${dataKey({ ...expression.call, function: null })}`;
    case "input":
      return expression.index;
    case "slot":
      return `${expression.isOther}${expression.name}`;
    default:
      return "";
  }
}

/** What a node computes from its arguments. Where in the query it stands is left out. */
export const nodeKey = (expression: Expression): string =>
  `${expression.kind} ${typeName(expression.type)} ${detail(expression)}`;

/** Numbers expressions so that equal trees get equal numbers. `a + b` equals `b + a`. */
export class ExpressionIds {
  private readonly byNode = new Map<Expression, number>();
  private readonly byKey = new Map<string, number>();

  readonly of = (expression: Expression): number => {
    let id = this.byNode.get(expression);
    if (id !== undefined) return id;
    const ids = expression.args.map(this.of);
    const commutes = expression.kind === "call" && (expression.name === "+" || expression.name === "*");
    if (commutes && ids[0] > ids[1] && !expression.fallible) ids.reverse();
    const key = `${ids.join()} ${nodeKey(expression)}`;
    id = this.byKey.get(key) ?? this.byKey.size;
    this.byKey.set(key, id);
    this.byNode.set(expression, id);
    return id;
  };
}

/** A rewrite that makes equal trees one node, which both engines then evaluate once a row. */
export function sharing(): Rewrite {
  const ids = new ExpressionIds();
  const nodes: Expression[] = [];
  return bottomUp((expression) => {
    const id = ids.of(expression);
    nodes[id] ??= expression;
    return nodes[id];
  });
}
