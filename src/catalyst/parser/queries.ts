import { SinterError } from "../../runtime/errors.js";
import { parseWindow } from "./calls.js";
import { Cursor } from "./cursor.js";
import { parseExpression, parseSortItem, seesAll } from "./expressions.js";
import { parseGroupBy } from "./grouping.js";
import { parsePrimary, ROW } from "./primaries.js";
import type { Query, Select, SelectItem, Syntax } from "./syntax.js";

/** Words that may follow a table or a query, by the construct that they begin. */
const UNSUPPORTED_CLAUSES = new Map<string, string>([
  ...["JOIN", "INNER", "LEFT", "RIGHT", "FULL", "CROSS", "NATURAL", "SEMI", "ANTI", ","].map(
    (key) => [key, "joins"] as const,
  ),
  ...["UNION", "INTERSECT", "EXCEPT", "MINUS", "UNPIVOT", "TABLESAMPLE"].map((key) => [key, key] as const),
  ...["CLUSTER", "DISTRIBUTE", "SORT"].map((key) => [key, `${key} BY`] as const),
  ["LATERAL", "LATERAL"],
  ["|>", "the pipe syntax"],
]);

const STATEMENTS =
  /^(ALTER|ANALYZE|CACHE|CREATE|DECLARE|DELETE|DESC|DESCRIBE|DROP|EXPLAIN|INSERT|MERGE|SET|SHOW|TRUNCATE|UPDATE|USE)$/;
const QUERY_STARTS = new Set(["SELECT", "WITH", "VALUES", "TABLE", "FROM"]);
const CLAUSES = new Set([
  "FROM",
  "WHERE",
  "GROUP",
  "HAVING",
  "WINDOW",
  "ORDER",
  "LIMIT",
  "OFFSET",
  "SELECT",
  "PIVOT",
  "QUALIFY",
]);

function refuseClause(cursor: Cursor): void {
  const construct = UNSUPPORTED_CLAUSES.get(cursor.peek().key);
  if (construct) throw cursor.unsupported(construct, "A query reads one table, through subqueries in FROM if need be.");
}

/** Without AS, a clause's keyword is an alias only before a comma or FROM, where no clause could begin. */
function parseAlias(cursor: Cursor): string | undefined {
  if (cursor.accept("AS")) return cursor.name();
  const { key } = cursor.peek();
  const isLast = cursor.peek(1).key === "," || cursor.peek(1).key === "FROM";
  const isKeyword = key === "FROM" || (!isLast && (CLAUSES.has(key) || UNSUPPORTED_CLAUSES.has(key)));
  return cursor.seesName() && !isKeyword ? cursor.name() : undefined;
}

const parseColumnNames = (cursor: Cursor): string[] | undefined =>
  cursor.sees("(") ? cursor.parenthesized(() => cursor.list(() => cursor.name())) : undefined;

const parseSelectItem = (cursor: Cursor): SelectItem => ({
  value: parseExpression(cursor),
  alias: parseAlias(cursor),
});

function parseRow(cursor: Cursor): Syntax[] {
  const start = cursor.position;
  if (!cursor.sees("(")) return [parseExpression(cursor)];
  const row = cursor.parenthesized(() => cursor.list(parseExpression));
  if (row.length > 1 || cursor.peek().kind !== "symbol" || [",", ")", ";"].includes(cursor.peek().key)) return row;
  // The parenthesis only began an expression, as in (1 + 2) * 3.
  cursor.positionalParameters -= cursor.tokens.slice(start, cursor.position).filter(({ key }) => key === "?").length;
  cursor.position = start;
  return [parseExpression(cursor)];
}

function parseSource(cursor: Cursor): Query {
  const first = cursor.peek();
  if (cursor.sees("(") && cursor.seesName(1) && !QUERY_STARTS.has(cursor.peek(1).key)) {
    return cursor.parenthesized(parseRelation);
  }
  if (cursor.sees("(")) return { kind: "alias", input: cursor.parenthesized(parseQuery), name: undefined };
  if (first.kind === "string")
    return { kind: "table", name: cursor.next().text, isPath: true, span: cursor.spanOf(first) };
  if (cursor.accept("VALUES")) return { kind: "values", rows: cursor.list(parseRow), span: cursor.spanFrom(first) };
  if (cursor.sees("RANGE", "(") && cursor.accept("RANGE")) {
    const args = cursor.parenthesized(() => (cursor.sees(")") ? [] : cursor.list(parseExpression)));
    return { kind: "range", args, span: cursor.spanFrom(first) };
  }
  if (cursor.peek(1).key === "(") throw cursor.unsupported("table functions other than range");
  let name = cursor.name();
  while (cursor.accept(".")) name += `.${cursor.name()}`;
  return { kind: "table", name, span: cursor.spanFrom(first) };
}

