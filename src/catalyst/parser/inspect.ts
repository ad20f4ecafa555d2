// Questions about a parsed query that need no table.
import type { Definition, Query, Syntax, WindowSyntax } from "./syntax.js";
import type { TableReference } from "./table-uses.js";

/** The definitions of WITH that a query can see, the innermost first. */
export interface Definitions {
  readonly definition: Definition;
  /** Whether it can see itself. */
  readonly isRecursive: boolean;
  readonly outer: Definitions | undefined;
}

export const withDefinitions = (
  query: Query & { readonly kind: "with" },
  outer: Definitions | undefined,
): Definitions | undefined =>
  query.definitions.reduce<Definitions | undefined>(
    (inner, definition) => ({ definition, isRecursive: query.isRecursive, outer: inner }),
    outer,
  );

export function findDefinition(definitions: Definitions | undefined, table: TableReference): Definitions | undefined {
  let found = table.isPath ? undefined : definitions;
  while (found && found.definition.name?.toLowerCase() !== table.name.toLowerCase()) found = found.outer;
  return found;
}

export const windowParts = (window: WindowSyntax | undefined): Syntax[] =>
  window && "orderBy" in window ? [...window.partitionBy, ...window.orderBy.map(({ value }) => value)] : [];

export function childrenOf(syntax: Syntax): readonly (Syntax | undefined)[] {
  if (syntax.kind === "cast") return [syntax.value];
  if (syntax.kind === "subquery") return syntax.operands;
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
  for (const part of parts) for (const child of part ? childrenOf(part) : []) parts.add(child);
  return [...parts].some((part) => part?.kind === "call" && part.over);
}

export const isCountOfRows = (syntax: Syntax): boolean =>
  syntax.kind === "call" &&
  syntax.name === "count" &&
  !syntax.distinct &&
  syntax.args.length === 1 &&
  syntax.args[0].kind === "star";
