// Operands: literals, names, parameters, CASE, CAST and calls.

import { BOOLEAN, STRING, VOID } from "../../runtime/types.js";
import { parseCall } from "./calls.js";
import type { Cursor } from "./cursor.js";
import { callSyntax, parseExpression } from "./expressions.js";
import { parseInterval, seesInterval } from "./intervals.js";
import type { Token } from "./lexer.js";
import { literalSyntax, numberLiteral, typedLiteral } from "./literals.js";
import { parseQuery, seesSubquery } from "./queries.js";
import type { CallSyntax, Syntax } from "./syntax.js";
import { parseType } from "./types.js";

/** Spark allows almost any keyword as a column's name. These are taken as one only in backticks. */
const NEVER_NAMES = new Set([
  "SELECT",
  "FROM",
  "WHERE",
  "HAVING",
  "WHEN",
  "THEN",
  "ELSE",
  "AND",
  "OR",
  "AS",
  "UNION",
  "JOIN",
]);
const CLOCK_WORDS = new Set(["CURRENT_DATE", "CURRENT_TIMESTAMP", "CURRENT_TIME"]);

/** The name of the call that stands for `(a, b)`. */
export const ROW = "(,)";

export const isRow = (syntax: Syntax): syntax is CallSyntax => syntax.kind === "call" && syntax.name === ROW;

/** `first` is where the whole expression begins. */
export function parseSubquery(
  cursor: Cursor,
  type: "scalar" | "exists" | "in",
  first: Token,
  operands: readonly Syntax[] = [],
): Syntax {
  const query = cursor.parenthesized(parseQuery);
  return { kind: "subquery", type, query, operands, span: cursor.spanFrom(first) };
}

export function parsePrimary(cursor: Cursor): Syntax {
  const first = cursor.peek();
  const span = cursor.spanOf(first);
  if (first.kind === "number") return numberLiteral(cursor.next().text, span);
  if (first.kind === "string") {
    let text = "";
    while (cursor.peek().kind === "string") text += cursor.next().text;
    return literalSyntax(text, STRING, cursor.spanFrom(first));
  }
  if (cursor.accept("NULL")) return literalSyntax(null, VOID, span);
  if (cursor.accept("TRUE") || cursor.accept("FALSE")) return literalSyntax(first.key === "TRUE", BOOLEAN, span);
  if (cursor.accept("?")) return { kind: "parameter", name: cursor.positionalParameters++, span };
  if (cursor.accept(":")) return { kind: "parameter", name: cursor.name(), span: cursor.spanFrom(first) };
  if (cursor.accept("*")) return { kind: "star", except: parseExcept(cursor), span };
  if (cursor.sees("(")) return parseParenthesized(cursor);
  if (!cursor.seesName() || NEVER_NAMES.has(first.key) || cursor.peek(1).key === "BY")
    throw cursor.unexpected("an expression");
  if (seesInterval(cursor)) return parseInterval(cursor);
  if (cursor.accept("CASE")) return callSyntax("case", cursor.nested(parseCase), cursor.spanFrom(first));
  if (cursor.peek(1).kind === "string" && first.kind === "word") {
    if (["X", "TIME"].includes(first.key)) throw cursor.unsupported(`${first.key} literals`);
    if (["DATE", "TIMESTAMP", "TIMESTAMP_LTZ", "TIMESTAMP_NTZ"].includes(first.key))
      return typedLiteral(cursor.next().key, cursor.next().text, cursor.spanFrom(first));
    throw cursor.invalid("UNSUPPORTED_TYPED_LITERAL", "Only DATE, TIMESTAMP or INTERVAL can come before a string.");
  }
  if (CLOCK_WORDS.has(first.key)) throw cursor.unsupported(first.key, "Pass the time as a parameter.");
  if (cursor.peek(1).key !== "(") return parseName(cursor);
  if (seesSubquery(cursor, 1) && cursor.accept("EXISTS")) return parseSubquery(cursor, "exists", first);
  if (!cursor.accept("CAST") && !cursor.accept("TRY_CAST")) return parseCall(cursor);
  const [value, type] = cursor.parenthesized(() => {
    const operand = parseExpression(cursor);
    cursor.expect("AS");
    return [operand, parseType(cursor)] as const;
  });
  return { kind: "cast", value, type, isTry: first.key === "TRY_CAST", span: cursor.spanFrom(first) };
}

function parseParenthesized(cursor: Cursor): Syntax {
  const first = cursor.peek();
  if (seesSubquery(cursor)) return parseSubquery(cursor, "scalar", first);
  const items = cursor.parenthesized(() => cursor.list(parseExpression));
  return items.length === 1 ? items[0] : callSyntax(ROW, items, cursor.spanFrom(first));
}

function parseExcept(cursor: Cursor): Syntax[] | undefined {
  if (!cursor.sees("EXCEPT", "(")) return undefined;
  cursor.next();
  return cursor.parenthesized(() => cursor.list(parseName));
}

function parseName(cursor: Cursor): Syntax {
  const first = cursor.peek();
  const parts = [cursor.name()];
  while (cursor.accept(".")) {
    if (cursor.accept("*"))
      return { kind: "star", qualifier: parts.join("."), except: parseExcept(cursor), span: cursor.spanFrom(first) };
    parts.push(cursor.name());
  }
  if (parts.length > 1 && cursor.sees("(")) throw cursor.unsupported("qualified names of functions");
  return { kind: "name", parts, span: cursor.spanFrom(first) };
}

/** Pairs of condition and value, then the value otherwise. */
function parseCase(cursor: Cursor): Syntax[] {
  const subject = cursor.sees("WHEN") ? undefined : parseExpression(cursor);
  const args: Syntax[] = [];
  do {
    cursor.expect("WHEN");
    const test = parseExpression(cursor);
    cursor.expect("THEN");
    args.push(subject ? callSyntax("=", [subject, test], test.span) : test, parseExpression(cursor));
  } while (cursor.sees("WHEN"));
  args.push(cursor.accept("ELSE") ? parseExpression(cursor) : literalSyntax(null, VOID));
  cursor.expect("END");
  return args;
}
