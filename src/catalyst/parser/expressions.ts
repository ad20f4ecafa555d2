// Operators, from the loosest to the tightest, as in Spark's grammar.

import type { Span } from "../../runtime/span.js";
import { STRING } from "../../runtime/types.js";
import type { Cursor } from "./cursor.js";
import type { Token } from "./lexer.js";
import { literalSyntax, numberLiteral } from "./literals.js";
import { isRow, parsePrimary, parseSubquery } from "./primaries.js";
import { seesSubquery } from "./queries.js";
import type { SortItem, Syntax } from "./syntax.js";
import { parseType } from "./types.js";

export const callSyntax = (name: string, args: readonly Syntax[], span?: Span): Syntax => ({
  kind: "call",
  name,
  args,
  span,
});

/** An operator's precedence and its function, where that has another name. */
const BINARY_OPERATORS = new Map<string, readonly [precedence: number, name?: string]>([
  ...["=", "<=>", "<>", "!=", "<", "<=", ">", ">="].map((key) => [key, [1]] as const),
  ["==", [1, "="]],
  ["!<", [1, ">="]],
  ["!>", [1, "<="]],
  ["|", [2]],
  ["^", [3]],
  ["&", [4]],
  ...["<<", ">>", ">>>"].map((key) => [key, [5]] as const),
  ["+", [6]],
  ["-", [6]],
  ["||", [6, "concat"]],
  ...["*", "/", "%"].map((key) => [key, [7]] as const),
  ["DIV", [7, "div"]],
]);

export const parseExpression = (cursor: Cursor): Syntax => parseChain(cursor, "OR");

function parseChain(cursor: Cursor, key: "OR" | "AND"): Syntax {
  const first = cursor.peek();
  const operands: Syntax[] = [];
  do operands.push(key === "OR" ? parseChain(cursor, "AND") : parseNot(cursor));
  while (cursor.accept(key));
  return operands.length === 1 ? operands[0] : callSyntax(key.toLowerCase(), operands, cursor.spanFrom(first));
}

function parseNot(cursor: Cursor): Syntax {
  const first = cursor.peek();
  if (cursor.accept("NOT") || cursor.accept("!"))
    return callSyntax("not", [cursor.nested(parseNot)], cursor.spanFrom(first));
  const value = parseBinary(cursor, 1);
  const isTest = cursor.accept("IS");
  const isNegated =
    (isTest || ["BETWEEN", "IN", "LIKE", "ILIKE", "RLIKE", "REGEXP"].includes(cursor.peek(1).key)) &&
    cursor.accept("NOT");
  const apply: Apply = (name, ...args) => callSyntax(name, args, cursor.spanFrom(first));
  const negate = (test: Syntax): Syntax => (isNegated ? apply("not", test) : test);
  if (isTest)
    return isNegated && cursor.accept("NULL") ? apply("isnotnull", value) : negate(parseTest(cursor, value, apply));
  if (cursor.accept("BETWEEN")) {
    const low = parseBinary(cursor, 1);
    cursor.expect("AND");
    return negate(apply("between", value, low, parseBinary(cursor, 1)));
  }
  if (cursor.accept("IN")) {
    if (seesSubquery(cursor)) return negate(parseSubquery(cursor, "in", first, isRow(value) ? value.args : [value]));
    if (cursor.sees("(", ")")) throw cursor.invalid("INVALID_SQL_SYNTAX", "IN needs at least one value.");
    return negate(callSyntax("in", [value, ...parseList(cursor)], cursor.spanFrom(first)));
  }
  if (cursor.accept("RLIKE") || cursor.accept("REGEXP")) return negate(apply("rlike", value, parseBinary(cursor, 1)));
  return cursor.sees("LIKE") || cursor.sees("ILIKE") ? parseLike(cursor, value, apply, negate) : value;
}

type Apply = (name: string, ...args: Syntax[]) => Syntax;

const parseList = (cursor: Cursor): Syntax[] => cursor.parenthesized(() => cursor.list(parseExpression));

function parseTest(cursor: Cursor, value: Syntax, apply: Apply): Syntax {
  if (cursor.accept("NULL")) return apply("isnull", value);
  if (cursor.accept("UNKNOWN")) return apply("isnull", apply("not", value));
  if (cursor.accept("TRUE")) return apply("is true", value);
  if (cursor.accept("FALSE")) return apply("is false", value);
  if (cursor.accept("DISTINCT", "FROM")) return apply("not", apply("<=>", value, parseBinary(cursor, 1)));
  throw cursor.unexpected("NULL, TRUE, FALSE or DISTINCT FROM");
}

