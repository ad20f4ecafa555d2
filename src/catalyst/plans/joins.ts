// What the kinds of join do with each side. Rules ask these tables, and know no kind by name.

import type { Span } from "../../runtime/span.js";
import type { DataType } from "../../runtime/types.js";
import type { Attribute, Expression } from "../expressions/expression.js";
import type { Rewrite } from "../expressions/traverse.js";
import { substitution } from "../expressions/traverse.js";
import type { LogicalPlan, PlanOf } from "./logical.js";
import { plan } from "./logical.js";

/**
 * - semi, anti: the left rows that have a match, or none.
 * - mark: each left row once, with a column that says whether it has a match.
 * - single: a left join that fails if a row has several matches. It serves scalar subqueries.
 *
 * A right join is a left join with its sides swapped.
 */
export type JoinType = "inner" | "left" | "full" | "semi" | "anti" | "mark" | "single";

export type Side = "left" | "right";
export const SIDES: readonly Side[] = ["left", "right"];
export const otherSide = (side: Side): Side => (side === "left" ? "right" : "left");

/** The sides whose rows matter to the result even without a match. ON may not filter such a side beforehand. */
export const KEEPS_UNMATCHED: Readonly<Record<JoinType, readonly Side[]>> = {
  inner: [],
  semi: [],
  left: ["left"],
  single: ["left"],
  anti: ["left"],
  mark: ["left"],
  full: ["left", "right"],
};

/** The sides whose columns are NULL where a row has no match. They leave the join as new attributes. */
export const IS_PADDED: Readonly<Record<JoinType, readonly Side[]>> = {
  inner: [],
  semi: [],
  anti: [],
  mark: [],
  left: ["right"],
  single: ["right"],
  full: ["left", "right"],
};

/** Whether the join gives pairs of rows, as against only rows of its left side. */
export const givesPairs = (type: JoinType): boolean => type !== "semi" && type !== "anti" && type !== "mark";

/** A column that is another under a new identity. */
export interface Renamed {
  readonly attribute: Attribute;
  readonly source: Attribute;
}

export interface JoinOperator {
  readonly kind: "join";
  readonly type: JoinType;
  readonly condition: Expression;
  /** The columns of the sides that are padded with NULLs. Rules fold on nullability, so these are new attributes. */
  readonly padded: readonly Renamed[];
  /** The side that is held in memory. The other streams past it. */
  readonly build: Side;
  /** For a mark join. */
  readonly mark?: Attribute | undefined;
  /** For ASOF: of a left row's matches, only the nearest for which `left comparison right` holds counts. */
  readonly nearest?:
    | { readonly comparison: "<" | "<=" | ">" | ">="; readonly left: Expression; readonly right: Expression }
    | undefined;
  /** For a single join: where its subquery stands. */
  readonly span?: Span | undefined;
  /** The rows that the optimizer expects of the build side, and of the join. */
  readonly estimate?: { readonly build: number; readonly output: number } | undefined;
  /** What the scans that it passes its keys to call it. */
  readonly label?: number | undefined;
}

export const sideOf = ({ children }: LogicalPlan, side: Side): LogicalPlan => children[side === "left" ? 0 : 1];

export function joinOutput({ type, padded, mark }: JoinOperator, children: readonly LogicalPlan[]): Attribute[] {
  const sides = givesPairs(type) ? SIDES : SIDES.slice(0, 1);
  const kept = sides.flatMap((side, at) => (IS_PADDED[type].includes(side) ? [] : children[at].output));
  return [...kept, ...padded.map(({ attribute }) => attribute), ...(mark ? [mark] : [])];
}

/** Makes new attributes. */
export interface Attributes {
  attribute(name: string, like: { readonly type: DataType; readonly nullable: boolean }): Attribute;
}

/** Makes a join, with new attributes for its padded sides. */
export function joinOf(
  attributes: Attributes,
  join: Pick<JoinOperator, "type" | "condition"> & Partial<JoinOperator>,
  left: LogicalPlan,
  right: LogicalPlan,
): PlanOf<"join"> {
  const padded = IS_PADDED[join.type]
    .flatMap((side) => (side === "left" ? left : right).output)
    .map((source) => ({ attribute: attributes.attribute(source.name, { type: source.type, nullable: true }), source }));
  return plan({ kind: "join", build: "right", ...join, padded }, left, right) as PlanOf<"join">;
}

/** Turns an expression over a join's inputs into one over its output. */
export const aboveJoin = ({ padded }: JoinOperator): Rewrite =>
  substitution(padded.map(({ attribute, source }) => [source, attribute]));
