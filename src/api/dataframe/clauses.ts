// Adds a clause to a query: to its own SELECT where SQL's order of clauses allows, or else to a new one around it.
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

/**
 * Repeats a lone key that is named `all`. In SQL that would mean every column if none has the name. Said twice, it is
 * only a name.
 */
export function guardAll<Key>(keys: readonly Key[], syntaxOf: (key: Key) => Syntax): readonly Key[] {
  const only = keys.length === 1 ? syntaxOf(keys[0]) : undefined;
  return only?.kind === "name" && only.parts[0].toLowerCase() === "all" ? [...keys, ...keys] : keys;
}