function parseLike(cursor: Cursor, value: Syntax, apply: Apply, negate: (test: Syntax) => Syntax): Syntax {
  const name = cursor.next().key.toLowerCase();
  if (["ANY", "SOME", "ALL"].some((key) => cursor.sees(key, "("))) {
    const connective = cursor.next().key === "ALL" ? "and" : "or";
    const tests = parseList(cursor).map((pattern) => negate(apply(name, value, pattern)));
    return tests.length === 1 ? tests[0] : apply(connective, ...tests);
  }
  const args = [value, parseBinary(cursor, 1)];
  if (cursor.peek(1).kind === "string" && cursor.accept("ESCAPE")) {
    if (cursor.peek().text.length !== 1) throw cursor.invalid("INVALID_ESC", "ESCAPE takes one character.");
    args.push(literalSyntax(cursor.next().text, STRING));
  }
  return negate(apply(name, ...args));
}

/** Whether the word ALL comes as a quantifier. It is a column's name where no expression follows it. */
export function seesAll(cursor: Cursor): boolean {
  const [next, after] = [cursor.peek(1), cursor.peek(2)];
  const isProduct = next.key === "*" && after.kind !== "end" && !/^([,;)]|FROM|EXCEPT)$/.test(after.key);
  const isOperator = BINARY_OPERATORS.has(next.key) && next.kind === "symbol" && !"+-*".includes(next.key);
  return (
    cursor.sees("ALL") &&
    !isProduct &&
    !isOperator &&
    !/^([,;).[]|::|FROM|AS|AND|OR)$/.test(next.key) &&
    next.kind !== "end"
  );
}

export function parseBinary(cursor: Cursor, leastPrecedence: number): Syntax {
  const first = cursor.peek();
  let left = parseUnary(cursor);
  for (;;) {
    const { key } = cursor.peek();
    const [precedence = 0, name = key] = BINARY_OPERATORS.get(key) ?? [];
    if (precedence < leastPrecedence) return left;
    cursor.next();
    const args = [left, parseBinary(cursor, precedence + 1)];
    const span = cursor.spanFrom(first);
    left =
      name === "<>" || name === "!="
        ? callSyntax("not", [callSyntax("=", args, span)], span)
        : callSyntax(name, args, span);
  }
}

/** `req['path']` is another way to write `req.path`. */
function parseSubscript(cursor: Cursor, value: Syntax, first: Token): Syntax {
  const index = cursor.nested(parseExpression);
  cursor.expect("]");
  const span = cursor.spanFrom(first);
  return value.kind === "name" && index.kind === "literal" && typeof index.value === "string"
    ? { kind: "name", parts: [...value.parts, index.value], span }
    : callSyntax("array item", [value, index], span);
}

function parseUnary(cursor: Cursor): Syntax {
  const first = cursor.peek();
  let value: Syntax;
  if (first.key === "-" && cursor.peek(1).kind === "number") {
    cursor.next();
    value = numberLiteral(`-${cursor.next().text}`, cursor.spanFrom(first));
  } else if (cursor.accept("-") || cursor.accept("+") || cursor.accept("~")) {
    return callSyntax(first.key, [cursor.nested(parseUnary)], cursor.spanFrom(first));
  } else value = parsePrimary(cursor);
  while (cursor.sees("::") || cursor.sees("[")) {
    if (cursor.next().key === "[") value = parseSubscript(cursor, value, first);
    else value = { kind: "cast", value, type: parseType(cursor), isTry: false, span: cursor.spanFrom(first) };
  }
  if (cursor.sees(".")) throw cursor.unsupported("fields of anything but a table's column");
  if (cursor.sees("COLLATE") && cursor.seesName(1)) throw cursor.unsupported("collations");
  if (cursor.sees("->")) throw cursor.unsupported("lambda functions");
  return value;
}

export function parseSortItem(cursor: Cursor): SortItem {
  const value = parseExpression(cursor);
  const descending = !cursor.accept("ASC") && cursor.accept("DESC");
  const nullsFirst = cursor.accept("NULLS", "FIRST") || (!cursor.accept("NULLS", "LAST") && !descending);
  return { value, descending, nullsFirst };
}
