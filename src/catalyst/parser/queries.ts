// A query: WITH, set operations, SELECT and its clauses.

import { SinterError } from "../../runtime/errors.js";
import { parseColumnNames, parseSelectItem, refuseClause } from "./aliases.js";
import { parseWindow } from "./calls.js";
import { Cursor } from "./cursor.js";
import { parseExpression, parseSortItem, seesAll } from "./expressions.js";
import { parseGroupBy } from "./grouping.js";
import { parseFrom, parseJoins, parseLateralViews } from "./relations.js";
import type { Definition, Query, Select, SelectItem, SetOperation } from "./syntax.js";

const STATEMENTS =
  /^(ALTER|ANALYZE|CACHE|CREATE|DECLARE|DELETE|DESC|DESCRIBE|DROP|EXPLAIN|INSERT|MERGE|SET|SHOW|TRUNCATE|UPDATE|USE)$/;

function parseNamedWindows(cursor: Cursor): Select["windows"] {
  if (!cursor.accept("WINDOW")) return undefined;
  return cursor.list(() => {
    const name = cursor.name();
    cursor.expect("AS");
    return [name, parseWindow(cursor)] as const;
  });
}

function parseSelect(cursor: Cursor): Select {
  const span = cursor.spanOf(cursor.next());
  const distinct = !(seesAll(cursor) && cursor.next()) && cursor.accept("DISTINCT");
  const items = cursor.list(() => {
    if (!cursor.sees("FROM") || cursor.peek(-1).key !== ",") return parseSelectItem(cursor);
    throw cursor.invalid("TRAILING_COMMA_IN_SELECT", "Remove the comma before FROM.");
  });
  const from = parseLateralViews(cursor, cursor.accept("FROM") ? parseFrom(cursor) : undefined);
  const where = cursor.accept("WHERE") ? parseExpression(cursor) : undefined;
  const groupBy = cursor.accept("GROUP", "BY") ? parseGroupBy(cursor) : undefined;
  const having = cursor.accept("HAVING") ? parseExpression(cursor) : undefined;
  const windows = parseNamedWindows(cursor);
  const qualify = cursor.accept("QUALIFY") ? parseExpression(cursor) : undefined;
  return { kind: "select", distinct, items, from, where, groupBy, having, windows, qualify, span };
}

/** A SELECT, or else a relation that stands for all of its rows: VALUES, TABLE or a query in parentheses. */
function parseOperand(cursor: Cursor): Query {
  if (STATEMENTS.test(cursor.peek().key))
    throw cursor.unsupported(`${cursor.peek().key} statements`, "It runs SELECT queries.");
  if (cursor.sees("FROM")) throw cursor.unsupported("FROM before SELECT");
  if (cursor.sees("SELECT")) return parseSelect(cursor);
  if (!cursor.sees("VALUES") && !cursor.sees("(") && !cursor.accept("TABLE")) throw cursor.unexpected("SELECT");
  return parseJoins(cursor);
}

/** INTERSECT binds more tightly than the others. */
const SET_OPERATORS: readonly ReadonlyMap<string, SetOperation["operator"]>[] = [
  new Map([
    ["UNION", "union"],
    ["EXCEPT", "except"],
    ["MINUS", "except"],
  ]),
  new Map([["INTERSECT", "intersect"]]),
];

function parseSets(cursor: Cursor, level = 0): Query {
  if (level === SET_OPERATORS.length) return parseOperand(cursor);
  let left = parseSets(cursor, level + 1);
  for (;;) {
    const operator = SET_OPERATORS[level].get(cursor.peek().key);
    if (!operator) return left;
    const span = cursor.spanOf(cursor.next());
    const all = cursor.accept("ALL");
    if (!all) cursor.accept("DISTINCT");
    const right = parseSets(cursor, level + 1);
    // A chain of unions is one node, so that its length is no depth.
    const continues = left.kind === "set" && operator === "union" && left.operator === operator && left.all === all;
    left = {
      kind: "set",
      operator,
      all,
      inputs: [...(continues ? (left as SetOperation).inputs : [left]), right],
      span,
    };
  }
}

/** The SELECT that ORDER BY and LIMIT belong to. Parentheses around one that has neither hide none of its columns. */
function asSelect(body: Query): Select {
  const inner = body.kind === "alias" && body.name === undefined ? body.input : body;
  return inner.kind === "select" && !inner.orderBy && !inner.limit && !inner.offset ? inner : selectAll(body);
}

