// One SELECT, in the order in which its clauses apply.

import type { ErrorCode } from "../../runtime/codes/catalogue.js";
import { quoted, SinterError } from "../../runtime/errors.js";
import type { Span } from "../../runtime/span.js";
import type { Expression } from "../expressions/expression.js";
import { collect, contains, type Rewrite, readsAny, topDown } from "../expressions/traverse.js";
import { hasWindow } from "../parser/inspect.js";
import type { Select, Syntax } from "../parser/syntax.js";
import type { SortExpression, Unary } from "../plans/logical.js";
import { expressionsOf, idsOf, mapExpressions } from "../plans/traverse.js";
import { Unnester } from "../subqueries/unnest.js";
import type { Analysis } from "./analysis.js";
import type { QueryContext } from "./context.js";
import { allKeys, Grouping, resolveKeys } from "./grouping.js";
import { expandItems, type Item, isAll, resolveItems } from "./items.js";
import { finishSelect, resolveOrder } from "./ordering.js";
import type { Relation } from "./relations.js";
import { Resolver } from "./resolve.js";
import { Names, type Scope, scopeOf } from "./scope.js";
import { windowExtractor } from "./windows.js";

function resolveWhere(analysis: Analysis, where: Syntax, scope: Scope): Unary {
  const condition = new Resolver(analysis, scope).condition(where, "WHERE");
  if (!contains(condition, "aggregate")) return { kind: "filter", condition };
  throw new SinterError("INVALID_WHERE_CONDITION", "WHERE cannot hold an aggregate. Use HAVING.", where);
}

/** The resolver for HAVING and QUALIFY. A column comes before an alias, unless the query groups by other columns. */
function afterItems(
  analysis: Analysis,
  scope: Scope,
  items: readonly Item[],
  grouping: Grouping | undefined,
): Resolver {
  const aliases = new Names(items);
  const find: Scope["find"] = (name) => {
    const column = scope.find(name);
    return column && (grouping?.isKey(column) ?? true) ? column : (aliases.find(name) ?? column);
  };
  const findInside: Scope["find"] = (name) => scope.find(name) ?? aliases.find(name);
  return new Resolver(analysis, { ...scope, aliases, find, findInside });
}

const notInOutput = (column: string, span: Span | undefined): SinterError =>
  new SinterError(
    "UNRESOLVED_COLUMN",
    `After grouping there is no column ${quoted(column)}. Group by it, or put it in an aggregate.`,
    { span },
  );

const notGrouped =
  (code: ErrorCode) =>
  (column: string, span: Span | undefined): SinterError =>
    new SinterError(
      code,
      `${quoted(column)} is neither grouped nor aggregated. Add it to GROUP BY, or write any_value(${column.replace(/\W/g, "_")}).`,
      { span },
    );

/**
 * The hidden columns that an outer query can still name. A nested field goes wherever its column does. Any other goes
 * on only through a star.
 */
function passedOn(input: Relation, output: Relation["output"], { items }: Select): Relation["hidden"] {
  const hasStar = items.some(({ value }) => value.kind === "star");
  const passed = input.hidden.filter(({ path: [head] }) => {
    const [before, after] = [input.output, output].map(
      (columns) => columns.find(({ name }) => name.toLowerCase() === head.toLowerCase())?.attribute.id,
    );
    return before === after && (hasStar || before !== undefined);
  });
  return passed.map(({ path, attribute }) => ({ path, attribute }));
}

/** A column that is selected as it is keeps its table's name, by which the ORDER BY of a union can name it. */
function withQualifiers(
  output: Relation["output"],
  values: readonly Expression[],
  input: Relation,
): Relation["output"] {
  const sources = new Map(input.output.map((column) => [column.attribute.id, column]));
  return output.map((column, at) => {
    const value = values[at];
    const source = value.kind === "attribute" ? sources.get(value.id) : undefined;
    return source?.name.toLowerCase() === column.name.toLowerCase()
      ? { ...column, qualifier: source.qualifier }
      : column;
  });
}

/** The names of a relation's columns. */
export function rowScopeOf({ output, merged, hidden }: Omit<Relation, "plan">, context: QueryContext): Scope {
  const bindings = [
    ...merged.map(({ name, qualifier, attribute }) => ({
      name,
      qualifier,
      expression: attribute,
      needsQualifier: true,
    })),
    ...output.map(({ name, qualifier, attribute }) => ({ name, qualifier, expression: attribute })),
  ];
  return { ...scopeOf(new Names(bindings)), hidden, context };
}

/** Generators come after the aggregation, so their columns cannot be aggregated. */
function requireUngenerated(operators: readonly Unary[], generated: ReadonlySet<number>, span: Span | undefined): void {
  if (!operators.flatMap(expressionsOf).some((expression) => readsAny(expression, generated))) return;
  const reason = "The column of a generator cannot be aggregated in the same SELECT. Use a subquery or LATERAL VIEW.";
  throw new SinterError("UNSUPPORTED_GENERATOR", reason, { span });
}

