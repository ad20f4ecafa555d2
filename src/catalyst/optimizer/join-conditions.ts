// Filter pushdown at a join: which conditions go to a side, which are implied, and when an outer join is an inner one.

import type { DataType } from "../../runtime/types.js";
import { isFloating } from "../../runtime/types.js";
import { and, conjuncts, or } from "../expressions/build.js";
import { equalityOf } from "../expressions/equality.js";
import type { Expression } from "../expressions/expression.js";
import { ExpressionIds } from "../expressions/identity.js";
import { acceptsNull } from "../expressions/operation.js";
import { contains, readsOnly, substitution } from "../expressions/traverse.js";
import { IS_PADDED, KEEPS_UNMATCHED, otherSide, SIDES, sideOf } from "../plans/joins.js";
import type { LogicalPlan, PlanOf } from "../plans/logical.js";
import { attributesOf, filtered, plan } from "../plans/logical.js";
import { idsOf } from "../plans/traverse.js";

type Conditions = readonly Expression[];

/** Whether equal values of the type are the same in every way. */
export const hasOneForm = (type: DataType): boolean => !isFloating(type) && type.kind !== "array";

export function withoutRepeats(conditions: Conditions): Conditions {
  const ids = new ExpressionIds();
  const seen = new Set<number>();
  return conditions.filter((condition) => !seen.has(ids.of(condition)) && seen.add(ids.of(condition)));
}

/** Whether the value is NULL if the attributes of these ids all are. */
function isNullWith(value: Expression, ids: ReadonlySet<number>): boolean {
  if (value.kind === "attribute") return ids.has(value.id);
  const passes = value.kind === "in" || (value.kind === "call" && !acceptsNull(value.operation));
  return passes && value.size <= 100 && value.args.some((arg) => isNullWith(arg, ids));
}

function rejectsNulls(condition: Expression, ids: ReadonlySet<number>): boolean {
  if (condition.kind === "and") return condition.args.some((arg) => rejectsNulls(arg, ids));
  if (condition.kind === "or") return condition.args.every((arg) => rejectsNulls(arg, ids));
  return isNullWith(condition.kind === "isNotNull" ? condition.args[0] : condition, ids);
}

/** An outer join without the padded rows that a filter above it drops anyway. Undefined if there are none such. */
export function withoutRejectedPadding(join: PlanOf<"join">, conditions: Conditions): LogicalPlan | undefined {
  if (join.type !== "left" && join.type !== "full") return undefined;
  for (const side of IS_PADDED[join.type]) {
    const own = idsOf(sideOf(join, side).output);
    const freed = join.padded.filter(({ source }) => own.has(source.id));
    if (!conditions.some((condition) => rejectsNulls(condition, idsOf(attributesOf(freed))))) continue;
    const padded = join.padded.filter((column) => !freed.includes(column));
    const swaps = join.type === "full" && side === "right";
    const type = join.type === "full" ? "left" : "inner";
    const tighter = plan(
      { ...join, type, padded, build: swaps ? otherSide(join.build) : join.build },
      ...(swaps ? join.children.toReversed() : join.children),
    );
    return plan(
      { kind: "project", columns: freed.map(({ attribute, source }) => ({ attribute, expression: source })) },
      tighter,
    );
  }
  return undefined;
}

/** `(a AND b) OR (a AND c)` as `a` and `b OR c`, so that a shared equality can be a key. */
function factored(condition: Expression): Conditions {
  if (condition.kind !== "or") return [condition];
  const ids = new ExpressionIds();
  const branches = condition.args.map(conjuncts);
  const isShared = (part: Expression): boolean =>
    !part.fallible && branches.every((branch) => branch.some((other) => ids.of(other) === ids.of(part)));
  const shared = branches[0].filter(isShared);
  if (shared.length === 0) return [condition];
  const rests = branches.map((branch) => branch.filter((part) => !isShared(part)));
  return rests.some((rest) => rest.length === 0) ? shared : [...shared, or(rests.map(and))];
}

/** The condition if it reads only these attributes and cannot fail, or else what it implies that does. */
function impliedOn(condition: Expression, ids: ReadonlySet<number>): Conditions {
  if (!condition.fallible && readsOnly(condition, ids)) return [condition];
  if (condition.kind !== "or") return [];
  const branches = condition.args.map((branch) => conjuncts(branch).flatMap((part) => impliedOn(part, ids)));
  return branches.every((branch) => branch.length > 0) ? [or(branches.map(and))] : [];
}

/** What the conditions on one side say of the other, through the equalities between the two. */
function carriedOver(conditions: Conditions, on: Conditions, target: ReadonlySet<number>): Conditions {
  const pairs = on.flatMap((condition) => {
    const [a, b] = equalityOf(condition)?.operands ?? [];
    if (
      a?.kind !== "attribute" ||
      b?.kind !== "attribute" ||
      !hasOneForm(a.type) ||
      target.has(a.id) === target.has(b.id)
    )
      return [];
    return [target.has(b.id) ? ([a, b] as const) : ([b, a] as const)];
  });
  const keys = idsOf(pairs.map(([key]) => key));
  return conditions.filter((own) => contains(own, "attribute") && readsOnly(own, keys)).map(substitution(pairs));
}

/** The join under a filter of these conditions, with each of them, and of its own, as low as it can go. */
export function intoJoin(join: PlanOf<"join">, given: Conditions): LogicalPlan {
  const isInner = join.type === "inner" && !join.nearest;
  const on = withoutRepeats([...conjuncts(join.condition), ...(isInner ? given : [])].flatMap(factored));
  const above = isInner ? [] : given.flatMap(factored);
  const ids = join.children.map(({ output }) => idsOf(output));
  const takesOn = SIDES.map((side) => !KEEPS_UNMATCHED[join.type].includes(side));
  // A filter on the right side of ASOF would make another row the nearest.
  const takesAbove = [join.type !== "full", false];

  const pushed = ids.map((own, at) =>
    [...(takesOn[at] ? on : []), ...(takesAbove[at] ? above : [])].flatMap((part) => impliedOn(part, own)),
  );
  const sides = join.children.map((child, at) => {
    const carried = takesOn[at] ? carriedOver(pushed[1 - at], on, ids[at]) : [];
    return filtered(child, withoutRepeats([...pushed[at], ...carried]));
  });
  const stays = (condition: Expression): boolean => !pushed.flat().includes(condition);
  return filtered(plan({ ...join, condition: and(on.filter(stays)) }, ...sides), above.filter(stays));
}
