// Has a finished build side tell the scans of the other side which keys can match, also through other joins and through
// a GROUP BY on that key.
//
//   Join on f.k = d.k, building d         Join on f.k = d.k, building d
//   ├ Scan f                         →    ├ Scan f, keeping the rows whose k is among those of d
//   └ Scan d                              └ Scan d
//
// It would be wrong for the left side of a left join, whose rows count though they match nothing.
import { sameType } from "../../runtime/types.js";
import type { Attribute, Expression } from "../expressions/expression.js";
import { joinKeys } from "../plans/join-keys.js";
import { KEEPS_UNMATCHED, otherSide, SIDES, sideOf } from "../plans/joins.js";
import type { LogicalPlan, Named, PassedKey, PlanOf } from "../plans/logical.js";
import { nodesOf, readsFedTable, transformUp } from "../plans/traverse.js";
import type { Rule } from "./rule.js";

/** A scan's column, of whose rows only those are needed that hold one of some values. */
interface Origin {
  readonly attribute: Attribute;
  readonly isGrouped: boolean;
}

/** What a column of the node is called below it, where to drop a row drops only rows that have the same value. */
function belowOf(node: LogicalPlan, { id }: Attribute): [child: LogicalPlan, value: Expression][] {
  const [child] = node.children;
  const own = child?.output.filter((attribute) => attribute.id === id) ?? [];
  const defined = (columns: readonly Named[]): Expression[] =>
    columns.flatMap(({ attribute, expression }) => (attribute.id === id ? expression : []));
  const inChild = (values: readonly Expression[]): [LogicalPlan, Expression][] => values.map((value) => [child, value]);
  switch (node.kind) {
    case "filter":
    case "sort":
    case "generate":
      return inChild(own);
    case "project":
      return inChild([...own, ...defined(node.columns)]);
    case "aggregate":
      return node.sets || readsFedTable(node) ? [] : inChild(defined(node.keys));
    case "with":
      return node.children[1].output.flatMap((attribute) =>
        attribute.id === id ? [[node.children[1], attribute]] : [],
      );
    case "union":
      return node.columns.flatMap(({ attribute, inputs }) =>
        attribute.id === id ? inputs.map((input, at): [LogicalPlan, Expression] => [node.children[at], input]) : [],
      );
    case "join":
      return belowJoin(node, id);
    default:
      return [];
  }
}

/** The column in its own side, and what it is equal to in the other. */
function belowJoin(join: PlanOf<"join">, id: number): [LogicalPlan, Expression][] {
  return SIDES.flatMap((side) => {
    const attribute = sideOf(join, side).output.find((own) => own.id === id);
    if (!attribute || (join.nearest && side === "right")) return [];
    const other = otherSide(side);
    const equals = joinKeys(join).keys.filter(
      (key) =>
        key[side].kind === "attribute" &&
        key[side].id === id &&
        !key.isNullSafe &&
        sameType(key.left.type, key.right.type),
    );
    return [
      [sideOf(join, side), attribute] as [LogicalPlan, Expression],
      ...equals.map((key): [LogicalPlan, Expression] => [sideOf(join, other), key[other]]),
    ];
  });
}

/** The columns of scans that a value of the node comes from as it is. */
export function originsOf(root: LogicalPlan, value: Expression): Origin[] {
  const origins: Origin[] = [];
  const seen = new Map<LogicalPlan, Set<number>>();
  const pending = [{ node: root, value, isGrouped: false }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { node, value: attribute, isGrouped } = next;
    if (attribute.kind !== "attribute" || seen.get(node)?.has(attribute.id)) continue;
    seen.set(node, (seen.get(node) ?? new Set<number>()).add(attribute.id));
    if (node.kind === "scan") origins.push({ attribute, isGrouped });
    for (const [child, below] of belowOf(node, attribute))
      pending.push({ node: child, value: below, isGrouped: isGrouped || node.kind === "aggregate" });
  }
  return origins;
}

/** More sieves on one column than this cost more than they drop. */
const MOST_PER_COLUMN = 3;

export const PASS_KEYS: Rule<LogicalPlan> = {
  name: "passed keys",
  apply(root) {
    const passed = new Map<number, PassedKey[]>();
    // A recursion's scans run once, ahead of the tables that its levels build.
    const withoutSteps = (node: LogicalPlan): readonly LogicalPlan[] =>
      node.children.slice(0, node.kind === "recursive" ? 1 : undefined);
    let count = 0;
    const labelled = transformUp(root, (node) => (node.kind === "join" ? { ...node, label: ++count } : node));
    for (const join of nodesOf(labelled, withoutSteps)) {
      if (join.kind !== "join") continue;
      const label = join.label as number;
      const side = otherSide(join.build);
      if (KEEPS_UNMATCHED[join.type].includes(side)) continue;
      for (const [key, pair] of joinKeys(join).keys.entries()) {
        for (const { attribute, isGrouped } of pair.isNullSafe ? [] : originsOf(sideOf(join, side), pair[side])) {
          passed.set(attribute.id, [...(passed.get(attribute.id) ?? []), { join: label, key, attribute, isGrouped }]);
        }
      }
    }
    return transformUp(labelled, (node) => {
      if (node.kind !== "scan") return node;
      const passedKeys = node.output.flatMap(({ id }) => passed.get(id)?.slice(0, MOST_PER_COLUMN) ?? []);
      return passedKeys.length > 0 ? { ...node, passedKeys } : node;
    });
  },
};
