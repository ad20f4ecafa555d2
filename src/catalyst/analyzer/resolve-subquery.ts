// Scalar subqueries, EXISTS and IN.

import { SinterError } from "../../runtime/errors.js";
import { BOOLEAN } from "../../runtime/types.js";
import type { Expression } from "../expressions/expression.js";
import { node } from "../expressions/expression.js";
import type { Syntax } from "../parser/syntax.js";
import { attributesOf } from "../plans/logical.js";
import { typeMismatch, unify } from "../types/coercion.js";
import { Correlation } from "./context.js";
import { analyzeQuery } from "./relations.js";
import { type Resolver, requireReadable } from "./resolve.js";

type SubquerySyntax = Syntax & { readonly kind: "subquery" };

/** The operands of IN and the subquery's columns, each pair in one type. */
function comparedWith(resolver: Resolver, syntax: SubquerySyntax, columns: readonly Expression[]) {
  const operands = syntax.operands.map(resolver.value);
  const site = { name: "IN", args: operands, ...resolver.analysis.context(syntax.span) };
  if (operands.length !== columns.length)
    throw typeMismatch(site, `compares ${operands.length} values with a subquery of ${columns.length} columns.`);
  const pairs = operands.map((operand, at) => {
    const pair = { ...site, args: [operand, columns[at]] };
    return resolver.analysis.bind(pair, { compares: "equality" }, (args) => ({ inputs: unify(site, args) })).inputs;
  });
  return { operands: pairs.map(([operand]) => operand), columns: pairs.map(([, column]) => column) };
}

export function resolveSubquery(resolver: Resolver, syntax: SubquerySyntax): Expression {
  const { analysis, scope } = resolver;
  const { type, span } = syntax;
  const { context } = scope;
  if (!context)
    throw new SinterError(
      "UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY",
      "A subquery cannot stand where a constant must.",
      syntax,
    );
  const outer = new Correlation(analysis, scope);
  const relation = analyzeQuery(analysis, syntax.query, { ...context, outer });
  analysis.outerNames.set(syntax, outer.names);
  const output = type === "exists" ? [] : attributesOf(relation.output);
  if (type === "scalar" && output.length !== 1) {
    const reason = `A subquery that stands for a value must have one column, and this has ${output.length}.`;
    throw new SinterError("INVALID_SUBQUERY_EXPRESSION", reason, syntax);
  }
  for (const column of output) requireReadable(column.name, column, span);
  const { operands, columns } =
    type === "in" ? comparedWith(resolver, syntax, output) : { operands: [], columns: output };
  const { plan, parameters, args } = outer.dependent(relation.plan, columns);

  const text = span?.text.slice(span.start, span.end);
  // Two question marks are two parameters, though they look alike.
  const key =
    text === undefined || text.includes("?") ? undefined : `${text} ${[...operands, ...args].map(analysis.ids.of)}`;
  const subquery = context.subqueries.get(key ?? "") ?? { type, plan, parameters, columns, span };
  if (key) context.subqueries.set(key, subquery);
  return node({
    kind: "subquery",
    subquery,
    type: type === "scalar" ? columns[0].type : BOOLEAN,
    args: [...operands, ...args],
  });
}
