import { BOOLEAN, DOUBLE, isIntegral, isNumeric, typeName, type Value } from "../../../runtime/types.js";
import { and, caseWhen, coalesce, FALSE, isNotNull, isNull, not, nullOf, or, TRUE } from "../../expressions/build.js";
import { nullSafeEquality } from "../../expressions/equality.js";
import { type Expression, node } from "../../expressions/expression.js";
import { foldNode } from "../../expressions/fold.js";
import { bottomUp } from "../../expressions/traverse.js";
import { cast } from "../../types/cast.js";
import { argumentAs, promotedType, typeMismatch, unify, widerType } from "../../types/coercion.js";
import { type Comparison, compare } from "../../types/comparison.js";
import { operandDecimalType } from "../../types/decimal.js";
import type { CallSite, ScalarDeclaration } from "../declaration.js";

/** Two operands in the type in which Spark compares them. */
export function comparable(site: CallSite, left: Expression, right: Expression, isEquality: boolean): Expression[] {
  const convert = (value: Expression, { type: other }: Expression): Expression => {
    const { type } = value;
    if (isIntegral(type) && other.kind === "decimal") return cast(site, value, operandDecimalType(value));
    if (site.mode !== "legacy") return value;
    if (type.kind === "boolean" && isNumeric(other) && isEquality) return cast(site, value, other);
    if (type.kind !== "string" || other.kind === "void" || other.kind === "array") return value;
    return cast(site, value, other.kind === "decimal" ? DOUBLE : other);
  };
  return unify(
    site,
    [convert(left, right), convert(right, left)],
    left.type.kind === "array" ? widerType : promotedType,
  );
}

export function comparison(site: CallSite, operator: Comparison, left: Expression, right: Expression): Expression {
  const [a, b] = comparable(site, left, right, operator === "=");
  return compare(operator, a, b);
}

function nullSafeEqual(site: CallSite): Expression {
  const [a, b] = comparable(site, site.args[0], site.args[1], true);
  return nullSafeEquality(a, b);
}

/** Constants go into one set, so a long list costs one lookup a row. */
function inList(site: CallSite): Expression {
  const [value, ...items] = unify(site, site.args);
  const values = new Set<Value>();
  const tests: Expression[] = [];
  let hasNull = false;
  const folded = items.map(bottomUp(foldNode));
  // The order of the tests shows if one of them can fail.
  const keepsOrder = value.type.kind === "array" || folded.some((item) => item.fallible);
  for (const item of folded) {
    if (item.kind !== "literal" || keepsOrder) tests.push(compare("=", value, item));
    else if (item.value === null) hasNull = true;
    else values.add(item.value);
  }
  if (values.size > 0) tests.unshift(node({ kind: "in", type: BOOLEAN, args: [value], values }));
  return or(hasNull ? [...tests, nullOf(BOOLEAN)] : tests);
}

/** A condition of CASE or `if`, which Spark does not cast from a string. */
export function condition(site: CallSite, value: Expression): Expression {
  if (value.type.kind === "boolean" || value.type.kind === "void") return cast(site, value, BOOLEAN);
  throw typeMismatch(site, `needs a boolean condition, but got ${typeName(value.type)}.`);
}

export function searchedCase(site: CallSite): Expression {
  const isValue = (at: number): boolean => at % 2 === 1 || at === site.args.length - 1;
  const values = unify(
    site,
    site.args.filter((_, at) => isValue(at)),
  );
  return caseWhen(site.args.map((arg, at) => (isValue(at) ? values[at >> 1] : condition(site, arg))));
}

/**
 * The operands of AND or OR. As in Spark, a string is cast only if its partner is a boolean. From the third operand on,
 * the partner is the result so far.
 */
function booleans(site: CallSite): Expression[] {
  const [first, second] = site.args.map(({ type }) => type.kind);
  const isMet = first === "boolean" || second === "boolean";
  return site.args.map((arg, at) => (isMet || at > 1 ? argumentAs(site, at, BOOLEAN) : condition(site, arg)));
}

/** IS TRUE and IS FALSE are comparisons, so they take whatever `= true` takes. */
function truthTest(site: CallSite): Expression {
  const [value] = site.args;
  const wanted = site.name === "is true";
  if (value.type.kind === "boolean") return coalesce([wanted ? value : not(value), FALSE]);
  return coalesce([comparison(site, "=", value, wanted ? TRUE : FALSE), FALSE]);
}

const comparisonOperator = (names: [Comparison, ...string[]], summary: string, result: string): ScalarDeclaration => ({
  kind: "scalar",
  names,
  arity: [2, 2],
  compares: names[0] === "=" ? "equality" : "order",
  doc: { syntax: `a ${names[0]} b`, summary, types: "any, any → boolean", example: [`1 ${names[0]} 2`, result] },
  bind: (site) => comparison(site, names[0], site.args[0], site.args[1]),
});

