// A filter as tests that a table can hold against the bounds of its columns.
import { yearOf } from "../../runtime/functions/date-fields.js";
import { truncateDate } from "../../runtime/functions/dates.js";
import { startsWith } from "../../runtime/functions/strings.js";
import type { Comparison, Conjunct } from "../../runtime/tables/request.js";
import type { Value } from "../../runtime/types.js";
import { timestampToDate } from "../../runtime/values/calendar.js";
import { decimalToDouble, toNumber } from "../../runtime/values/casts.js";
import * as order from "../../runtime/values/compare.js";
import { multiplyExact } from "../../runtime/values/exact.js";
import type { Expression, ExpressionOf } from "../expressions/expression.js";
import { implementation } from "../expressions/operation.js";

type Test = Comparison["test"];

const operationOf = ({ operation }: ExpressionOf<"call">): unknown =>
  "run" in operation ? operation.run : operation.operator;

const TESTS = new Map<unknown, Test>([
  ["===", "in"],
  [order.equalDoubles, "in"],
  ["<", "<"],
  [order.lessDouble, "<"],
  ["<=", "<="],
  [order.atMostDouble, "<="],
  [">", ">"],
  [order.greaterDouble, ">"],
  [">=", ">="],
  [order.atLeastDouble, ">="],
  [startsWith, "starts with"],
]);
const MIRRORED: Partial<Record<Test, Test>> = { "<": ">", "<=": ">=", ">": "<", ">=": "<=", in: "in" };
const NEGATED: Partial<Record<Test, Test>> = { "<": ">=", "<=": ">", ">": "<=", ">=": "<", in: "<>" };

/** With its other arguments fixed, each of these never decreases as its argument grows. */
const MONOTONIC = new Set<unknown>(["same", toNumber, decimalToDouble, timestampToDate, yearOf, truncateDate]);

/** If the expression never decreases as one column grows: that column, and as `view` the function of its value. */
function viewOf(expression: Expression): Pick<Comparison, "column" | "view"> | undefined {
  if (expression.kind === "column") return { column: expression.index };
  if (expression.kind !== "call" || expression.fallible) return undefined;
  const constants = expression.args.map((arg) => (arg.kind === "literal" ? arg.value : null));
  const at = constants.indexOf(null);
  const isScaling = operationOf(expression) === multiplyExact && Number(constants[1]) > 0;
  if (at < 0 || at !== constants.lastIndexOf(null) || !(isScaling || MONOTONIC.has(operationOf(expression))))
    return undefined;
  const inner = expression.args[at].type.kind === "string" ? undefined : viewOf(expression.args[at]);
  const apply = implementation(expression.operation);
  const view = (value: Value): Value => {
    const given = inner?.view ? inner.view(value) : value;
    return given === null ? null : apply(...constants.with(at, given));
  };
  return inner && { column: inner.column, view };
}

function comparisonOf(condition: Expression): Comparison | undefined {
  const { kind, args } = condition;
  const [first] = args;
  const comparison = (tested: Expression, test: Test | undefined, values: Value[]): Comparison | undefined => {
    const seen = viewOf(tested);
    return test && seen && !values.includes(null) ? { ...seen, test, values } : undefined;
  };
  if (kind === "column") return comparison(condition, "in", [true]);
  if (kind === "isNotNull") return comparison(first, "present", []);
  if (kind === "in") return comparison(first, "in", [...condition.values]);
  if (kind !== "call") return undefined;
  if (operationOf(condition) === "!") {
    const inner = comparisonOf(first);
    const test = inner?.values.length === 1 ? NEGATED[inner.test] : undefined;
    return inner && test && { ...inner, test };
  }
  const test = TESTS.get(operationOf(condition));
  if (!test) return undefined;
  // Strings are compared as `compare(a, b) < 0`.
  const [left, right] = first.kind === "call" && operationOf(first) === order.compareStrings ? first.args : args;
  if (right.kind === "literal") return comparison(left, test, [right.value]);
  return left.kind === "literal" ? comparison(right, MIRRORED[test], [left.value]) : undefined;
}

/** Conditions that hold wherever this one is true. There may be none. */
export function conjunctsOf(condition: Expression): Conjunct[] {
  if (condition.kind === "and") return condition.args.flatMap(conjunctsOf);
  if (condition.kind !== "or") return [comparisonOf(condition) ?? []].flat();
  const alternatives = condition.args.map(conjunctsOf);
  return alternatives.every((parts) => parts.length > 0) ? [{ alternatives }] : [];
}
