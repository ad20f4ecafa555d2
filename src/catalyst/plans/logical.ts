import type { MergedSet } from "../../runtime/groups/grouping-sets.js";
import type { Ordering } from "../../runtime/sort/order.js";
import type { Exact, Field, Value } from "../../runtime/types.js";
import type { Finding } from "../../runtime/warnings.js";
import type { Attribute, Expression } from "../expressions/expression.js";
import type { Rewrite } from "../expressions/traverse.js";

/** A new column and what it holds. */
export interface Named {
  readonly attribute: Attribute;
  readonly expression: Expression;
}

export interface NamedAggregate extends Named {
  /** Its position among the query's aggregates as written. States are keyed by it, so no rule changes it. */
  readonly ordinal: number;
}

/** Grouping sets that are merged from an aggregation's groups. Their keys take the place of its own. */
export interface MergedSets {
  readonly keys: readonly Attribute[];
  readonly merged: readonly MergedSet[];
}

export interface SortExpression extends Ordering {
  readonly expression: Expression;
}

export type Source = { readonly attributes: readonly Attribute[] } & (
  | {
      readonly kind: "table";
      readonly name: string;
      /** By the ids of the attributes. */
      readonly fields: readonly Field[];
      /**
       * By the same ids: the string columns that the query puts in order, each with a warning for if it holds numbers.
       */
      readonly orderedAsText?: ReadonlyMap<number, Finding>;
    }
  | { readonly kind: "values"; readonly rows: readonly (readonly Value[])[] }
  | { readonly kind: "range"; readonly start: Exact; readonly step: Exact; readonly count: number }
);

/** All but `aggregate` leave the earlier columns in place. The planner drops each after its last use. */
export type Operator =
  | { readonly kind: "filter"; readonly condition: Expression }
  | { readonly kind: "project"; readonly columns: readonly Named[] }
  /** Repeats each row once for each list of expressions, which give the new columns. */
  | {
      readonly kind: "expand";
      readonly attributes: readonly Attribute[];
      readonly rows: readonly (readonly Expression[])[];
    }
  /** An aggregate's expression is one `aggregate` node, or what replaced it. */
  | {
      readonly kind: "aggregate";
      readonly keys: readonly Named[];
      readonly aggregates: readonly NamedAggregate[];
      readonly sets?: MergedSets;
    }
  /** `window` nodes of the same PARTITION BY and ORDER BY. */
  | { readonly kind: "window"; readonly columns: readonly Named[] }
  | { readonly kind: "sort"; readonly keys: readonly SortExpression[] }
  | { readonly kind: "limit"; readonly offset: number; readonly limit: number }
  /** May drop any row that is not among the first `limit` of its partition, or tied with one. */
  | {
      readonly kind: "topRows";
      readonly partitionBy: readonly Expression[];
      readonly key: SortExpression;
      readonly limit: number;
    };

export interface OutputColumn {
  readonly name: string;
  readonly attribute: Attribute;
}

/** A query has one input, so its plan is a line: rows go from the source through each operator in turn. */
export interface LogicalPlan {
  readonly source: Source;
  readonly operators: readonly Operator[];
  readonly output: readonly OutputColumn[];
}

/** The operator with each of its expressions rewritten. */
function mapExpressions(operator: Operator, rewrite: Rewrite): Operator {
  const inside = <Holder extends { readonly expression: Expression }>(holder: Holder): Holder => ({
    ...holder,
    expression: rewrite(holder.expression),
  });
  switch (operator.kind) {
    case "filter":
      return { ...operator, condition: rewrite(operator.condition) };
    case "project":
    case "window":
      return { ...operator, columns: operator.columns.map(inside) };
    case "expand":
      return { ...operator, rows: operator.rows.map((row) => row.map(rewrite)) };
    case "aggregate":
      return { ...operator, keys: operator.keys.map(inside), aggregates: operator.aggregates.map(inside) };
    case "sort":
      return { ...operator, keys: operator.keys.map(inside) };
    case "limit":
      return operator;
    case "topRows":
      return { ...operator, partitionBy: operator.partitionBy.map(rewrite), key: inside(operator.key) };
  }
}

export function expressionsOf(operator: Operator): Expression[] {
  const expressions: Expression[] = [];
  mapExpressions(operator, (expression) => expressions[expressions.push(expression) - 1]);
  return expressions;
}

export const rewritePlan = (plan: LogicalPlan, rewrite: Rewrite): LogicalPlan => ({
  ...plan,
  operators: plan.operators.map((operator) => mapExpressions(operator, rewrite)),
});
