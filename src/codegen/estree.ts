// Builders of the few kinds of ESTree node that generated code needs. Names come only from `Names`.
import type * as ES from "estree";

export type Code = ES.Expression;
export type Name = ES.Identifier;
export type Statement = ES.Statement;
export type Primitive = null | boolean | number | bigint | string;

export const unary = (operator: ES.UnaryOperator, argument: Code): Code => ({
  type: "UnaryExpression",
  operator,
  prefix: true,
  argument,
});
export const binary = (left: Code, operator: ES.BinaryOperator, right: Code): Code => ({
  type: "BinaryExpression",
  operator,
  left,
  right,
});
export const logical = (left: Code, operator: ES.LogicalOperator, right: Code): Code => ({
  type: "LogicalExpression",
  operator,
  left,
  right,
});

/** A string's source, safe also inside an HTML script element. */
export const stringSource = (text: string): string =>
  JSON.stringify(text).replace(
    /[<\u007f-\u009f\u2028-\u202e\u2066-\u2069]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );

/** The one way to a literal. astring would print NaN and Infinity as null, and -0 as 0. */
export function constant(value: Primitive): Code {
  if (typeof value === "string") return { type: "Literal", value, raw: stringSource(value) };
  if (typeof value !== "number" && typeof value !== "bigint") return { type: "Literal", value };
  if (value < 0 || Object.is(value, -0)) return unary("-", constant(-value));
  if (typeof value === "bigint") return { type: "Literal", value, bigint: String(value), raw: `${value}n` };
  return Number.isFinite(value)
    ? { type: "Literal", value }
    : binary(constant(Number.isNaN(value) ? 0 : 1), "/", constant(0));
}

export const isConstant = (code: Code, value: Primitive): boolean => code.type === "Literal" && code.value === value;

/** Whether repeating it costs nothing. */
export const isSimple = (code: Code): boolean =>
  code.type === "Identifier" ||
  code.type === "Literal" ||
  (code.type === "UnaryExpression" && code.argument.type === "Literal");

export function not(code: Code): Code {
  if (code.type === "Literal") return constant(!code.value);
  if (code.type === "UnaryExpression" && code.operator === "!") return code.argument;
  if (code.type !== "BinaryExpression" || (code.operator !== "===" && code.operator !== "!==")) return unary("!", code);
  return { ...code, operator: code.operator === "===" ? "!==" : "===" };
}

/** Long chains are balanced, so that printing them cannot overflow the stack. */
function chain(operator: "&&" | "||", operands: readonly Code[]): Code {
  if (operands.length <= 8) return operands.reduce((left, right) => logical(left, operator, right));
  const half = operands.length >> 1;
  return logical(chain(operator, operands.slice(0, half)), operator, chain(operator, operands.slice(half)));
}

function connect(operator: "&&" | "||", operands: readonly Code[]): Code {
  const neutral = operator === "&&";
  if (operands.some((operand) => isConstant(operand, !neutral))) return constant(!neutral);
  const kept = operands.filter((operand) => !isConstant(operand, neutral));
  return kept.length === 0 ? constant(neutral) : chain(operator, kept);
}

// The operands of these are booleans without effects.
export const all = (operands: readonly Code[]): Code => connect("&&", operands);
export const any = (operands: readonly Code[]): Code => connect("||", operands);

export const choose = (test: Code, consequent: Code, alternate: Code): Code =>
  test.type === "Literal"
    ? test.value
      ? consequent
      : alternate
    : { type: "ConditionalExpression", test, consequent, alternate };

export const invoke = (callee: Code, args: readonly Code[]): Code => ({
  type: "CallExpression",
  callee,
  arguments: [...args],
  optional: false,
});

export const construct = (callee: Code, argument: Code): Code => ({
  type: "NewExpression",
  callee,
  arguments: [argument],
});

export const element = (object: Code, index: Code | number): ES.MemberExpression => ({
  type: "MemberExpression",
  object,
  property: typeof index === "number" ? constant(index) : index,
  computed: true,
  optional: false,
});

