import { BOOLEAN, INT, isFloating } from "../../runtime/types.js";
import * as order from "../../runtime/values/compare.js";
import { call, int, operate } from "../expressions/build.js";
import type { Expression } from "../expressions/expression.js";

export type Comparison = "=" | "<" | "<=" | ">" | ">=";

const DOUBLE_COMPARISONS = {
  "=": order.equalDoubles,
  "<": order.lessDouble,
  "<=": order.atMostDouble,
  ">": order.greaterDouble,
  ">=": order.atLeastDouble,
};

/** Compares two values of one type in Spark's order. */
export function compare(comparison: Comparison, a: Expression, b: Expression): Expression {
  if (isFloating(a.type)) return call(comparison, BOOLEAN, [a, b], { run: DOUBLE_COMPARISONS[comparison] });
  const operator = comparison === "=" ? "===" : comparison;
  if (a.type.kind === "array" || (a.type.kind === "string" && comparison !== "=")) {
    const run = a.type.kind === "string" ? order.compareStrings : order.compareValues;
    return operate(operator, BOOLEAN, [call("compare", INT, [a, b], { run }), int(0)], comparison);
  }
  return operate(operator, BOOLEAN, [a, b], comparison);
}
