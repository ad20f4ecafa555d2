// What FROM can name: tables, subqueries and table functions, and their joins.

import { isClauseWord, parseAlias, parseColumnNames, parseSelectItem, refuseClause } from "./aliases.js";
import { parseCall } from "./calls.js";
import type { Cursor } from "./cursor.js";
import { parseExpression } from "./expressions.js";
import { isRow, parsePrimary } from "./primaries.js";
import { parseQuery } from "./queries.js";
import type { Join, Pivot, Query, Syntax } from "./syntax.js";

const QUERY_STARTS = new Set(["SELECT", "WITH", "VALUES", "TABLE", "FROM"]);

/** These end the right side of a join. Anywhere else they may be aliases. */
const JOIN_CLAUSES = new Set(["ON", "USING", "MATCH_CONDITION"]);

/** Whether a row in parentheses comes, as against an expression that begins with one, such as `(1 + 2) * 3`. */
function seesRow(cursor: Cursor): boolean {
  if (!cursor.sees("(")) return false;
  let after = 1;
  for (let depth = 1; depth > 0 && cursor.peek(after).kind !== "end"; after++) {
    const { key } = cursor.peek(after);
    if (key === "(") depth++;
    if (key === ")") depth--;
  }
  const { kind, key } = cursor.peek(after);
  return kind !== "symbol" || [",", ")", ";", "|>"].includes(key);
}

const parseRow = (cursor: Cursor): Syntax[] =>
  seesRow(cursor) ? cursor.parenthesized(() => cursor.list(parseExpression)) : [parseExpression(cursor)];

function parseSource(cursor: Cursor): Query {
  const first = cursor.peek();
  if (cursor.sees("(")) {
    const next = cursor.peek(1);
    if (next.kind === "string" || (cursor.seesName(1) && !QUERY_STARTS.has(next.key)))
      return cursor.parenthesized(parseFrom);
    const input = cursor.parenthesized(parseQuery);
    return input.kind === "join" ? input : { kind: "alias", input, name: undefined };
  }
  if (first.kind === "string")
    return { kind: "table", name: cursor.next().text, isPath: true, span: cursor.spanOf(first) };
  if (cursor.accept("VALUES")) return { kind: "values", rows: cursor.list(parseRow), span: cursor.spanFrom(first) };
  if (cursor.sees("RANGE", "(") && cursor.accept("RANGE")) {
    const args = cursor.parenthesized(() => (cursor.sees(")") ? [] : cursor.list(parseExpression)));
    return { kind: "range", args, span: cursor.spanFrom(first) };
  }
  if (cursor.seesName() && cursor.peek(1).key === "(") return { kind: "function", call: parseCall(cursor) };
  let name = cursor.name();
  while (cursor.accept(".")) name += `.${cursor.name()}`;
  return { kind: "table", name, span: cursor.spanFrom(first) };
}

const partsOf = (value: Syntax): readonly Syntax[] => (isRow(value) ? value.args : [value]);

function parseAliasedRows(cursor: Cursor): Pivot["values"] {
  cursor.expect("IN");
  const items = cursor.parenthesized(() => cursor.list(parseSelectItem));
  return items.map(({ value, alias }) => ({ row: partsOf(value), alias }));
}

function parsePivot(cursor: Cursor, input: Query): Query {
  const first = cursor.peek();
  const aggregates = cursor.list(() => ({
    value: parseExpression(cursor),
    alias: cursor.sees("FOR") ? undefined : parseAlias(cursor),
  }));
  cursor.expect("FOR");
  const columns = partsOf(parsePrimary(cursor));
  return { kind: "pivot", input, aggregates, columns, values: parseAliasedRows(cursor), span: cursor.spanFrom(first) };
}

function parseUnpivot(cursor: Cursor, input: Query): Query {
  const span = cursor.spanOf(cursor.next());
  const includesNulls = cursor.accept("INCLUDE", "NULLS");
  if (!includesNulls) cursor.accept("EXCLUDE", "NULLS");
  return cursor.parenthesized(() => {
    const valueNames = parseColumnNames(cursor) ?? [cursor.name()];
    cursor.expect("FOR");
    const labelName = cursor.name();
    return { kind: "unpivot", input, includesNulls, valueNames, labelName, sets: parseAliasedRows(cursor), span };
  });
}

function withAlias(cursor: Cursor, input: Query, isJoined: boolean): Query {
  const first = cursor.peek();
  const name = isJoined && JOIN_CLAUSES.has(first.key) ? undefined : parseAlias(cursor);
  if (name === undefined) return input;
  return { kind: "alias", input, name, columns: parseColumnNames(cursor), span: cursor.spanFrom(first) };
}

