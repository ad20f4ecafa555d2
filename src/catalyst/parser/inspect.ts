// What a query asks of its table, known before the table's columns are.

import type { Pivot, Query, Select, Syntax, WindowSyntax } from "./syntax.js";

export type TableReference = Query & { readonly kind: "table" };

/** The definitions of WITH that a query can see, the innermost first. */
export interface Definitions {
  readonly definition: Query & { readonly kind: "alias" };
  readonly outer: Definitions | undefined;
}

export const withDefinitions = (
  query: Query & { readonly kind: "with" },
  outer: Definitions | undefined,
): Definitions | undefined =>
  query.definitions.reduce<Definitions | undefined>((inner, definition) => ({ definition, outer: inner }), outer);

export function findDefinition(definitions: Definitions | undefined, table: TableReference): Definitions | undefined {
  let found = table.isPath ? undefined : definitions;
  while (found && found.definition.name?.toLowerCase() !== table.name.toLowerCase()) found = found.outer;
  return found;
}

const windowParts = (window: WindowSyntax | undefined): Syntax[] =>
  window && "orderBy" in window ? [...window.partitionBy, ...window.orderBy.map(({ value }) => value)] : [];

function children(syntax: Syntax): readonly (Syntax | undefined)[] {
  if (syntax.kind === "cast") return [syntax.value];
  if (syntax.kind !== "call") return [];
  return [
    ...syntax.args,
    syntax.filter,
    ...(syntax.withinGroup ?? []).map(({ value }) => value),
    ...windowParts(syntax.over),
  ];
}

export function hasWindow(root: Syntax): boolean {
  const parts = new Set<Syntax | undefined>([root]);
  for (const part of parts) for (const child of part ? children(part) : []) parts.add(child);
  return [...parts].some((part) => part?.kind === "call" && part.over);
}

const clausesOf = (select: Select): (Syntax | undefined)[] => [
  ...[...select.items, ...(select.orderBy ?? [])].map(({ value }) => value),
  ...(select.groupBy?.keys ?? []),
  ...(select.windows ?? []).flatMap(([, window]) => windowParts(window)),
  select.where,
  select.having,
  select.qualify,
];

export const isCountOfRows = (syntax: Syntax): boolean =>
  syntax.kind === "call" &&
  syntax.name === "count" &&
  !syntax.distinct &&
  syntax.args.length === 1 &&
  syntax.args[0].kind === "star";

const pivotParts = ({ keys = [], aggregates, columns }: Pivot): Syntax[] => [
  ...[...keys, ...aggregates].map(({ value }) => value),
  ...columns,
];

/** Adds the names in a SELECT or a PIVOT to `paths`. Returns whether it may read every column. */
function gatherNames(query: Select | Pivot, paths: (readonly string[])[]): boolean {
  const seen = new Set<Syntax>();
  let hasStar = query.kind === "pivot" && !query.keys;
  for (const pending = query.kind === "pivot" ? pivotParts(query) : clausesOf(query); pending.length > 0; ) {
    const syntax = pending.pop();
    if (!syntax || seen.has(syntax)) continue;
    seen.add(syntax);
    hasStar ||= syntax.kind === "star";
    if (syntax.kind === "name") paths.push(syntax.parts);
    for (const child of children(syntax).slice(isCountOfRows(syntax) ? 1 : 0)) pending.push(child);
  }
  return hasStar;
}

export interface TableUse {
  readonly table: TableReference;
  /** Every name that might be one of the table's columns. Undefined if the query may read them all. */
  readonly names: readonly string[] | undefined;
  /**
   * Every name in the query that might be a hidden column, such as a nested field. A name of several parts is listed
   * again without its first, which may be the table's name.
   */
  readonly paths: readonly (readonly string[])[];
}

/** The tables that a query reads. */
export const tableUses = (query: Query): TableUse[] => [tableUse(query) ?? []].flat();

/** The one table that a query reads, if it reads any. */
export function tableUse(root: Query): TableUse | undefined {
  let definitions: Definitions | undefined;
  let names: string[] | undefined;
  const paths: (readonly string[])[] = [];
  for (let query: Query | undefined = root; query; ) {
    if (query.kind === "values" || query.kind === "range") return undefined;
    if (query.kind === "with") [definitions, query] = [withDefinitions(query, definitions), query.body];
    else if (query.kind === "select" || query.kind === "pivot") {
      const first = paths.length;
      names = gatherNames(query, paths) ? undefined : paths.slice(first).map((parts) => parts[parts.length - 1]);
      query = query.kind === "pivot" ? query.input : query.from;
    } else if (query.kind === "alias") [names, query] = [query.columns ? undefined : names, query.input];
    else {
      const found = findDefinition(definitions, query);
      const unqualified = paths.flatMap((parts) => (parts.length > 1 ? [parts.slice(1)] : []));
      if (!found) return { table: query, names: names && [...new Set(names)], paths: [...paths, ...unqualified] };
      [definitions, query] = [found.outer, found.definition];
    }
  }
  return undefined;
}
