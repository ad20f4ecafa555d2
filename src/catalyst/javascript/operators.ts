// JavaScript's conversions, operators and standard functions, on symbolic values.

import { BOOLEAN, DOUBLE, STRING } from "../../runtime/types.js";
import { call, double, FALSE, literal, operate, TRUE } from "../expressions/build.js";
import type { BinaryOperator, Expression, RuntimeFunction } from "../expressions/expression.js";
import { foldNode } from "../expressions/fold.js";
import { isNullish, match, negation, pick, primitive, type Symbolic, scalar, type Variant } from "./values.js";

const ARITHMETIC = ["+", "-", "*", "/", "%", "**", "&", "|", "^", "<<", ">>", ">>>"];
const ORDER = ["<", "<=", ">", ">="];

const numberOfText = /* @__PURE__ */ Object.assign((text: string) => Number(text), { standaloneSource: "Number" });

const compute = (operator: BinaryOperator | "negate" | "~", ...args: Expression[]): Expression =>
  foldNode(operate(operator, DOUBLE, args));
const compare = (left: Expression, operator: BinaryOperator, right: Expression): Expression =>
  foldNode(operate(operator, BOOLEAN, [left, right], operator === "===" ? "=" : operator));

function numberOf({ kind, value }: Variant): Expression {
  if (kind === "string") return foldNode(call("Number", DOUBLE, [value], { run: numberOfText }));
  return kind === "boolean" ? pick(value, double(1), double(0)) : value;
}

export const toNumber = (value: Symbolic): Expression => match(value, numberOf);

const nonZeroTests = new WeakMap<Expression, Expression>();

/** Tests each branch of a conditional by itself, so that `if (a || b)` is the same as two tests in turn. */
function isNonZero(value: Expression): Expression {
  const [condition, then, otherwise] = value.args;
  const test =
    nonZeroTests.get(value) ??
    (value.kind === "case"
      ? pick(condition, isNonZero(then), isNonZero(otherwise))
      : pick(compare(value, "===", double(0)), FALSE, compare(value, "===", value)));
  nonZeroTests.set(value, test);
  return test;
}

export const isTruthy = (given: Symbolic): Expression =>
  match(given, ({ kind, value }) => {
    if (kind === "boolean") return value;
    if (kind === "string") return negation(compare(value, "===", literal("", STRING)));
    if (kind === "number") return isNonZero(value);
    return kind === "object" ? TRUE : FALSE;
  });

function areEqual(a: Variant, b: Variant, isStrict: boolean): Expression {
  if (isStrict && a.kind !== b.kind) return FALSE;
  if (isNullish(a) || isNullish(b)) return isNullish(a) && isNullish(b) ? TRUE : FALSE;
  return a.kind === b.kind ? compare(a.value, "===", b.value) : compare(numberOf(a), "===", numberOf(b));
}

/** Undefined for an operator outside the subset. Neither operand may be an object, nor for `+` a string. */
export function binaryOperation(operator: string, left: Symbolic, right: Symbolic): Expression | undefined {
  const known = operator as BinaryOperator;
  const byKinds = (each: (a: Variant, b: Variant) => Expression): Expression =>
    match(left, (a) => match(right, (b) => each(a, b)));
  if (ARITHMETIC.includes(operator)) return compute(known, toNumber(left), toNumber(right));
  if (ORDER.includes(operator)) {
    return byKinds((a, b) =>
      a.kind === "string" && b.kind === "string"
        ? compare(a.value, known, b.value)
        : compare(numberOf(a), known, numberOf(b)),
    );
  }
  if (!/^[=!]==?$/.test(operator)) return undefined;
  const equal = byKinds((a, b) => areEqual(a, b, operator.length === 3));
  return operator[0] === "!" ? negation(equal) : equal;
}

export function unaryOperation(operator: string, operand: Symbolic): Symbolic | undefined {
  if (operator === "void") return primitive(undefined);
  if (operator === "!") return scalar(negation(isTruthy(operand)));
  if (operator === "+") return scalar(toNumber(operand));
  if (operator === "-" || operator === "~")
    return scalar(compute(operator === "~" ? "~" : "negate", toNumber(operand)));
  return undefined;
}

const NUMBER_TESTS: Readonly<Record<string, (value: Expression) => Expression>> = {
  isNaN: (value) => negation(compare(value, "===", value)),
  isFinite: (value) => compare(compute("-", value, value), "===", double(0)),
  isInteger: (value) => compare(compute("%", value, double(1)), "===", double(0)),
};

/** A property of Math or Number, by a path such as "Math.PI". */
function standardMember(path: string): unknown {
  const [owner, name] = path.split(".");
  const members = owner === "Math" ? Math : owner === "Number" ? Number : {};
  return Object.getOwnPropertyDescriptor(members, name)?.value;
}

export function standardConstant(path: string): Symbolic | undefined {
  if (path === "undefined") return primitive(undefined);
  const value = path === "NaN" || path === "Infinity" ? Number(path) : standardMember(path);
  return typeof value === "number" ? primitive(value) : undefined;
}

export function standardCall(path: string, args: readonly Symbolic[]): Expression | undefined {
  const [first = primitive(undefined), second = primitive(undefined)] = args;
  if (path === "Boolean") return isTruthy(first);
  if (path === "Number") return args.length === 0 ? double(0) : toNumber(first);
  if (path === "isNaN" || path === "isFinite") return NUMBER_TESTS[path](toNumber(first));
  if (path === "Math.pow") return binaryOperation("**", first, second);
  const [owner, name] = path.split(".");
  if (owner === "Number" && Object.hasOwn(NUMBER_TESTS, name))
    return match(first, ({ kind, value }) => (kind === "number" ? NUMBER_TESTS[name](value) : FALSE));
  const run = standardMember(path);
  if (owner !== "Math" || typeof run !== "function" || name === "random" || name === "sumPrecise") return undefined;
  return foldNode(call(name, DOUBLE, args.map(toNumber), { run: run as RuntimeFunction }));
}