function parseBody(cursor: Cursor): Query {
  const body = parseSets(cursor);
  // Joins in parentheses keep the names of their tables.
  if (body.kind === "join" && cursor.sees(")")) return body;
  const select = asSelect(body);
  const orderBy = cursor.accept("ORDER", "BY") ? cursor.list(parseSortItem) : undefined;
  const windows = select.windows ?? parseNamedWindows(cursor);
  const limit = !cursor.accept("LIMIT", "ALL") && cursor.accept("LIMIT") ? parseExpression(cursor) : undefined;
  const offset = cursor.accept("OFFSET") ? parseExpression(cursor) : undefined;
  refuseClause(cursor);
  return { ...select, windows, orderBy, limit, offset };
}

export const selectAll = (from: Query): Select => ({ kind: "select", items: [{ value: { kind: "star" } }], from });

function parseDefinition(cursor: Cursor): Definition {
  const span = cursor.spanOf(cursor.peek());
  const name = cursor.name();
  const columns = cursor.sees("(", "SELECT") ? undefined : parseColumnNames(cursor);
  let maxLevels: number | undefined;
  if (cursor.accept("MAX", "RECURSION")) {
    cursor.expect("LEVEL");
    if (!/^\d+$/.test(cursor.peek().text)) throw cursor.unexpected("a whole number");
    maxLevels = Number(cursor.next().text);
  }
  cursor.accept("AS");
  return { kind: "alias", name, columns, input: cursor.parenthesized(parseQuery), maxLevels, span };
}

export function parseQuery(cursor: Cursor): Query {
  if (!cursor.accept("WITH")) return parseBody(cursor);
  const isRecursive = cursor.seesName(1) && !cursor.sees("RECURSIVE", "AS") && cursor.accept("RECURSIVE");
  const definitions = cursor.list(parseDefinition);
  return { kind: "with", isRecursive, definitions, body: parseBody(cursor) };
}

const AFTER_QUERY = new Set(["UNION", "INTERSECT", "EXCEPT", "MINUS", "ORDER", "LIMIT", "OFFSET", ")"]);

/** What can follow a column in an expression. */
const AFTER_COLUMN = /^(IS|IN|NOT|BETWEEN|LIKE|ILIKE|RLIKE|REGEXP|AND|OR|DIV)$/;

/** WITH, VALUES and TABLE are the names of columns where an operator follows them. */
function seesQuery(cursor: Cursor, ahead: number): boolean {
  const [{ key }, next] = [cursor.peek(ahead), cursor.peek(ahead + 1)];
  if (key === "SELECT") return true;
  const isColumn = next.kind === "symbol" ? !["(", "?", ":"].includes(next.key) : AFTER_COLUMN.test(next.key);
  return ["WITH", "VALUES", "TABLE"].includes(key) && !isColumn;
}

/** Whether the parenthesis that is `ahead` holds a query, as against an expression. */
export function seesSubquery(cursor: Cursor, ahead = 0): boolean {
  let inner = ahead;
  while (cursor.peek(inner).key === "(") inner++;
  if (inner === ahead || !seesQuery(cursor, inner)) return false;
  // `((SELECT 1) + 2)` is an expression, and `((SELECT 1) UNION (SELECT 2))` a query.
  let open = inner - ahead;
  for (let at = inner, depth = open; open > 1 && cursor.peek(at).kind !== "end"; at++) {
    const { key } = cursor.peek(at);
    if (key === "(") depth++;
    if (key === ")") depth--;
    if (depth === open - 1 && !AFTER_QUERY.has(cursor.peek(at + 1).key)) return false;
    open = Math.min(open, depth);
  }
  return true;
}

export function parseSql(text: string): Query {
  const cursor = new Cursor(text);
  if (cursor.peek().kind === "end") throw new SinterError("PARSE_EMPTY_STATEMENT", "The query is empty.");
  const query = parseQuery(cursor);
  while (cursor.sees(";")) cursor.next();
  cursor.expectEnd();
  return query;
}

/** One expression, with or without an alias. */
export function parseSqlExpression(text: string): SelectItem {
  const cursor = new Cursor(text);
  const item = parseSelectItem(cursor);
  cursor.expectEnd();
  return item;
}
