import { quoted } from "../../runtime/errors.js";
import type { Ordering } from "../../runtime/sort/order.js";
import { type DataType, isDatetime, typeName, type Value } from "../../runtime/types.js";
import { formatValue } from "../../runtime/values/format.js";
import type { FrameBound, WindowFrame } from "../../runtime/windows/frames.js";
import { isLiteral } from "./build.js";
import type { Expression, ExpressionOf } from "./expression.js";
import { windowArguments } from "./window-call.js";

/** Larger trees are shown by their outermost node alone. */
const MAX_PRINTED_SIZE = 400;
const MAX_PRINTED_VALUES = 20;

function printValue(value: Value, type: DataType): string {
  if (value === null) return "NULL";
  const text = formatValue(value, type);
  return type.kind === "string" ? quoted(text) : isDatetime(type) ? `${type.kind.toUpperCase()} '${text}'` : text;
}

export const printOrdering = ({ descending, nullsFirst }: Ordering): string =>
  `${descending ? "DESC" : "ASC"}${nullsFirst === descending ? ` NULLS ${nullsFirst ? "FIRST" : "LAST"}` : ""}`;

function printBound(bound: FrameBound | null, side: string): string {
  if (bound === null) return `UNBOUNDED ${side}`;
  const { offset, inMonths } = bound;
  return offset === 0
    ? "CURRENT ROW"
    : `${offset < 0 ? -offset : offset}${inMonths ? " MONTHS" : ""} ${offset < 0 ? "PRECEDING" : "FOLLOWING"}`;
}

export const printFrame = ({ unit, start, end }: WindowFrame): string =>
  `${unit.toUpperCase()} BETWEEN ${printBound(start, "PRECEDING")} AND ${printBound(end, "FOLLOWING")}`;

const list = (expressions: readonly Expression[]): string => expressions.map(printExpression).join(", ");
const printFilter = (filter: Expression): string =>
  isLiteral(filter, true) ? "" : ` FILTER (WHERE ${printExpression(filter)})`;

function printWindow(window: ExpressionOf<"window">): string {
  const { inputs, filter, partitionBy, orderBy } = windowArguments(window);
  const {
    function: { name },
    orderings,
    frame,
  } = window.call;
  const order = orderBy.map((key, at) => `${printExpression(key)} ${printOrdering(orderings[at])}`).join(", ");
  const clauses = `${partitionBy.length > 0 ? `PARTITION BY ${list(partitionBy)} ` : ""}${order && `ORDER BY ${order} `}`;
  return `${name}(${list(inputs)})${printFilter(filter)} OVER (${clauses}${printFrame(frame)})`;
}

function printCall({ name, args, type }: ExpressionOf<"call">): string {
  if (name === "cast") return `CAST(${list(args)} AS ${typeName(type)})`;
  if (/^\w/.test(name) || args.length > 2) return `${name}(${list(args)})`;
  return args.length === 1 ? `${name}${list(args)}` : `(${args.map(printExpression).join(` ${name} `)})`;
}

export function printExpression(expression: Expression): string {
  const { args } = expression;
  if (expression.size > MAX_PRINTED_SIZE)
    return `${expression.kind === "call" ? expression.name : expression.kind}(… ${expression.size} nodes)`;
  switch (expression.kind) {
    case "literal":
      return printValue(expression.value, expression.type);
    case "attribute":
      return `${expression.name}#${expression.id}`;
    case "column":
      return `${expression.name}#${expression.index}`;
    case "call":
      return printCall(expression);
    case "and":
    case "or":
      return `(${args.map(printExpression).join(` ${expression.kind.toUpperCase()} `)})`;
    case "case":
      return `CASE ${args.map((arg, at) => `${at % 2 === 1 ? "THEN" : at === args.length - 1 ? "ELSE" : "WHEN"} ${printExpression(arg)}`).join(" ")} END`;
    case "isNull":
    case "isNotNull":
      return `(${list(args)} IS ${expression.kind === "isNull" ? "" : "NOT "}NULL)`;
    case "subquery":
    case "coalesce":
    case "blockSum":
      return `${expression.kind}(${list(args)})`;
    case "in": {
      const shown = [...expression.values].slice(0, MAX_PRINTED_VALUES).map((value) => printValue(value, args[0].type));
      return `(${list(args)} IN (${shown.join(", ")}${expression.values.size > MAX_PRINTED_VALUES ? ", …" : ""}))`;
    }
    case "aggregate":
      return `${expression.function.name}(${expression.distinct ? "DISTINCT " : ""}${list(args.slice(0, -1))})${printFilter(args[args.length - 1])}`;
    case "window":
      return printWindow(expression);
    case "input":
      return `$${expression.index}`;
    case "slot":
      return expression.isOther ? `other.${expression.name}` : expression.name;
  }
}
