// The SELECT list: stars, result names, and aliases that later items use.

import { SinterError } from "../../runtime/errors.js";
import type { Expression } from "../expressions/expression.js";
import { isCountOfRows } from "../parser/inspect.js";
import { SyntaxPrinter } from "../parser/print.js";
import type { CallSyntax, Select, SelectItem, Syntax } from "../parser/syntax.js";
import type { Unary } from "../plans/logical.js";
import type { Analysis } from "./analysis.js";
import { generatorOf, resolveGenerator } from "./generators.js";
import { expandStar, Resolver } from "./resolve.js";
import { findHidden, MissingColumn, Names, type Scope } from "./scope.js";

export interface Item {
  readonly name: string;
  readonly syntax: Syntax;
  readonly expression: Expression;
}

export function expandItems(select: Select, { columns, context }: Scope): SelectItem[] {
  const items = select.items.flatMap((item): SelectItem[] => {
    const { value } = item;
    if (value.kind !== "star") return [item];
    const outer = context?.outer;
    const isOf = (names: Names): boolean =>
      names.all.some(({ qualifier }) => qualifier?.toLowerCase() === value.qualifier?.toLowerCase());
    const isOuter = outer !== undefined && value.qualifier !== undefined && !isOf(columns) && isOf(outer.scope.columns);
    if (item.alias !== undefined || !(select.from || isOuter)) {
      throw new SinterError("INVALID_USAGE_OF_STAR_OR_REGEX", "A star needs a FROM clause, and takes no alias.", value);
    }
    return expandStar(value, isOuter ? outer.scope.columns : columns).map(({ name, expression }) => ({
      value: {
        kind: "resolved",
        name,
        expression: isOuter ? outer.parameterFor(expression) : expression,
        span: value.span,
      },
    }));
  });
  return select.edit?.(items) ?? items;
}

/** Spark's name for a column without an alias. A cast of a column keeps the column's name. */
export function columnName(resolver: Resolver, syntax: Syntax): string {
  const { catalog } = resolver.analysis.options;
  const printer = new SyntaxPrinter(
    (call, printed) => {
      const args = call.args.map((arg, at) => {
        if (arg.kind !== "star" || isCountOfRows(call)) return printed[at];
        const columns = expandStar(arg, resolver.scope.columns);
        return printed[at].replace("*", () => columns.map(({ name }) => name).join(", "));
      });
      const { columnName: spell } = catalog.find(call.name, call.span);
      return spell?.(args, call.name, call.ignoreNulls !== undefined) ?? `${call.name}(${args.join(", ")})`;
    },
    (subquery) => resolver.analysis.outerNames.get(subquery),
  );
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

/** An item may use an earlier one's alias where the table has no column of that name. A generator stands for its columns. */
export function resolveItems(
  analysis: Analysis,
  items: readonly SelectItem[],
  scope: Scope,
): { items: Item[]; generators: Unary[] } {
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
  const generators: Unary[] = [];
  const resolved = items.flatMap(({ value, alias, aliases: names }): Item[] => {
    const declaration = generatorOf(analysis, value);
    if (declaration) {
      const { operator, columns } = resolveGenerator(
        resolver,
        value as CallSyntax,
        declaration,
        alias === undefined ? names : [alias],
      );
      generators.push(operator);
      const own = columns.map(({ name, attribute }) => ({ name, syntax: value, expression: attribute }));
      for (const item of own) aliases.add(item);
      return own;
    }
    if (names)
      throw new SinterError(
        "MULTI_ALIAS_WITHOUT_GENERATOR",
        "Only a generator, such as posexplode, takes a list of names.",
        value,
      );
    const expression = resolver.item(value);
    if (alias !== undefined) aliases.add({ name: alias, expression });
    return [{ name: alias ?? columnName(resolver, value), syntax: value, expression }];
  });
  return { items: resolved, generators };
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
