import { SinterError } from "../../runtime/errors.js";
import { BOOLEAN, type Value } from "../../runtime/types.js";
import { and, caseWhen, coalesce, isLiteral, literal, nullOf, or } from "./build.js";
import type { Expression } from "./expression.js";
import { acceptsNull, implementation } from "./operation.js";
import { bottomUp } from "./traverse.js";

const literalValue = (expression: Expression): Value => (expression.kind === "literal" ? expression.value : null);
const isConstant = (expression: Expression): boolean => expression.kind === "literal";

/** `decisive` is the value of an operand that settles the result: true for OR, and false for AND. */
function foldConnective(expression: Expression, decisive: boolean): Expression {
  const decided = expression.args.findIndex((arg) => isLiteral(arg, decisive));
  const reached = decided < 0 ? expression.args : expression.args.slice(0, decided + 1);
  if (decided >= 0 && !reached.some((arg) => arg.fallible)) return literal(decisive, BOOLEAN);
  const kept = reached.filter((arg) => !isLiteral(arg, !decisive));
  if (kept.length > 0 && kept.every((arg) => isLiteral(arg, null))) return nullOf(BOOLEAN);
  return kept.length === expression.args.length ? expression : (decisive ? or : and)(kept);
}

function foldCase(expression: Expression): Expression {
  const { args } = expression;
  const kept: Expression[] = [];
  let at = 0;
  for (; at < args.length - 1 && !isLiteral(args[at], true); at += 2) {
    if (!isConstant(args[at])) kept.push(args[at], args[at + 1]);
  }
  kept.push(args[Math.min(at + 1, args.length - 1)]);
  return kept.length === args.length ? expression : caseWhen(kept);
}

function foldCoalesce(expression: Expression): Expression {
  const candidates = expression.args.filter((arg) => !isLiteral(arg, null));
  const last = candidates.findIndex((arg) => !arg.nullable);
  const kept = last < 0 ? candidates : candidates.slice(0, last + 1);
  if (kept.length === 0) return nullOf(expression.type);
  return kept.length === expression.args.length ? expression : coalesce(kept);
}

/** Computes what literal children decide. Throws the error of a call that fails. */
function foldOrThrow(expression: Expression): Expression {
  const { args, type } = expression;
  if (!args.some(isConstant)) return expression;
  const values = args.map(literalValue);
  switch (expression.kind) {
    case "call":
      if (!args.every(isConstant)) return expression;
      if (values.includes(null) && !acceptsNull(expression.operation)) return nullOf(type);
      return literal(implementation(expression.operation)(...values), type);
    case "and":
    case "or":
      return foldConnective(expression, expression.kind === "or");
    case "case":
      return foldCase(expression);
    case "coalesce":
      return foldCoalesce(expression);
    case "isNull":
    case "isNotNull":
      return literal((values[0] === null) === (expression.kind === "isNull"), type);
    case "in":
      return literal(values[0] === null ? null : expression.values.has(values[0]), type);
    default:
      return expression;
  }
}

/** Folds one node whose children are folded. A call that fails stays, to fail only if a row reaches it. */
export function foldNode(expression: Expression): Expression {
  try {
    return foldOrThrow(expression);
  } catch (error) {
    if (error instanceof SinterError) return expression;
    throw error;
  }
}

/** The value of an expression that reads no row, or undefined if it does. Throws if it fails. */
export function constantValue(expression: Expression): Value | undefined {
  if (expression.kind === "literal") return expression.value;
  const folded = bottomUp(foldNode)(expression);
  if (folded.kind === "literal") return folded.value;
  const readsRow = (part: Expression): boolean =>
    part.kind === "attribute" ||
    part.kind === "aggregate" ||
    part.kind === "window" ||
    part.kind === "subquery" ||
    part.args.some(readsRow);
  if (!readsRow(folded)) bottomUp(foldOrThrow)(folded);
  return undefined;
}
