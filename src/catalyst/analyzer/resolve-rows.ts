// Comparisons of rows, such as `(a, b) < (1, 2)`. As with Spark's structs, NULL is a value there, and the least.

import { and, caseWhen, coalesce, FALSE, isNotNull, isNull, not, or, TRUE } from "../expressions/build.js";
import { nullSafeEquality } from "../expressions/equality.js";
import type { Expression } from "../expressions/expression.js";
import type { CallSite } from "../functions/declaration.js";
import { isRow } from "../parser/primaries.js";
import type { CallSyntax, Syntax } from "../parser/syntax.js";
import { typeMismatch, unify, widerType } from "../types/coercion.js";
import { compare } from "../types/comparison.js";
import type { Resolver } from "./resolve.js";

const COMPARISONS = new Set(["=", "<=>", "<", "<=", ">", ">=", "in", "between"]);

export const comparesRows = ({ name, args }: CallSyntax): boolean => COMPARISONS.has(name) && args.some(isRow);

/** The fields of two rows in pairs of one type. A row within a row gives its own fields. */
function fieldPairs(resolver: Resolver, site: CallSite, left: Syntax, right: Syntax): Expression[][] {
  if (!isRow(left) && !isRow(right)) return [unify(site, [left, right].map(resolver.value), widerType)];
  if (!isRow(left) || !isRow(right) || left.args.length !== right.args.length)
    throw typeMismatch(site, "can compare a row only with one of as many values.");
  return left.args.flatMap((field, at) => fieldPairs(resolver, site, field, right.args[at]));
}

const allEqual = (pairs: readonly Expression[][]): Expression => and(pairs.map(([a, b]) => nullSafeEquality(a, b)));

const isLess = (a: Expression, b: Expression): Expression =>
  coalesce([compare("<", a, b), and([isNull(a), isNotNull(b)])]);

/** The first pair that differs decides. */
function inOrder(comparison: string, fields: readonly Expression[][]): Expression {
  const pairs = comparison.startsWith("<") ? fields : fields.map((pair) => pair.toReversed());
  const branches = pairs.flatMap(([a, b]) => [not(nullSafeEquality(a, b)), isLess(a, b)]);
  return caseWhen([...branches, comparison.endsWith("=") ? TRUE : FALSE]);
}

export function resolveRowComparison(resolver: Resolver, { name, args, span }: CallSyntax): Expression {
  const site = { name, args: [], ...resolver.analysis.context(span) };
  const [first, ...others] = args;
  const lists = others.map((other) => fieldPairs(resolver, site, first, other));
  if (name === "=" || name === "<=>" || name === "in") return or(lists.map(allEqual));
  return name === "between" ? and([inOrder(">=", lists[0]), inOrder("<=", lists[1])]) : inOrder(name, lists[0]);
}
