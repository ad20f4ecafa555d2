// What a query asks of its tables, known before their columns are.

import type { Definitions } from "./inspect.js";
import { childrenOf, findDefinition, isCountOfRows, windowParts, withDefinitions } from "./inspect.js";
import type { Definition, Query, Syntax } from "./syntax.js";

export type TableReference = Query & { readonly kind: "table" };

type Path = readonly string[];

export interface TableUse {
  /** The first place where the table is named. */
  readonly table: TableReference;
  /** Every place where it is named. */
  readonly references: readonly TableReference[];
  /** Every name that might be one of the table's columns. Undefined if the query may read them all. */
  readonly names: readonly string[] | undefined;
  /**
   * Every name in the query that might be a hidden column, such as a nested field. A name of several parts is listed
   * again without its first, which may be the table's name.
   */
  readonly paths: readonly Path[];
}

/** A table's name is the same in any letter case. A file's path is not. */
export const tableKey = ({ name, isPath }: Pick<TableReference, "name" | "isPath">): string =>
  isPath ? `'${name}` : name.toLowerCase();

/** What is asked of a relation. */
interface Demand {
  /** The names that may be its columns. Undefined if all of them may be read. */
  readonly names: readonly Path[] | undefined;
  /** The names of all the enclosing queries. */
  readonly paths: readonly Path[];
  readonly definitions: Definitions | undefined;
  /** The names under which the other tables of its FROM clause are known. */
  readonly others: ReadonlySet<string>;
}

/** The queries and the expressions that a query is made of. */
export function partsOfQuery(query: Query): { inputs: readonly Query[]; syntax: readonly (Syntax | undefined)[] } {
  const valuesOf = (items: readonly { readonly value: Syntax }[] = []): Syntax[] => items.map(({ value }) => value);
  switch (query.kind) {
    case "select": {
      const windows = (query.windows ?? []).flatMap(([, window]) => windowParts(window));
      const lists = [...valuesOf(query.items), ...valuesOf(query.orderBy), ...(query.groupBy?.keys ?? []), ...windows];
      return { inputs: query.from ? [query.from] : [], syntax: [...lists, query.where, query.having, query.qualify] };
    }
    case "pivot":
      return {
        inputs: [query.input],
        syntax: [
          ...valuesOf(query.keys),
          ...valuesOf(query.aggregates),
          ...query.columns,
          ...query.values.flatMap(({ row }) => row),
        ],
      };
    case "unpivot":
      return { inputs: [query.input], syntax: query.sets.flatMap(({ row }) => row) };
    case "join": {
      const shared = (typeof query.using === "object" ? query.using : []).map(
        (name): Syntax => ({ kind: "name", parts: [name] }),
      );
      return {
        inputs: query.left ? [query.left, query.right] : [query.right],
        syntax: [query.on, query.match, ...shared],
      };
    }
    case "set":
      return { inputs: query.inputs, syntax: [] };
    case "alias":
      return { inputs: [query.input], syntax: [] };
    case "with":
      return { inputs: [query.body], syntax: [] };
    case "function":
      return { inputs: [], syntax: [query.call] };
    case "table":
    case "values":
    case "range":
      return { inputs: [], syntax: [] };
  }
}

/** The names, the stars and the subqueries in some expressions. */
function survey(roots: readonly (Syntax | undefined)[]): { paths: Path[]; hasStar: boolean; subqueries: Query[] } {
  const found = { paths: [] as Path[], hasStar: false, subqueries: [] as Query[] };
  const seen = new Set(roots);
  for (const syntax of seen) {
    if (!syntax) continue;
    found.hasStar ||= syntax.kind === "star";
    if (syntax.kind === "name") found.paths.push(syntax.parts);
    if (syntax.kind === "subquery") found.subqueries.push(syntax.query);
    for (const child of childrenOf(syntax).slice(isCountOfRows(syntax) ? 1 : 0)) seen.add(child);
  }
  return found;
}

