// Builds the queries of frames. A clause goes into the query's own SELECT where SQL's order of clauses allows, or else
// into a new one around it.
import { callSyntax } from "../../catalyst/parser/expressions.js";
import type { Query, Select, Syntax } from "../../catalyst/parser/syntax.js";

/** In the order in which they apply. */
const CLAUSES = ["where", "items", "distinct", "orderBy", "limit"] as const;

type Clause = (typeof CLAUSES)[number];

const STAR: Select["items"] = [{ value: { kind: "star" } }];

const has = (select: Select, clause: Clause): boolean =>
  clause === "items" ? select.items !== STAR : select[clause] !== undefined;

/** A SELECT of the query's rows that has neither this clause nor a later one. */
export function openAt(query: Query, clause: Clause): Select {
  const isOpen = query.kind === "select" && !CLAUSES.slice(CLAUSES.indexOf(clause)).some((later) => has(query, later));
  return isOpen ? query : { kind: "select", items: STAR, from: query };
}

/** Whether a clause can name the sides of a join: only in the SELECT that reads the join itself. */
export const readsJoin = ({ from }: Select): boolean => from?.kind === "join";

/** As `openAt`, for a condition. Those on a join share one WHERE, so that all of them can name its sides. */
export function openForFilter(query: Query): Select {
  const isOnJoin = query.kind === "select" && readsJoin(query) && openAt(query, "items") === query;
  return isOnJoin ? query : openAt(query, "where");
}

export const filtered = (select: Select, condition: Syntax): Select => ({
  ...select,
  where: select.where ? callSyntax("and", [select.where, condition]) : condition,
});

/**
 * Repeats a lone key that is named `all`. In SQL that would mean every column if none has the name. Said twice, it is
 * only a name.
 */
export function guardAll<Key>(keys: readonly Key[], syntaxOf: (key: Key) => Syntax): readonly Key[] {
  const only = keys.length === 1 ? syntaxOf(keys[0]) : undefined;
  return only?.kind === "name" && only.parts[0].toLowerCase() === "all" ? [...keys, ...keys] : keys;
}

/** A frame's query with each of its inputs changed. */
export function mapInputs(query: Query, change: (input: Query) => Query): Query {
  switch (query.kind) {
    case "select":
      return { ...query, from: query.from && change(query.from) };
    case "alias":
    case "pivot":
      return { ...query, input: change(query.input) };
    case "join":
      return { ...query, left: query.left && change(query.left), right: change(query.right) };
    case "set":
      return { ...query, inputs: query.inputs.map(change) };
    default:
      return query;
  }
}
