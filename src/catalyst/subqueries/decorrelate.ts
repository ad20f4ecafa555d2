// A subquery that reads the outer row, as a plan that does not and the conditions of a join with it. None runs once for
// each row.

import { and, conjuncts, TRUE } from "../expressions/build.js";
import { nullSafeEquality } from "../expressions/equality.js";
import type { Attribute, Expression } from "../expressions/expression.js";
import type { Rewrite } from "../expressions/traverse.js";
import { substitution, topDown } from "../expressions/traverse.js";
import type { Attributes } from "../plans/joins.js";
import type { LogicalPlan, Named } from "../plans/logical.js";
import { attributesOf, plan } from "../plans/logical.js";
import { expressionsOf, idsOf, rewriteExpressions } from "../plans/traverse.js";
import { DomainPusher } from "./domain.js";
import { OuterReferences } from "./outer-references.js";
import type { Keyed } from "./per-key.js";
import { joinedWithTotals } from "./per-key.js";
import { asKeys, pullUp } from "./pull-up.js";

/** A plan that reads `parameters`, which stand for the values of `args` in each row of another. */
export interface Dependent {
  readonly plan: LogicalPlan;
  readonly parameters: readonly Attribute[];
  readonly args: readonly Expression[];
}

export interface Decorrelated {
  readonly outer: LogicalPlan;
  /** Undefined if it has one row for each outer row, whose columns `outer` now has too. */
  readonly inner: LogicalPlan | undefined;
  /** Over both. Where they hold, the inner row is one of the subquery's rows for the outer row. */
  readonly conditions: readonly Expression[];
  /** Turns an expression of the subquery's columns into one over both. */
  readonly overJoin: Rewrite;
  /** To be applied to the plan that is made of `outer` and `inner`. */
  readonly finish: (joined: LogicalPlan) => LogicalPlan;
}

export const isOneRow = (node: LogicalPlan): boolean =>
  node.kind === "values" && node.rows.length === 1 && node.attributes.length === 0;

/** The outer plan with a column for each argument, and the subquery reading those. */
export function bindArguments(
  attributes: Attributes,
  given: LogicalPlan,
  { plan: inner, parameters, args }: Dependent,
) {
  const own = idsOf(given.output);
  const added: Named[] = [];
  const columns = args.map((expression): Attribute => {
    if (expression.kind === "attribute" && own.has(expression.id)) return expression;
    added.push({ attribute: attributes.attribute("outer", expression), expression });
    return added[added.length - 1].attribute;
  });
  const bind = substitution(parameters.map((parameter, at) => [parameter, columns[at]]));
  const outer = added.length > 0 ? plan({ kind: "project", columns: added }, given) : given;
  return { outer, inner: rewriteExpressions(inner, bind), columns, bind };
}

/** Takes the projections, filters and sorts off the top of a subquery, as far as they depend on the outer row or on none. */
function peel(subquery: LogicalPlan, references: OuterReferences) {
  const peeled: LogicalPlan[] = [];
  let rest = subquery;
  const readsNoTable = (node: LogicalPlan): boolean => node.children.every(isOneRow);
  while (
    (references.isUnder(rest) || readsNoTable(rest)) &&
    (rest.kind === "project" || rest.kind === "filter" || rest.kind === "sort")
  ) {
    peeled.push(rest);
    [rest] = rest.children;
  }
  const values = new Map<number, Expression>();
  const overJoin = topDown((part) => (part.kind === "attribute" ? values.get(part.id) : undefined));
  const conditions: Expression[] = [];
  for (const node of peeled.reverse()) {
    if (node.kind === "filter") conditions.push(...conjuncts(overJoin(node.condition)));
    if (node.kind === "project")
      for (const { attribute, expression } of node.columns) values.set(attribute.id, overJoin(expression));
  }
  return { rest, conditions, overJoin };
}

/** The outer rows are read for their domain and again for the join, so they are buffered. */
function overDomain(attributes: Attributes, outer: LogicalPlan, subquery: LogicalPlan, references: OuterReferences) {
  const buffer = newBuffer(attributes);
  const domain = (): Keyed => {
    const columns = references.columns.map((source) => ({
      attribute: attributes.attribute(source.name, source),
      source,
    }));
    const keys = attributesOf(columns).map((expression) => ({
      attribute: attributes.attribute(expression.name, expression),
      expression,
    }));
    const rows = plan({ kind: "buffered", buffer, columns });
    return { plan: plan({ kind: "aggregate", keys, aggregates: [] }, rows), keys: attributesOf(keys) };
  };
  const { plan: inner, keys } = new DomainPusher(attributes, references, domain).push(subquery);
  return {
    outer: plan({ kind: "buffered", buffer, columns: outer.output.map((source) => ({ attribute: source, source })) }),
    inner,
    conditions: references.columns.map((column, at) => nullSafeEquality(column, keys[at])),
    finish: (joined: LogicalPlan) => plan({ kind: "with", buffer }, outer, joined),
  };
}

/** A buffer's id, which is unique as an attribute's is. */
export const newBuffer = (attributes: Attributes): number => attributes.attribute("buffer", TRUE).id;

export function decorrelate(attributes: Attributes, given: LogicalPlan, dependent: Dependent): Decorrelated {
  const { outer, inner, columns, bind } = bindArguments(attributes, given, dependent);
  const references = new OuterReferences(columns, inner);
  const top = peel(inner, references);
  const { rest, conditions } = top;
  const common = {
    outer,
    conditions,
    overJoin: (value: Expression) => top.overJoin(bind(value)),
    finish: (joined: LogicalPlan) => joined,
  };
  if (isOneRow(rest)) return { ...common, inner: undefined };

  if (rest.kind === "aggregate" && rest.keys.length === 0 && references.isUnder(rest)) {
    const below = expressionsOf(rest).some(references.isIn)
      ? undefined
      : pullUp(attributes, rest.children[0], references);
    const keys = below && asKeys(below, references);
    if (keys) {
      const joined = joinedWithTotals(attributes, outer, rest, keys.input, (own) => and(keys.conditionsOn(own)));
      return { ...common, outer: joined, inner: undefined };
    }
  }

  const pulled = pullUp(attributes, rest, references);
  if (pulled) return { ...common, inner: pulled.plan, conditions: [...pulled.conditions, ...conditions] };
  const general = overDomain(attributes, outer, rest, references);
  return { ...common, ...general, conditions: [...general.conditions, ...conditions] };
}
