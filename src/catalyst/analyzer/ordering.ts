// The end of a SELECT: its columns, DISTINCT, ORDER BY, OFFSET and LIMIT.

import { quoted, SinterError } from "../../runtime/errors.js";
import type { Span } from "../../runtime/span.js";
import { VOID } from "../../runtime/types.js";
import { nullOf } from "../expressions/build.js";
import type { Attribute, Expression } from "../expressions/expression.js";
import { constantValue } from "../expressions/fold.js";
import { contains, topDown } from "../expressions/traverse.js";
import type { Select, Syntax } from "../parser/syntax.js";
import type { Named, OutputColumn, SortExpression, Unary } from "../plans/logical.js";
import type { Analysis } from "./analysis.js";
import { type Item, isAll, ordinalOf } from "./items.js";
import { Resolver } from "./resolve.js";
import { Names, type Scope, scopeOf } from "./scope.js";

/** Rows without columns are all alike. An aggregation without keys would make a row of none. */
const distinctRows = (keys: readonly Named[]): Unary =>
  keys.length > 0 ? { kind: "aggregate", keys, aggregates: [] } : { kind: "limit", offset: 0, limit: 1 };

const notAfterDistinct = (column: string, span: Span | undefined): SinterError =>
  new SinterError(
    "UNRESOLVED_COLUMN",
    `After DISTINCT there is no column ${quoted(column)}. Sort by a name or a position of the result.`,
    { span },
  );

/** A key is the position of an item, or an expression in which the result's names come before the table's. */
export function resolveOrder(
  analysis: Analysis,
  { orderBy: keys = [], distinct }: Select,
  scope: Scope,
  items: readonly Item[],
  isGrouped: boolean,
): SortExpression[] {
  if (keys.length === 0) return [];
  const aliases = new Names(items, "UNRESOLVED_COLUMN");
  if (
    isAll(
      keys.map(({ value }) => value),
      aliases,
    )
  ) {
    return items.map(({ expression }) => ({
      descending: keys[0].descending,
      nullsFirst: keys[0].nullsFirst,
      expression: analysis.sortKey(expression),
    }));
  }
  const findColumn: Scope["find"] = (name) => {
    const column = scope.find(name);
    if (!column || !distinct || aliases.has(name.parts[name.parts.length - 1])) return column;
    throw notAfterDistinct(name.parts.join("."), name.span);
  };
  const resolver = new Resolver(analysis, {
    ...scope,
    aliases,
    // A name that several items have stands for the table's column, if there is one.
    find: (name) => (aliases.isAmbiguous(name) && findColumn(name)) || (aliases.find(name) ?? findColumn(name)),
    findInside: (name) => findColumn(name) ?? aliases.find(name),
  });
  return keys.map(({ value, ...ordering }) => {
    const at = ordinalOf(value, items.length, "ORDER");
    const expression = analysis.sortKey(at === undefined ? resolver.value(value) : items[at].expression);
    if (isGrouped || !contains(expression, "aggregate")) return { ...ordering, expression };
    throw new SinterError(
      "UNSUPPORTED_EXPR_FOR_OPERATOR",
      "ORDER BY can hold an aggregate only if the query aggregates.",
      value,
    );
  });
}

function rowCount(analysis: Analysis, syntax: Syntax, clause: string, items: readonly Item[]): number {
  const count =
    syntax.kind === "subquery" ? nullOf(VOID) : new Resolver(analysis, scopeOf(new Names(items))).resolve(syntax);
  const value = count.type.kind === "int" ? constantValue(count) : null;
  if (typeof value === "number" && value >= 0) return value;
  throw new SinterError(
    "INVALID_LIMIT_LIKE_EXPRESSION",
    `${clause} needs a constant int that is not negative.`,
    syntax,
  );
}

export function finishSelect(
  analysis: Analysis,
  select: Select,
  items: readonly Item[],
  order: readonly SortExpression[],
): { operators: Unary[]; output: OutputColumn[] } {
  // A repeated item gets a column of its own, so that a name which two items have stays ambiguous.
  const columns: Named[] = items.map(({ name, expression, syntax }) => {
    const isColumn =
      expression.kind === "attribute" &&
      syntax.kind !== "call" &&
      name.toLowerCase() === expression.name.toLowerCase() &&
      !analysis.parameters.has(expression.id);
    return {
      attribute:
        isColumn && !select.distinct
          ? expression
          : analysis.attribute(/^\w+$/.test(name) ? name : "column", expression),
      expression,
    };
  });
  const operators: Unary[] = [
    select.distinct
      ? distinctRows(columns)
      : { kind: "project", columns: columns.filter(({ attribute, expression }) => attribute !== expression) },
  ];
  if (order.length > 0) {
    const selected = new Map<number, Attribute>(
      columns.map(({ attribute, expression }) => [analysis.ids.of(expression), attribute]),
    );
    const overColumns = topDown((expression): Expression | undefined => {
      const column = expression.kind === "literal" ? undefined : selected.get(analysis.ids.of(expression));
      if (column || !select.distinct || expression.kind !== "attribute" || analysis.parameters.has(expression.id))
        return column;
      throw notAfterDistinct(expression.name, analysis.spans.get(expression));
    });
    operators.push({ kind: "sort", keys: order.map((key) => ({ ...key, expression: overColumns(key.expression) })) });
  }
  if (select.limit || select.offset) {
    const limit = select.limit ? rowCount(analysis, select.limit, "LIMIT", items) : Infinity;
    operators.push({
      kind: "limit",
      limit,
      offset: select.offset ? rowCount(analysis, select.offset, "OFFSET", items) : 0,
    });
  }
  return { operators, output: items.map(({ name }, at) => ({ name, attribute: columns[at].attribute })) };
}
