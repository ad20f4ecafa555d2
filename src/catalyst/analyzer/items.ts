// The SELECT list: stars, result names, and aliases that later items use.

import { SinterError } from "../../runtime/errors.js";
import type { Expression } from "../expressions/expression.js";
import { isCountOfRows } from "../parser/inspect.js";
import { SyntaxPrinter } from "../parser/print.js";
import type { Select, SelectItem, Syntax } from "../parser/syntax.js";
import type { Analysis } from "./analysis.js";
import { expandStar, Resolver } from "./resolve.js";
import { findHidden, MissingColumn, Names, type Scope } from "./scope.js";

export interface Item {
  readonly name: string;
  readonly syntax: Syntax;
  readonly expression: Expression;
}

export function expandItems(select: Select, columns: Names): SelectItem[] {
  const items = select.items.flatMap((item): SelectItem[] => {
    const { value } = item;
    if (value.kind !== "star") return [item];
    if (item.alias !== undefined || !select.from) {
      throw new SinterError("INVALID_USAGE_OF_STAR_OR_REGEX", "A star needs a FROM clause, and takes no alias.", value);
    }
    return expandStar(value, columns).map(({ name, expression }) => ({
      value: { kind: "resolved", name, expression, span: value.span },
    }));
  });
  return select.edit?.(items) ?? items;
}

/** Spark's name for a column without an alias. A cast of a column keeps the column's name. */
export function columnName(resolver: Resolver, syntax: Syntax): string {
  const { catalog } = resolver.analysis.options;
  const printer = new SyntaxPrinter((call, printed) => {
    const args = call.args.map((arg, at) => {
      if (arg.kind !== "star" || isCountOfRows(call)) return printed[at];
      const columns = expandStar(arg, resolver.scope.columns);
      return printed[at].replace("*", () => columns.map(({ name }) => name).join(", "));
    });
    const { columnName: spell } = catalog.find(call.name, call.span);
    return spell?.(args, call.name, call.ignoreNulls !== undefined) ?? `${call.name}(${args.join(", ")})`;
  });
  if (syntax.kind === "call") {
    const declaration = catalog.find(syntax.name, syntax.span);
    if (declaration.kind === "scalar" && declaration.rewrittenName) {
      const types = resolver.arguments(syntax, declaration).map(({ type }) => type);
      return declaration.rewrittenName(syntax.args.map(printer.print), types) ?? printer.print(syntax);
    }
  }
  let inner = syntax;
  while (inner.kind === "cast") inner = inner.value;
  return printer.print(inner.kind === "name" ? inner : syntax);
}

/** An item may use an earlier one's alias where the table has no column of that name. */
export function resolveItems(analysis: Analysis, items: readonly SelectItem[], scope: Scope): Item[] {
  const aliases = new Names([], "AMBIGUOUS_LATERAL_COLUMN_ALIAS");
  const resolver = new Resolver(analysis, {
    ...scope,
    aliases,
    find: (name) => scope.find(name) ?? aliases.find(name),
    findInside(name) {
      const column = scope.find(name);
      if (column || !aliases.find(name) || findHidden(scope, name)) return column;
      const message =
        "An aggregate or a window cannot use an alias of the same SELECT. Repeat the expression, or use a subquery.";
      throw new MissingColumn("UNSUPPORTED_FEATURE", message, name);
    },
  });
  return items.map(({ value, alias }) => {
    const expression = resolver.item(value);
    if (alias !== undefined) aliases.add({ name: alias, expression });
    return { name: alias ?? columnName(resolver, value), syntax: value, expression };
  });
}

/** The index of the item that a number in GROUP BY or ORDER BY stands for, or undefined for any other syntax. */
export function ordinalOf(syntax: Syntax, count: number, clause: "GROUP" | "ORDER"): number | undefined {
  // A DataFrame's literal has no place in a text, and is never a position.
  if (syntax.kind !== "literal" || syntax.type.kind !== "int" || !syntax.span) return undefined;
  const position = syntax.value as number;
  if (position >= 1 && position <= count) return position - 1;
  throw new SinterError(
    clause === "GROUP" ? "GROUP_BY_POS_OUT_OF_RANGE" : "ORDER_BY_POS_OUT_OF_RANGE",
    `${clause} BY ${position} names no item: the SELECT list has ${count}.`,
    syntax,
  );
}

/** Whether the clause is just the word ALL, and no column has that name. */
export const isAll = ([first, second]: readonly Syntax[], columns: Names): boolean =>
  first?.kind === "name" && !second && first.parts.join(".").toLowerCase() === "all" && !columns.find(first);
