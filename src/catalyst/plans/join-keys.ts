// A join's condition as keys to look up, and the rest, which is tested on each pair that the keys give.

import type { DataType } from "../../runtime/types.js";
import { toNumber } from "../../runtime/values/casts.js";
import { conjuncts, int, when } from "../expressions/build.js";
import { equalityOf, lenient } from "../expressions/equality.js";
import type { Expression } from "../expressions/expression.js";
import { readsOnly } from "../expressions/traverse.js";
import type { Side } from "./joins.js";
import type { PlanOf } from "./logical.js";
import { idsOf } from "./traverse.js";

export interface KeyPair extends Readonly<Record<Side, Expression>> {
  /** What both are compared as. A side may be of a narrower type of number. */
  readonly type: DataType;
  readonly isNullSafe: boolean;
}

/** A cast that leaves the value as it is needs no column of its own. Nor does one from a bigint to a double. */
function uncast(value: Expression): Expression {
  if (value.kind !== "call") return value;
  const { operation, type, args } = value;
  if ("operator" in operation) return operation.operator === "same" ? uncast(args[0]) : value;
  return operation.run === toNumber && type.kind === "double" && args[0].type.kind === "bigint"
    ? uncast(args[0])
    : value;
}

export function joinKeys(join: PlanOf<"join">): { keys: KeyPair[]; residual: Expression[] } {
  const [leftIds, rightIds] = join.children.map(({ output }) => idsOf(output));
  const keys: KeyPair[] = [];
  const residual: Expression[] = [];
  const addKey = (left: Expression, right: Expression, isNullSafe: boolean): void => {
    keys.push({ left: uncast(left), right: uncast(right), type: left.type, isNullSafe });
  };

  for (const [at, condition] of conjuncts(join.condition).entries()) {
    const equality = equalityOf(condition);
    const isPair = ([a, b]: readonly Expression[]): boolean => readsOnly(a, leftIds) && readsOnly(b, rightIds);
    const pair = [equality?.operands, equality?.operands.toReversed()].find((own) => own && isPair(own));
    // The first condition is evaluated on every row anyway. A later one must not fail where an earlier one is false.
    if (equality && pair && (at === 0 || !condition.fallible)) addKey(pair[0], pair[1], equality.isNullSafe);
    else if (!condition.fallible && readsOnly(condition, leftIds)) addKey(when(condition, int(0)), int(0), false);
    else if (!condition.fallible && readsOnly(condition, rightIds)) addKey(int(0), when(condition, int(0)), false);
    else {
      const [left, right] = pair?.map(lenient) ?? [];
      if (equality && left && right) addKey(left, right, equality.isNullSafe);
      residual.push(condition);
    }
  }
  return { keys, residual };
}