function parsePivot(cursor: Cursor, input: Query): Query {
  const first = cursor.peek();
  const rowOf = (value: Syntax): readonly Syntax[] =>
    value.kind === "call" && value.name === ROW ? value.args : [value];
  const aggregates = cursor.list(() => ({
    value: parseExpression(cursor),
    alias: cursor.sees("FOR") ? undefined : parseAlias(cursor),
  }));
  cursor.expect("FOR");
  const columns = rowOf(parsePrimary(cursor));
  cursor.expect("IN");
  const values = cursor
    .parenthesized(() => cursor.list(parseSelectItem))
    .map(({ value, alias }) => ({ row: rowOf(value), alias }));
  return { kind: "pivot", input, aggregates, columns, values, span: cursor.spanFrom(first) };
}

function parseRelation(cursor: Cursor, input = parseSource(cursor)): Query {
  const first = cursor.peek();
  const name = parseAlias(cursor);
  const relation: Query =
    name === undefined
      ? input
      : { kind: "alias", input, name, columns: parseColumnNames(cursor), span: cursor.spanFrom(first) };
  if (cursor.accept("PIVOT")) {
    const pivot = cursor.parenthesized(() => parsePivot(cursor, relation));
    return cursor.nested(() => parseRelation(cursor, pivot));
  }
  refuseClause(cursor);
  return relation;
}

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
  const from = cursor.accept("FROM") ? parseRelation(cursor) : undefined;
  const where = cursor.accept("WHERE") ? parseExpression(cursor) : undefined;
  const groupBy = cursor.accept("GROUP", "BY") ? parseGroupBy(cursor) : undefined;
  const having = cursor.accept("HAVING") ? parseExpression(cursor) : undefined;
  const windows = parseNamedWindows(cursor);
  const qualify = cursor.accept("QUALIFY") ? parseExpression(cursor) : undefined;
  return { kind: "select", distinct, items, from, where, groupBy, having, windows, qualify, span };
}

function parseBody(cursor: Cursor): Query {
  if (STATEMENTS.test(cursor.peek().key))
    throw cursor.unsupported(`${cursor.peek().key} statements`, "It runs SELECT queries.");
  if (cursor.sees("FROM")) throw cursor.unsupported("FROM before SELECT");
  const isSelect = cursor.sees("SELECT");
  if (!isSelect && !cursor.sees("VALUES") && !cursor.sees("(") && !cursor.accept("TABLE"))
    throw cursor.unexpected("SELECT");
  const select: Select = isSelect
    ? parseSelect(cursor)
    : { kind: "select", items: [{ value: { kind: "star" } }], from: parseRelation(cursor) };
  const orderBy = cursor.accept("ORDER", "BY") ? cursor.list(parseSortItem) : undefined;
  const windows = select.windows ?? parseNamedWindows(cursor);
  const limit = !cursor.accept("LIMIT", "ALL") && cursor.accept("LIMIT") ? parseExpression(cursor) : undefined;
  const offset = cursor.accept("OFFSET") ? parseExpression(cursor) : undefined;
  if (!cursor.sees(",")) refuseClause(cursor);
  return { ...select, windows, orderBy, limit, offset };
}

function parseQuery(cursor: Cursor): Query {
  if (!cursor.accept("WITH")) return parseBody(cursor);
  if (cursor.sees("RECURSIVE") && !cursor.sees("RECURSIVE", "AS")) throw cursor.unsupported("WITH RECURSIVE");
  const definitions = cursor.list(() => {
    const span = cursor.spanOf(cursor.peek());
    const name = cursor.name();
    const columns = cursor.sees("(", "SELECT") ? undefined : parseColumnNames(cursor);
    cursor.accept("AS");
    return { kind: "alias", name, columns, input: cursor.parenthesized(parseQuery), span } as const;
  });
  return { kind: "with", definitions, body: parseBody(cursor) };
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
