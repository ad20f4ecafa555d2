// Equalities, which joins take as their keys.

import { isFloating } from "../../runtime/types.js";
import { compareValues, equalDoubles } from "../../runtime/values/compare.js";
import { compare } from "../types/comparison.js";
import { and, coalesce, isLiteral, isNull } from "./build.js";
import type { Expression } from "./expression.js";
import { node } from "./expression.js";
import { ExpressionIds } from "./identity.js";
import { bottomUp } from "./traverse.js";

export interface Equality {
  readonly operands: readonly [Expression, Expression];
  /** Whether NULL equals NULL, as under `<=>`. */
  readonly isNullSafe: boolean;
}

/** Of two values of one type. */
export const nullSafeEquality = (a: Expression, b: Expression): Expression =>
  coalesce([compare("=", a, b), and([isNull(a), isNull(b)])]);

export const equalityFor = ({ operands: [a, b], isNullSafe }: Equality): Expression =>
  isNullSafe ? nullSafeEquality(a, b) : compare("=", a, b);

function operandsOf(condition: Expression): readonly [Expression, Expression] | undefined {
  if (condition.kind !== "call") return undefined;
  const { operation, args } = condition;
  if ("run" in operation) return operation.run === equalDoubles ? [args[0], args[1]] : undefined;
  if (operation.operator !== "===" || isFloating(args[0].type)) return undefined;
  // Arrays are equal where `compare` gives 0.
  const [first] = args;
  const comparesArrays = first.kind === "call" && "run" in first.operation && first.operation.run === compareValues;
  return comparesArrays ? [first.args[0], first.args[1]] : [first, args[1]];
}

/** What a condition says, if it is true exactly where two values are equal. */
export function equalityOf(condition: Expression): Equality | undefined {
  const plain = operandsOf(condition);
  if (plain) return { operands: plain, isNullSafe: false };
  if (condition.kind !== "coalesce" || condition.args.length !== 2) return undefined;
  const [test, otherwise] = condition.args;
  const operands = operandsOf(test);
  if (!operands) return undefined;
  // This is what is left of `<=>` once one operand is known not to be NULL.
  if (isLiteral(otherwise, false)) return { operands, isNullSafe: false };
  const ids = new ExpressionIds();
  return ids.of(otherwise) === ids.of(and(operands.map(isNull))) ? { operands, isNullSafe: true } : undefined;
}

/** The same value, but NULL where it would fail. Undefined if it may fail in a way that cannot be put aside. */
export function lenient(value: Expression): Expression | undefined {
  const result = bottomUp((part) =>
    part.kind === "call" && "run" in part.operation && part.operation.failure
      ? node({ ...part, operation: { ...part.operation, failure: undefined } })
      : part,
  )(value);
  return result.fallible ? undefined : result;
}
