// Aliases, and the words that end a table or an item in their place.
import type { Cursor } from "./cursor.js";
import { parseExpression } from "./expressions.js";
import type { SelectItem } from "./syntax.js";

/** Words that may follow a table or a query, by the construct that they begin. */
const UNSUPPORTED_CLAUSES = new Map<string, string>([
  ["TABLESAMPLE", "TABLESAMPLE"],
  ...["CLUSTER", "DISTRIBUTE", "SORT"].map((key) => [key, `${key} BY`] as const),
  ["|>", "the pipe syntax"],
]);

const CLAUSES = new Set([
  ...["SELECT", "FROM", "WHERE", "GROUP", "HAVING", "WINDOW", "QUALIFY", "ORDER", "LIMIT", "OFFSET"],
  ...["JOIN", "INNER", "LEFT", "RIGHT", "FULL", "CROSS", "NATURAL", "SEMI", "ANTI", "LATERAL"],
  ...["UNION", "INTERSECT", "EXCEPT", "MINUS", "PIVOT", "UNPIVOT"],
  ...UNSUPPORTED_CLAUSES.keys(),
]);

export const isClauseWord = (key: string): boolean => CLAUSES.has(key);

export function refuseClause(cursor: Cursor): void {
  const construct = UNSUPPORTED_CLAUSES.get(cursor.peek().key);
  if (construct) throw cursor.unsupported(construct);
}

/** Without AS, a clause's keyword is an alias only before a comma or FROM, where no clause could begin. */
export function parseAlias(cursor: Cursor): string | undefined {
  if (cursor.accept("AS")) return cursor.name();
  const { key } = cursor.peek();
  const isLast = cursor.peek(1).key === "," || cursor.peek(1).key === "FROM";
  const isKeyword = key === "FROM" || (!isLast && CLAUSES.has(key)) || cursor.sees("ASOF", "JOIN");
  return cursor.seesName() && !isKeyword ? cursor.name() : undefined;
}

export const parseColumnNames = (cursor: Cursor): string[] | undefined =>
  cursor.sees("(") ? cursor.parenthesized(() => cursor.list(() => cursor.name())) : undefined;

export function parseSelectItem(cursor: Cursor): SelectItem {
  const value = parseExpression(cursor);
  if (!cursor.sees("AS", "(")) return { value, alias: parseAlias(cursor) };
  cursor.next();
  return { value, aliases: parseColumnNames(cursor) };
}
