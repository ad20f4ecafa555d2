// Aggregates the rows only by the finest grouping sets, and merges the others from those.
//
//   Aggregate by [a, b, set]                          Aggregate by [a, b], merged into 3 sets
//   Expand [a, b, 0], [a, NULL, 1], [NULL, NULL, 2]  →
//
// It would be wrong for `first(x)`, which the merge would take from the first group and not from the first row.

import type { MergedSet } from "../../runtime/groups/grouping-sets.js";
import type { Exact } from "../../runtime/types.js";
import type { Expression, ExpressionOf } from "../expressions/expression.js";
import { collect } from "../expressions/traverse.js";
import type { LogicalPlan, OperatorOf, Unary } from "../plans/logical.js";
import { stacked } from "../plans/logical.js";
import { transformUp } from "../plans/traverse.js";
import type { Rule } from "./rule.js";

/** DISTINCT, and an aggregate that depends on the order of rows or reads the set's id, must see each set's rows. */
function canMerge(expand: OperatorOf<"expand">, { keys, aggregates }: OperatorOf<"aggregate">): boolean {
  const { attributes, isGroupingSets } = expand;
  // A correlated subquery groups by the outer values as well.
  if (!isGroupingSets || keys.length !== attributes.length) return false;
  const roots = aggregates.map(({ expression }) => expression);
  return (
    collect(roots, "aggregate").every(
      ({ distinct, function: { slots } }) => !distinct && slots.length > 0 && slots.every((slot) => slot.ignoresOrder),
    ) && !collect(roots, "attribute").some(({ id }) => attributes.some((attribute) => attribute.id === id))
  );
}

const literalOf = (expression: Expression): Exact => (expression as ExpressionOf<"literal">).value as Exact;

/**
 * Each row of `expand` holds a set's keys, then its id, then its position. The id has a bit for each key that the set
 * lacks. A set covers another if it has all of the other's keys, and the finest sets are those that no other covers.
 */
function mergeSets(expand: OperatorOf<"expand">, aggregate: OperatorOf<"aggregate">): Unary[] {
  const keyCount = expand.attributes.length - 2;
  const ids = expand.rows.map((row) => BigInt(literalOf(row[keyCount])));
  const covers = (fine: number, coarse: number): boolean => (ids[fine] & ~ids[coarse]) === 0n;
  // A set's id is greater than that of any finer set.
  const finest: number[] = [];
  for (const set of [...ids.keys()].sort((a, b) => Number(ids[a] - ids[b])))
    if (!finest.some((fine) => covers(fine, set))) finest.push(set);
  if (keyCount === 0 || finest.length === ids.length) return [expand, aggregate];

  const merged = expand.rows.map(
    (row, set): MergedSet => ({
      source: finest.length > 1 ? finest.find((fine) => covers(fine, set)) : undefined,
      keys: row.map((key, at) => {
        if (at >= keyCount) return { value: literalOf(key) };
        return (ids[set] >> BigInt(keyCount - 1 - at)) & 1n ? { value: null } : at;
      }),
    }),
  );
  const sets = { keys: aggregate.keys.map(({ attribute }) => attribute), merged };
  // Rows are no longer grouped by the set's id, nor by its position if there is only one finest set.
  const keys = aggregate.keys.toSpliced(keyCount, finest.length > 1 ? 1 : 2);
  if (finest.length === 1)
    return [{ ...aggregate, sets, keys: keys.map((key, at) => ({ ...key, expression: expand.rows[finest[0]][at] })) }];
  return [
    { ...expand, rows: finest.map((set) => expand.rows[set]) },
    { ...aggregate, sets, keys },
  ];
}

export const MERGE_GROUPING_SETS: Rule<LogicalPlan> = {
  name: "merged grouping sets",
  apply: (root) =>
    transformUp(root, (node) => {
      const [child] = node.children;
      if (node.kind !== "aggregate" || child.kind !== "expand" || !canMerge(child, node)) return node;
      return stacked(child.children[0], mergeSets(child, node));
    }),
};