/** Every name anywhere in the queries, which may be those of an enclosing query's columns. */
function namesWithin(queries: readonly Query[]): { paths: Path[]; hasQualifiedStar: boolean } {
  const paths: Path[] = [];
  let hasQualifiedStar = false;
  const pending = [...queries];
  for (let query = pending.pop(); query; query = pending.pop()) {
    const { inputs, syntax } = partsOfQuery(query);
    const found = survey(syntax);
    paths.push(...found.paths);
    hasQualifiedStar ||= syntax.some((part) => part?.kind === "star" && part.qualifier !== undefined);
    pending.push(...inputs, ...found.subqueries, ...(query.kind === "with" ? query.definitions : []));
  }
  return { paths, hasQualifiedStar };
}

/** The names by which a FROM clause's tables are known. */
function qualifiersIn(query: Query | undefined): string[] {
  const names: string[] = [];
  let rest = query;
  for (; rest?.kind === "join"; rest = rest.left) names.push(...qualifiersIn(rest.right));
  if ((rest?.kind === "alias" || rest?.kind === "table") && rest.name) names.push(rest.name.toLowerCase());
  return names;
}

/** What a query asks of its inputs, and the subqueries in its expressions. */
function demandWithin(query: Query, given: Demand): [Demand, subqueries: Query[]] {
  const { paths: own, hasStar, subqueries } = survey(partsOfQuery(query).syntax);
  const nested = namesWithin(query.kind === "join" && query.isLateral ? [query.right, ...subqueries] : subqueries);
  const mentioned = [...own, ...nested.paths];
  const demand = { ...given, paths: [...given.paths, ...mentioned] };
  switch (query.kind) {
    case "select":
    case "pivot": {
      const readsAll = hasStar || nested.hasQualifiedStar || (query.kind === "pivot" && !query.keys);
      const others = new Set(qualifiersIn(query.kind === "select" ? query.from : query.input));
      return [{ ...demand, names: readsAll ? undefined : mentioned, others }, subqueries];
    }
    case "join": {
      const readsAll = query.using === "natural" || nested.hasQualifiedStar;
      return [{ ...demand, names: readsAll || !given.names ? undefined : [...given.names, ...mentioned] }, subqueries];
    }
    case "alias": {
      const others = new Set([...given.others].filter((name) => name !== query.name?.toLowerCase()));
      return [{ ...demand, names: query.columns ? undefined : given.names, others }, subqueries];
    }
    case "with":
      return [{ ...demand, definitions: withDefinitions(query, given.definitions) }, subqueries];
    default:
      return [{ ...demand, names: undefined }, subqueries];
  }
}

function added(known: TableUse | undefined, table: TableReference, { names, paths, others }: Demand): TableUse {
  const isOthers = (parts: Path): boolean =>
    parts.length > 1 && others.has(parts[0].toLowerCase()) && parts[0].toLowerCase() !== table.name.toLowerCase();
  const own = names?.filter((parts) => !isOthers(parts)).map((parts) => parts[parts.length - 1]);
  const earlier = known ? known.names : [];
  return {
    table: known?.table ?? table,
    references: [...(known?.references ?? []), table],
    names: own && earlier && [...new Set([...earlier, ...own])],
    paths: [...(known?.paths ?? []), ...paths, ...paths.flatMap((parts) => (parts.length > 1 ? [parts.slice(1)] : []))],
  };
}

/** The tables that a query reads, with the first of its FROM clause first. */
export function tableUses(root: Query): TableUse[] {
  const uses = new Map<string, TableUse>();
  const visited = new Set<Definition>();
  let everyPath: readonly Path[] | undefined;
  const pending: [Query, Demand][] = [
    [root, { names: undefined, paths: [], definitions: undefined, others: new Set() }],
  ];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [query, given] = next;
    if (query.kind !== "table") {
      const [demand, subqueries] = demandWithin(query, given);
      for (const input of [...partsOfQuery(query).inputs, ...subqueries].reverse()) pending.push([input, demand]);
      continue;
    }
    const found = findDefinition(given.definitions, query);
    if (!found) uses.set(tableKey(query), added(uses.get(tableKey(query)), query, given));
    else if (!visited.has(found.definition)) {
      visited.add(found.definition);
      // A definition is looked at once, so it must allow for the names of all its readers.
      everyPath ??= namesWithin([root]).paths;
      const definitions = found.isRecursive ? found : found.outer;
      pending.push([found.definition, { names: undefined, paths: everyPath, definitions, others: new Set() }]);
    }
  }
  return [...uses.values()];
}
