// PIVOT, as a grouped SELECT with a filtered aggregate for each value. So it takes one pass, like any other.

import { SinterError } from "../../runtime/errors.js";
import { INT, isNumeric, STRING, VOID } from "../../runtime/types.js";
import { literal } from "../expressions/build.js";
import type { Expression } from "../expressions/expression.js";
import { constantValue } from "../expressions/fold.js";
import { collect, topDown } from "../expressions/traverse.js";
import { callSyntax } from "../parser/expressions.js";
import { literalSyntax } from "../parser/literals.js";
import type { Pivot, Select, SelectItem, Syntax } from "../parser/syntax.js";
import { cast } from "../types/cast.js";
import type { Analysis } from "./analysis.js";
import type { QueryContext } from "./context.js";
import { columnName } from "./items.js";
import type { Relation } from "./relations.js";
import { Resolver } from "./resolve.js";
import { rowScopeOf } from "./select.js";

const resolved = (expression: Expression, name = ""): Syntax => ({ kind: "resolved", name, expression });

/**
 * Adds `test` as a FILTER to every aggregate in the syntax. With `skipsNulls`, those that declare
 * `ignoresNullsInPivot` also get IGNORE NULLS.
 */
function filtered(analysis: Analysis, syntax: Syntax, test: Syntax, skipsNulls: boolean): Syntax {
  const inner = (part: Syntax): Syntax => filtered(analysis, part, test, skipsNulls);
  if (syntax.kind === "cast") return { ...syntax, value: inner(syntax.value) };
  if (syntax.kind !== "call") return syntax;
  const declaration = analysis.options.catalog.find(syntax.name);
  if (declaration.kind !== "aggregate") return { ...syntax, args: syntax.args.map(inner) };
  const ignoreNulls = (skipsNulls && declaration.ignoresNullsInPivot) || syntax.ignoreNulls;
  return { ...syntax, ignoreNulls, filter: syntax.filter ? callSyntax("and", [test, syntax.filter]) : test };
}

export function pivotAsSelect(analysis: Analysis, pivot: Pivot, input: Relation, context: QueryContext): Select {
  const resolver = new Resolver(analysis, rowScopeOf(input, context));
  const columns = pivot.columns.map(resolver.value);
  const results = pivot.aggregates.map(({ value }) => resolver.value(value));
  const requireAggregated = topDown((part) => {
    if (part.kind !== "attribute") return part.kind === "aggregate" ? part : undefined;
    throw new SinterError("MISSING_AGGREGATION", "PIVOT needs aggregates, such as sum(x).", pivot);
  });
  for (const result of results) requireAggregated(result);
  const read = new Set(collect([...columns, ...results], "attribute").map(({ id }) => id));
  const others = input.output.filter(({ attribute }) => !read.has(attribute.id));
  const keys = pivot.keys ?? others.map(({ name, attribute }) => ({ value: resolved(attribute, name), alias: name }));
  // Where all results are numbers or booleans, Spark gives NULL for a value without rows, even as its count.
  const marksAbsent = results.every(({ type }) => isNumeric(type) || type.kind === "boolean");
  const cells = pivot.values.flatMap(({ row, alias }): SelectItem[] => {
    if (row.length !== columns.length)
      throw new SinterError(
        "PIVOT_VALUE_DATA_TYPE_MISMATCH",
        `Each value of this PIVOT needs ${columns.length} parts.`,
        row[0],
      );
    const context = analysis.context(row[0].span);
    const given = row.map(resolver.value);
    const texts = given.map((value) => constantValue(cast(context, value, STRING)));
    if (texts.includes(undefined))
      throw new SinterError("NON_LITERAL_PIVOT_VALUES", "The values of PIVOT must be constants.", row[0]);
    const tests = columns.map((column, at) => {
      const value = constantValue(cast(context, given[at], column.type)) ?? null;
      return callSyntax("<=>", [resolved(column), resolved(literal(value, column.type))]);
    });
    const test = tests.length > 1 ? callSyntax("and", tests) : tests[0];
    const rows = { kind: "call", name: "count", args: [literalSyntax(1, INT)], filter: test } as const;
    const label = alias ?? (row.length > 1 ? `{${texts.map(String).join(", ")}}` : String(texts[0]));
    return pivot.aggregates.map((item) => {
      const value = filtered(analysis, item.value, test, !marksAbsent);
      const hasRows = callSyntax(">", [rows, literalSyntax(0, INT)]);
      return {
        value: marksAbsent ? callSyntax("case", [hasRows, value, literalSyntax(null, VOID)]) : value,
        alias: results.length > 1 ? `${label}_${item.alias ?? columnName(resolver, item.value)}` : label,
      };
    });
  });
  const groupBy = { keys: keys.map(({ value }) => resolved(resolver.value(value))) };
  return { kind: "select", items: [...keys, ...cells], groupBy, span: pivot.span };
}
