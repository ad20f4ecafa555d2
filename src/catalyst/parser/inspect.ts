// What a query asks of its table, known before the table's columns are.
import type { Query, Select, Syntax, WindowSyntax } from "./syntax.js";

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

const clausesOf = (select: Select): (Syntax | undefined)[] => [
  ...[...select.items, ...(select.orderBy ?? [])].map(({ value }) => value),
  ...(select.groupBy?.keys ?? []),
  ...(select.windows ?? []).flatMap(([, window]) => windowParts(window)),
  select.where,
  select.having,
];

export const isCountOfRows = (syntax: Syntax): boolean =>
  syntax.kind === "call" &&
  syntax.name === "count" &&
  !syntax.distinct &&
  syntax.args.length === 1 &&
  syntax.args[0].kind === "star";

/** The names that a SELECT mentions, or undefined if it reads every column through a star. */
function namesIn(select: Select): string[] | undefined {
  const names = new Set<string>();
  const seen = new Set<Syntax>();
  for (const pending = clausesOf(select); pending.length > 0; ) {
    const syntax = pending.pop();
    if (!syntax || seen.has(syntax)) continue;
    seen.add(syntax);
    if (syntax.kind === "star") return undefined;
    if (syntax.kind === "name") names.add(syntax.parts[syntax.parts.length - 1]);
    for (const child of children(syntax).slice(isCountOfRows(syntax) ? 1 : 0)) pending.push(child);
  }
  return [...names];
}

export interface TableUse {
  readonly table: TableReference;
  /** Every name that might be one of the table's columns. Undefined if the query may read them all. */
  readonly names: readonly string[] | undefined;
}

/** The one table that a query reads, if it reads any. */
export function tableUse(root: Query): TableUse | undefined {
  let definitions: Definitions | undefined;
  let reader: Select | undefined;
  for (let query: Query | undefined = root; query; ) {
    if (query.kind === "values" || query.kind === "range") return undefined;
    if (query.kind === "with") [definitions, query] = [withDefinitions(query, definitions), query.body];
    else if (query.kind === "select") [reader, query] = [query, query.from];
    else if (query.kind === "alias") [reader, query] = [query.columns ? undefined : reader, query.input];
    else {
      const found = findDefinition(definitions, query);
      if (!found) return { table: query, names: reader && namesIn(reader) };
      [definitions, query] = [found.outer, found.definition];
    }
  }
  return undefined;
}