export const PREDICATES: readonly ScalarDeclaration[] = [
  comparisonOperator(["=", "=="], "Equal. NaN equals NaN. `<>` and `!=` are its negation.", "false"),
  comparisonOperator(["<"], "Less. Strings compare by code point, and NaN is the greatest number.", "true"),
  comparisonOperator(["<="], "Less or equal.", "true"),
  comparisonOperator([">"], "Greater.", "false"),
  comparisonOperator([">="], "Greater or equal.", "false"),
  {
    kind: "scalar",
    names: ["<=>", "equal_null"],
    arity: [2, 2],
    compares: "equality",
    doc: {
      syntax: "a <=> b, a IS [NOT] DISTINCT FROM b",
      summary: "Equal, with NULL as a value.",
      types: "any, any → boolean",
      nulls: "Never NULL.",
      example: ["NULL <=> NULL", "true"],
    },
    bind: nullSafeEqual,
  },
  {
    kind: "scalar",
    names: ["and"],
    arity: [2, Infinity],
    doc: {
      syntax: "a AND b",
      summary: "True if both are. `b` is not evaluated if `a` is false.",
      types: "boolean, boolean → boolean",
      nulls: "NULL if an operand is NULL and none is false.",
      example: ["NULL AND false", "false"],
    },
    bind: (site) => and(booleans(site)),
  },
  {
    kind: "scalar",
    names: ["or"],
    arity: [2, Infinity],
    doc: {
      syntax: "a OR b",
      summary: "True if either is. `b` is not evaluated if `a` is true.",
      types: "boolean, boolean → boolean",
      nulls: "NULL if an operand is NULL and none is true.",
      example: ["NULL OR true", "true"],
    },
    bind: (site) => or(booleans(site)),
  },
  {
    kind: "scalar",
    names: ["not"],
    arity: [1, 1],
    doc: { syntax: "NOT a", summary: "The opposite.", types: "boolean → boolean", example: ["NOT true", "false"] },
    bind: (site) => not(argumentAs(site, 0, BOOLEAN)),
  },
  {
    kind: "scalar",
    names: ["is true", "is false"],
    arity: [1, 1],
    doc: {
      syntax: "a IS [NOT] TRUE, a IS [NOT] FALSE",
      summary: "Tests a condition, with NULL as neither true nor false.",
      types: "boolean → boolean",
      nulls: "Never NULL.",
      example: ["(NULL > 1) IS TRUE", "false"],
    },
    bind: truthTest,
  },
  {
    kind: "scalar",
    names: ["isnull", "isnotnull"],
    arity: [1, 1],
    doc: {
      syntax: "a IS [NOT] NULL, isnull(a), isnotnull(a)",
      summary: "Tests for NULL.",
      types: "any → boolean",
      nulls: "Never NULL.",
      example: ["NULL IS NULL", "true"],
    },
    columnName: ([value], name) => `(${value} IS ${name === "isnull" ? "" : "NOT "}NULL)`,
    bind: ({ name, args }) => (name === "isnull" ? isNull : isNotNull)(args[0]),
  },
  {
    kind: "scalar",
    names: ["between"],
    arity: [3, 3],
    compares: "order",
    doc: {
      syntax: "a [NOT] BETWEEN low AND high",
      summary: "The same as `a >= low AND a <= high`.",
      types: "any, any, any → boolean",
      nulls: "As for that AND.",
      example: ["2 BETWEEN 1 AND 2", "true"],
    },
    bind: (site) =>
      and([comparison(site, ">=", site.args[0], site.args[1]), comparison(site, "<=", site.args[0], site.args[2])]),
  },
  {
    kind: "scalar",
    names: ["in"],
    arity: [2, Infinity],
    compares: "equality",
    doc: {
      syntax: "a [NOT] IN (b, ...)",
      summary: "Whether `a` equals one of the items.",
      types: "any, any, ... → boolean",
      nulls: "NULL if `a` is NULL, or if nothing matches and an item is NULL.",
      example: ["2 IN (1, 2)", "true"],
    },
    bind: inList,
  },
  {
    kind: "scalar",
    names: ["case"],
    arity: [3, Infinity],
    doc: {
      syntax: "CASE [a] WHEN b THEN c ... [ELSE d] END",
      summary: "The value of the first branch that holds. No other branch is evaluated.",
      types: "boolean, any, ... → the common type",
      nulls: "A NULL condition does not hold. NULL if none holds and there is no ELSE.",
      example: ["CASE WHEN 1 > 2 THEN 'a' ELSE 'b' END", "b"],
    },
    bind: searchedCase,
  },
];
