// Columns for an empty array, which has no row to name them.

import { literalSyntax } from "../../catalyst/parser/literals.js";
import type { Query } from "../../catalyst/parser/syntax.js";
import { tableUses } from "../../catalyst/parser/table-uses.js";
import { INT, VOID } from "../../runtime/types.js";
import { mapInputs, openAt } from "./clauses.js";
import { isBlank, type Source } from "./source.js";

const namesIn = (query: Query): readonly string[] =>
  tableUses(mapInputs(query, () => ({ kind: "table", name: "data" })))[0]?.names ?? [];

/** The names that a query needs of its inputs, if `wanted` are needed of it. */
function namesRead(query: Query, wanted: readonly string[]): readonly string[] {
  switch (query.kind) {
    case "alias":
      return query.columns ?? wanted;
    case "pivot":
      return namesIn(query);
    case "select": {
      const items = query.items.filter(({ value }) => value.kind !== "star");
      const hasStar = items.length < query.items.length;
      const passed = wanted.filter((name) => hasStar && !items.some(({ alias }) => alias === name));
      return [...new Set([...namesIn({ ...query, items }), ...passed])];
    }
    case "join":
      // Any other name may be either side's. The catalogue gives an empty array those that no other table has.
      return typeof query.using === "object" ? query.using : [];
    default:
      return wanted;
  }
}

/** Whether it passes on the columns of an empty array, so that their number is not known. */
function isShapeless(query: Query | undefined): boolean {
  if (query?.kind === "table") return isBlank(query as Source);
  if (query?.kind === "alias") return !query.columns && isShapeless(query.input);
  if (query?.kind === "set") return query.inputs.every(isShapeless);
  return query?.kind === "select" && query.items.some(({ value }) => value.kind === "star") && isShapeless(query.from);
}

/**
 * Gives each empty array the columns of `toDF`, or else those that the query reads and does not make. In a set
 * operation it has those of the other side.
 */
export function withColumnsForBlanks(query: Query, wanted: readonly string[] = []): Query {
  if (query.kind === "table" && isBlank(query as Source)) {
    const select = openAt(query, "items");
    const nulls = wanted.map((alias) => ({ value: literalSyntax(null, VOID), alias }));
    return { kind: "alias", name: query.name, input: { ...select, items: [...select.items, ...nulls] } };
  }
  const model = query.kind === "set" && query.inputs.find((input) => !isShapeless(input));
  if (!model) return mapInputs(query, (input) => withColumnsForBlanks(input, namesRead(query, wanted)));
  const noRows = { ...openAt(model, "limit"), limit: literalSyntax(0, INT) };
  return mapInputs(query, (input) => withColumnsForBlanks(isShapeless(input) ? noRows : input));
}