/** As in Spark, an alias comes before a column unless the condition has a window of its own. */
function resolveQualify(resolver: Resolver, qualify: Syntax, items: readonly Item[]): Expression {
  const { analysis, scope } = resolver;
  const find: Scope["find"] = (name) => scope.aliases?.find(name) ?? scope.find(name);
  const own = hasWindow(qualify) ? resolver : new Resolver(analysis, { ...scope, find });
  const condition = own.condition(qualify, "QUALIFY");
  if ([condition, ...items.map(({ expression }) => expression)].some((part) => contains(part, "window")))
    return condition;
  const reason = "QUALIFY needs a window function, in itself or in the SELECT list. Use WHERE or HAVING.";
  throw new SinterError("QUALIFY_REQUIRES_WINDOW_FUNCTION", reason, qualify);
}

export function analyzeSelect(analysis: Analysis, select: Select, input: Relation, context: QueryContext): Relation {
  const rowScope: Scope = { ...rowScopeOf(input, { ...context, subqueries: new Map() }), windows: select.windows };
  const { columns } = rowScope;
  const operators: Unary[] = [];
  if (select.where) operators.push(resolveWhere(analysis, select.where, rowScope));

  const { groupBy, having } = select;
  const written = expandItems(select, rowScope);
  const groupsByAll = groupBy !== undefined && !groupBy.sets && isAll(groupBy.keys, columns);
  let grouping =
    groupBy && !groupsByAll
      ? new Grouping(analysis, resolveKeys(analysis, groupBy, written, rowScope), groupBy.sets)
      : undefined;
  const scope = { ...rowScope, grouping: grouping?.groupingSets };
  let { items, generators } = resolveItems(analysis, written, scope);
  const generated = idsOf(generators.flatMap((operator) => ("attributes" in operator ? operator.attributes : [])));
  const definitions = items.map(({ expression }) => expression);
  if (groupsByAll) grouping = new Grouping(analysis, allKeys(items, generated));
  const computed = [...definitions, ...generators.flatMap(expressionsOf)];
  if (having || computed.some((expression) => contains(expression, "aggregate")))
    grouping ??= new Grouping(analysis, []);
  let qualify = select.qualify && resolveQualify(afterItems(analysis, scope, items, grouping), select.qualify, items);
  if (qualify && contains(qualify, "aggregate")) grouping ??= new Grouping(analysis, []);
  let order = resolveOrder(analysis, select, scope, items, grouping !== undefined);

  const rewrite = (forItems: Rewrite, forOrder: Rewrite): void => {
    items = items.map((item) => ({ ...item, expression: forItems(item.expression) }));
    order = order.map((key): SortExpression => ({ ...key, expression: forOrder(key.expression) }));
  };
  if (grouping) {
    const groups = grouping;
    for (const id of generated) groups.later.add(id);
    const condition = having && afterItems(analysis, scope, items, groups).condition(having, "HAVING");
    const ungrouped = notGrouped(
      groupBy && !groupsByAll ? "MISSING_AGGREGATION" : groupsByAll ? "UNRESOLVED_ALL_IN_GROUP_BY" : "MISSING_GROUP_BY",
    );
    rewrite(
      (expression) => groups.overGroups(expression, ungrouped),
      (expression) => groups.overGroups(expression, notInOutput),
    );
    generators = generators.map((operator) => mapExpressions(operator, (value) => groups.overGroups(value, ungrouped)));
    qualify &&= groups.overGroups(qualify, notInOutput);
    const filter: Unary[] = condition ? [{ kind: "filter", condition: groups.overGroups(condition, notInOutput) }] : [];
    operators.push(...groups.operators(), ...filter);
    requireUngenerated(operators, generated, select.span);
  }

  for (const generator of generators) {
    const { extract, operators: early } = windowExtractor(analysis);
    const operator = mapExpressions(generator, extract);
    operators.push(...early, operator);
  }
  if (qualify) {
    // The windows of ORDER BY see only the rows that are left.
    const { extract, operators: early } = windowExtractor(analysis);
    const known = new Map<number, Expression>();
    const roots = [...items.map(({ expression }) => expression), qualify];
    for (const window of collect(roots, "window")) known.set(analysis.ids.of(window), extract(window));
    rewrite(
      extract,
      topDown((part) => known.get(analysis.ids.of(part))),
    );
    operators.push(...early, { kind: "filter", condition: extract(qualify) });
  }
  const windows = windowExtractor(analysis);
  rewrite(windows.extract, windows.extract);
  const { output, operators: last } = finishSelect(analysis, select, items, order);
  for (const [at, { attribute }] of output.entries())
    if (analysis.ids.of(attribute) !== analysis.ids.of(definitions[at]))
      analysis.definitions.set(attribute.id, definitions[at]);
  return {
    plan: new Unnester(analysis).stacked(input.plan, [...operators, ...windows.operators, ...last]),
    output: withQualifiers(output, definitions, input),
    merged: [],
    hidden: grouping || select.distinct ? [] : passedOn(input, output, select),
  };
}
