// The logical plan: a tree of operators over attributes. An attribute's id is its identity, and nothing else.

import type { MergedSet } from "../../runtime/groups/grouping-sets.js";
import type { Ordering } from "../../runtime/sort/order.js";
import type { Exact, Field, Value } from "../../runtime/types.js";
import type { Finding } from "../../runtime/warnings.js";
import type { Attribute, Expression } from "../expressions/expression.js";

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

export interface ScanColumn {
  readonly attribute: Attribute;
  readonly field: Field;
  /** For a string column that the query puts in order: the warning for if it holds numbers. */
  readonly orderedAsText?: Finding | undefined;
}

export interface OutputColumn {
  readonly name: string;
  readonly attribute: Attribute;
}

/** The operators without children. */
export type Leaf =
  | { readonly kind: "scan"; readonly table: string; readonly columns: readonly ScanColumn[] }
  | { readonly kind: "values"; readonly attributes: readonly Attribute[]; readonly rows: readonly (readonly Value[])[] }
  | {
      readonly kind: "range";
      readonly attribute: Attribute;
      readonly start: Exact;
      readonly step: Exact;
      readonly count: number;
    };

/** All but `aggregate` and `result` leave their child's columns in place. The planner drops each after its last use. */
export type Unary =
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
    }
  /** The root: the query's columns, with their names. */
  | { readonly kind: "result"; readonly columns: readonly OutputColumn[] };

export type Operator = Leaf | Unary;

interface Links {
  readonly children: readonly LogicalPlan[];
  /** The columns that the operators above may read. Derived by `plan`. */
  readonly output: readonly Attribute[];
}

/** A node of the tree. Nodes are immutable. */
export type LogicalPlan = Operator & Links;

export type OperatorOf<Kind extends Operator["kind"]> = Extract<Operator, { readonly kind: Kind }>;
export type PlanOf<Kind extends Operator["kind"]> = OperatorOf<Kind> & Links;

export const attributesOf = (columns: readonly { readonly attribute: Attribute }[]): Attribute[] =>
  columns.map(({ attribute }) => attribute);

function outputOf(operator: Operator, [child]: readonly LogicalPlan[]): readonly Attribute[] {
  switch (operator.kind) {
    case "scan":
    case "result":
      return attributesOf(operator.columns);
    case "values":
      return operator.attributes;
    case "range":
      return [operator.attribute];
    case "project":
    case "window":
      return [...child.output, ...attributesOf(operator.columns)];
    case "expand":
      return [...child.output, ...operator.attributes];
    case "aggregate":
      return [...(operator.sets?.keys ?? attributesOf(operator.keys)), ...attributesOf(operator.aggregates)];
    case "filter":
    case "sort":
    case "limit":
    case "topRows":
      return child.output;
  }
}

/** Makes a node. */
export const plan = (operator: Operator, ...children: readonly LogicalPlan[]): LogicalPlan => ({
  ...operator,
  children,
  output: outputOf(operator, children),
});

/** The operators one above another, the first on `child`. */
export const stacked = (child: LogicalPlan, operators: readonly Unary[]): LogicalPlan =>
  operators.reduce((below, operator) => plan(operator, below), child);
