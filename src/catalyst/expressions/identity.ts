import { sameType, typeName } from "../../runtime/types.js";
import type { Expression, Operation } from "./expression.js";
import { mapArgs, type Rewrite } from "./traverse.js";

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
    case "subquery":
      return objectNumber(expression.subquery);
    case "aggregate":
      return `${objectNumber(expression.function)}${expression.distinct}`;
    case "window":
      return `${objectNumber(expression.call.function)}${dataKey({ ...expression.call, function: null })}`;
    case "column":
    case "input":
      return expression.index;
    case "slot":
      return `${expression.isOther}${expression.name}`;
    default:
      return "";
  }
}

/**
 * Text that is equal for nodes that compute the same from their arguments. It leaves out the arguments and the span.
 */
export const nodeKey = (expression: Expression): string =>
  `${expression.kind} ${typeName(expression.type)} ${detail(expression)}`;

function sameNode(a: Expression, b: Expression): boolean {
  if (a.kind !== b.kind || !sameType(a.type, b.type)) return false;
  if (a.kind === "literal" && b.kind === "literal" && typeof a.value !== "object") return Object.is(a.value, b.value);
  return (a.kind === "call" && b.kind === "call" && a.operation === b.operation) || detail(a) === detail(b);
}

/** Something quick to compute that is equal for equal nodes. */
function bucketOf(expression: Expression, argIds: readonly number[]): unknown {
  if (argIds.length > 0) return argIds.reduce((hash, id) => (Math.imul(hash, 1021) + id) & 0x3fffffff, 1);
  if (expression.kind === "literal" && typeof expression.value !== "object") return expression.value;
  return expression.kind === "slot" ? expression.name : detail(expression);
}

interface Entry {
  readonly expression: Expression;
  readonly argIds: readonly number[];
  readonly id: number;
  readonly next: Entry | undefined;
}

/** Numbers expressions so that equal trees get equal numbers. `a + b` equals `b + a`. */
export class ExpressionIds {
  readonly #byNode = new Map<Expression, number>();
  readonly #buckets = new Map<unknown, Entry>();

  readonly of = (expression: Expression): number => {
    const known = this.#byNode.get(expression);
    if (known !== undefined) return known;
    const argIds = expression.args.map(this.of);
    const commutes =
      expression.kind === "call" &&
      (expression.name === "+" || expression.name === "*" || (expression.name === "=" && expression.args.length === 2));
    if (commutes && argIds[0] > argIds[1] && !expression.fallible) argIds.reverse();
    const bucket = bucketOf(expression, argIds);
    const next = this.#buckets.get(bucket);
    let entry = next;
    while (
      entry &&
      !(
        entry.argIds.length === argIds.length &&
        entry.argIds.every((id, at) => id === argIds[at]) &&
        sameNode(entry.expression, expression)
      )
    )
      entry = entry.next;
    if (!entry) {
      entry = { expression, argIds, id: this.#byNode.size, next };
      this.#buckets.set(bucket, entry);
    }
    this.#byNode.set(expression, entry.id);
    return entry.id;
  };
}

/** A rewrite that makes equal trees one node, which both engines then evaluate once a row. */
export function sharing(): Rewrite {
  const ids = new ExpressionIds();
  const nodes: Expression[] = [];
  return function share(expression) {
    const id = ids.of(expression);
    nodes[id] ??= mapArgs(expression, share);
    return nodes[id];
  };
}

/**
 * Text that is equal for guards that let the same rows through. A guard is a list of conditions that must all be true.
 * Their order matters only if one can fail.
 */
export function guardKey(guard: readonly Expression[], ids: ExpressionIds): string {
  const parts = [...new Set(guard.map(ids.of))];
  return (guard.some(({ fallible }) => fallible) ? parts : parts.sort()).join();
}