/** `name` is one of the runtime's own property names, never a user's. */
export const property = (object: Code, name: string): ES.MemberExpression => ({
  type: "MemberExpression",
  object,
  property: { type: "Identifier", name },
  computed: false,
  optional: false,
});

export const offset = (base: Code, by: number): Code =>
  base.type === "Literal"
    ? constant((base.value as number) + by)
    : by === 0
      ? base
      : binary(base, by < 0 ? "-" : "+", constant(Math.abs(by)));

export const scaled = (code: Code, factor: number): Code => (factor === 1 ? code : binary(code, "*", constant(factor)));
/** Tells V8 that the value is a 32-bit integer, so that it checks neither its type nor for overflow. */
export const asInteger = (code: Code): Code => (code.type === "Literal" ? code : binary(code, "|", constant(0)));

export const hasType = (code: Code, type: string): Code => binary(unary("typeof", code), "===", constant(type));

export const declare = (kind: "const" | "let", id: ES.Pattern, init: Code): Statement => ({
  type: "VariableDeclaration",
  kind,
  declarations: [{ type: "VariableDeclarator", id, init }],
});

export const perform = (expression: Code): Statement => ({ type: "ExpressionStatement", expression });

export const assignment = (left: Name | ES.MemberExpression, operator: ES.AssignmentOperator, right: Code): Code => ({
  type: "AssignmentExpression",
  operator,
  left,
  right,
});

export const assign = (
  left: Name | ES.MemberExpression,
  right: Code,
  operator: ES.AssignmentOperator = "=",
): Statement => perform(assignment(left, operator, right));

export const block = (body: readonly Statement[]): ES.BlockStatement => ({ type: "BlockStatement", body: [...body] });
export const give = (argument: Code): Statement => ({ type: "ReturnStatement", argument });
export const SKIP_ROW: Statement = { type: "ContinueStatement" };

const bodyOf = (statements: readonly Statement[]): Statement =>
  statements.length === 1 && ["ContinueStatement", "ReturnStatement"].includes(statements[0].type)
    ? statements[0]
    : block(statements);

/** An `if`, or just the statements that a constant test picks. */
export function branch(test: Code, then: readonly Statement[], otherwise: readonly Statement[] = []): Statement[] {
  if (test.type === "Literal") return [...(test.value ? then : otherwise)];
  if (then.length === 0) return otherwise.length === 0 ? [] : branch(not(test), otherwise);
  const alternate =
    otherwise.length === 0
      ? null
      : otherwise.length === 1 && otherwise[0].type === "IfStatement"
        ? otherwise[0]
        : block(otherwise);
  return [{ type: "IfStatement", test, consequent: alternate ? block(then) : bodyOf(then), alternate }];
}

export const increment = (argument: Name): Code => ({
  type: "UpdateExpression",
  operator: "++",
  prefix: false,
  argument,
});

export const forLoop = (index: Name, start: Code, test: Code, update: Code, body: readonly Statement[]): Statement => ({
  type: "ForStatement",
  init: declare("let", index, start) as ES.VariableDeclaration,
  test,
  update,
  body: block(body),
});

export const loop = (index: Name, start: Code, end: Code, body: readonly Statement[]): Statement =>
  forLoop(index, start, binary(index, "<", end), increment(index), body);

/** As `loop`, with four rows to a turn. A `continue` in any of them begins a new turn at the next row. */
export function unrolledLoop(index: Name, start: Code, end: Code, body: readonly Statement[]): Statement {
  const [once, next] = [block(body), perform(increment(index))];
  const until = (limit: Code, turn: readonly Statement[]): Statement =>
    ({ ...loop(index, start, limit, turn), init: null }) as Statement;
  return block([
    declare("let", index, start),
    until(offset(end, -3), [once, next, once, next, once, next, once]),
    until(end, body),
  ]);
}
