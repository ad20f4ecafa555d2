// The logical plan: a tree of operators over attributes. An attribute's id is its identity, and nothing else.

import type { MergedSet } from "../../runtime/groups/grouping-sets.js";
import type { Ordering } from "../../runtime/sort/order.js";
import type { Span } from "../../runtime/span.js";
import type { Exact, Field, Value } from "../../runtime/types.js";
import type { Finding } from "../../runtime/warnings.js";
import { and } from "../expressions/build.js";
import type { Attribute, Expression } from "../expressions/expression.js";
import type { JoinOperator, Renamed } from "./joins.js";
import { joinOutput } from "./joins.js";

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

/** A scan may drop the rows whose column is not among the values of a join's key. */
export interface PassedKey {
  readonly attribute: Attribute;
  /** The join's label, and the place of the key among its keys. */
  readonly join: number;
  readonly key: number;
  /** Whether an aggregation lies between the two. */
  readonly isGrouped: boolean;
}

export interface OutputColumn {
  readonly name: string;
  readonly attribute: Attribute;
}

/** The operators without children. */
export type Leaf =
  | {
      readonly kind: "scan";
      readonly table: string;
      readonly columns: readonly ScanColumn[];
      /** About how many rows it has. */
      readonly size: number;
      /** Whether its rows are those that a state is updated with. */
      readonly isFed: boolean;
      readonly passedKeys?: readonly PassedKey[] | undefined;
    }
  | { readonly kind: "values"; readonly attributes: readonly Attribute[]; readonly rows: readonly (readonly Value[])[] }
  | {
      readonly kind: "range";
      readonly attribute: Attribute;
      readonly start: Exact;
      readonly step: Exact;
      readonly count: number;
    }
  /** The rows of a `with` above it, or the last level of a `recursive`. */
  | { readonly kind: "buffered"; readonly buffer: number; readonly columns: readonly Renamed[] };

/** All but the aggregations and `result` leave their child's columns in place. The planner drops each after its last use. */
export type Unary =
  | { readonly kind: "filter"; readonly condition: Expression }
  | { readonly kind: "project"; readonly columns: readonly Named[] }
  /** Repeats each row once for each list of expressions, which give the new columns. */
  | {
      readonly kind: "expand";
      readonly attributes: readonly Attribute[];
      readonly rows: readonly (readonly Expression[])[];
      /** Whether each list is a grouping set of the aggregation above: its keys, its id and its position. */
      readonly isGroupingSets?: boolean;
    }
  /**
   * Repeats each row for each element of an array. The attributes are the element, after its position if there are two.
   * With none, `values` is a number of copies.
   */
  | {
      readonly kind: "generate";
      readonly values: Expression;
      readonly attributes: readonly Attribute[];
      readonly isOuter: boolean;
    }
  /** Finishes an aggregation that has a `handle`: merges the group that each row names into that of the row's keys. */
  | {
      readonly kind: "mergeGroups";
      readonly keys: readonly Named[];
      readonly handle: Attribute;
      readonly results: readonly Attribute[];
    }
  /** An aggregate's expression is one `aggregate` node, or what replaced it. */
  | {
      readonly kind: "aggregate";
      readonly keys: readonly Named[];
      readonly aggregates: readonly NamedAggregate[];
      readonly sets?: MergedSets;
      /** If present, the groups are not evaluated. This column names each, for a `mergeGroups` above. */
      readonly handle?: Attribute;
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

/** A column that each child gives in its own way. */
export interface UnionColumn {
  readonly attribute: Attribute;
  readonly inputs: readonly Expression[];
}

export type Operator =
  | Leaf
  | Unary
  | JoinOperator
  | { readonly kind: "union"; readonly columns: readonly UnionColumn[] }
  /** Keeps the rows of its first child for the second, which reads them any number of times and gives the output. */
  | { readonly kind: "with"; readonly buffer: number }
  /** The rows of its first child, and then those that the second makes of each level, until a level has none. */
  | {
      readonly kind: "recursive";
      readonly buffer: number;
      readonly columns: readonly UnionColumn[];
      readonly maxLevels: number;
      readonly span: Span | undefined;
    };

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

function outputOf(operator: Operator, children: readonly LogicalPlan[]): readonly Attribute[] {
  const [child] = children;
  switch (operator.kind) {
    case "join":
      return joinOutput(operator, children);
    case "with":
      return children[1].output;
    case "mergeGroups":
      return [...attributesOf(operator.keys), ...operator.results];
    case "buffered":
    case "union":
    case "recursive":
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
    case "generate":
    case "expand":
      return [...child.output, ...operator.attributes];
    case "aggregate":
      if (operator.handle) return [...attributesOf(operator.keys), operator.handle];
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

/** `child` under a filter, unless there is no condition. */
export const filtered = (child: LogicalPlan, conditions: readonly Expression[]): LogicalPlan =>
  conditions.length > 0 ? plan({ kind: "filter", condition: and(conditions) }, child) : child;

/** What a SELECT without FROM reads. */
export const oneRow = (): LogicalPlan => plan({ kind: "values", attributes: [], rows: [[]] });