/** The left join of a lateral view keeps the rows for which the function gives none. */
export function parseLateralViews<Input extends Query | undefined>(cursor: Cursor, input: Input): Query | Input {
  let left: Query | Input = input;
  while (cursor.accept("LATERAL", "VIEW")) {
    const type = cursor.accept("OUTER") ? "left" : "inner";
    const call = parseCall(cursor);
    const name = cursor.sees("AS") ? undefined : cursor.name();
    const first = parseAlias(cursor);
    const columns = first === undefined ? undefined : [first];
    while (columns && cursor.accept(",")) columns.push(cursor.name());
    const right: Query = { kind: "alias", input: { kind: "function", call }, name, columns, span: call.span };
    left = { kind: "join", type, left, right, isLateral: true, span: call.span };
  }
  return left;
}

/** The words before JOIN, which have been seen to begin one. */
function parseJoinType(cursor: Cursor): Join["type"] {
  if (cursor.accept("CROSS") || cursor.accept("INNER")) return "inner";
  const side = (["left", "right", "full"] as const).find((word) => cursor.accept(word.toUpperCase()));
  if (side === undefined || side === "left") {
    if (cursor.accept("SEMI")) return "semi";
    if (cursor.accept("ANTI")) return "anti";
  }
  if (side) cursor.accept("OUTER");
  return side ?? "inner";
}

const JOIN_STARTS = new Set(["JOIN", "INNER", "LEFT", "RIGHT", "FULL", "CROSS", "NATURAL", "SEMI", "ANTI"]);

/** LATERAL is a table's name unless a subquery or a call follows it. */
const seesLateral = (cursor: Cursor): boolean =>
  cursor.sees("LATERAL", "(") ||
  (cursor.sees("LATERAL") && cursor.peek(2).key === "(" && !isClauseWord(cursor.peek(1).key));

function parseRightSide(cursor: Cursor, isJoined: boolean): Pick<Join, "right" | "isLateral"> {
  const isLateral = seesLateral(cursor) && cursor.accept("LATERAL");
  return { right: withAlias(cursor, parseSource(cursor), isJoined), isLateral };
}

function parseJoin(cursor: Cursor, left: Query): Join {
  const first = cursor.peek();
  const isNatural = cursor.accept("NATURAL");
  if (isNatural && cursor.sees("CROSS"))
    throw cursor.invalid("INCOMPATIBLE_JOIN_TYPES", "A cross join cannot be NATURAL.");
  const type = parseJoinType(cursor);
  const isAsOf = !isNatural && (type === "inner" || type === "left") && cursor.accept("ASOF");
  cursor.expect("JOIN");
  const span = cursor.spanFrom(first);
  const join = { kind: "join", type, left, ...parseRightSide(cursor, true), span } as const;
  if (isNatural) return { ...join, using: "natural" };
  if (isAsOf) cursor.expect("MATCH_CONDITION");
  const match = isAsOf ? cursor.parenthesized(parseExpression) : undefined;
  if (cursor.accept("ON")) return { ...join, match, on: parseExpression(cursor) };
  if (!cursor.accept("USING")) return { ...join, match };
  if (!cursor.sees("(")) throw cursor.unexpected("'('");
  return { ...join, match, using: parseColumnNames(cursor) };
}

/** The joins, pivots and unpivots that follow `first`. */
function parseRest(cursor: Cursor, first: Query): Query {
  let relation = first;
  for (;;) {
    const input = relation;
    if (cursor.accept("PIVOT"))
      relation = withAlias(
        cursor,
        cursor.parenthesized(() => parsePivot(cursor, input)),
        false,
      );
    else if (cursor.sees("UNPIVOT")) relation = withAlias(cursor, parseUnpivot(cursor, input), false);
    else if (JOIN_STARTS.has(cursor.peek().key) || cursor.sees("ASOF", "JOIN")) relation = parseJoin(cursor, input);
    else break;
  }
  refuseClause(cursor);
  return relation;
}

export const parseJoins = (cursor: Cursor): Query => parseRest(cursor, withAlias(cursor, parseSource(cursor), false));

/** As in Spark, a comma is a cross join that binds as tightly as any other. */
export function parseFrom(cursor: Cursor): Query {
  // The first table has no columns before it. So LATERAL says nothing there, and `lateral u(a)` is a table and its alias.
  const namesColumns = cursor.peek(2).key === "(" && cursor.seesName(3) && [",", ")"].includes(cursor.peek(4).key);
  if (seesLateral(cursor) && !namesColumns) cursor.next();
  let relation = parseJoins(cursor);
  while (cursor.sees(",")) {
    const span = cursor.spanOf(cursor.next());
    relation = parseRest(cursor, {
      kind: "join",
      type: "inner",
      left: relation,
      ...parseRightSide(cursor, false),
      span,
    });
  }
  return relation;
}
