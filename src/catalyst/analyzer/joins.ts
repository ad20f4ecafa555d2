// Joins: their conditions, the columns that USING merges, ASOF and LATERAL.

import { quoted, SinterError } from "../../runtime/errors.js";
import type { Span } from "../../runtime/span.js";
import { typeName } from "../../runtime/types.js";
import { and, isLiteral, TRUE } from "../expressions/build.js";
import type { Attribute, Expression } from "../expressions/expression.js";
import { KIND_BITS } from "../expressions/expression.js";
import type { Rewrite } from "../expressions/traverse.js";
import { bottomUp, contains, hasSubquery, readsAny, readsOnly, substitution } from "../expressions/traverse.js";
import { comparable } from "../functions/scalar/predicates.js";
import { callSyntax } from "../parser/expressions.js";
import type { Join, Syntax } from "../parser/syntax.js";
import type { JoinOperator } from "../plans/joins.js";
import { aboveJoin, joinOf, SIDES } from "../plans/joins.js";
import type { LogicalPlan, Named, OperatorOf, Unary } from "../plans/logical.js";
import { attributesOf, filtered, plan } from "../plans/logical.js";
import { idsOf, idsRead, mapExpressions, nodesOf } from "../plans/traverse.js";
import type { Dependent } from "../subqueries/decorrelate.js";
import { bindArguments, decorrelate, isOneRow } from "../subqueries/decorrelate.js";
import { outerJoined, Unnester } from "../subqueries/unnest.js";
import { commonType } from "../types/coercion.js";
import type { Analysis } from "./analysis.js";
import type { QueryContext } from "./context.js";
import { Correlation } from "./context.js";
import type { Relation, RelationColumn } from "./relations.js";
import { analyzeQuery, columnsThrough } from "./relations.js";
import { Resolver } from "./resolve.js";
import { MissingColumn, Names, scopeOf } from "./scope.js";
import { rowScopeOf } from "./select.js";
import { suggestion } from "./suggest.js";

const beside = (left: Omit<Relation, "plan">, right: Omit<Relation, "plan">): Omit<Relation, "plan"> => ({
  output: [...left.output, ...right.output],
  merged: [...left.merged, ...right.merged],
  hidden: [...left.hidden, ...right.hidden],
});

const sameName = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();

/** The pairs of columns that USING or NATURAL names. */
function sharedColumns({ using, span }: Join, left: Relation, right: Relation): RelationColumn[][] {
  const isInRight = (name: string): boolean => right.output.some((column) => sameName(column.name, name));
  const names = using === "natural" ? left.output.map(({ name }) => name).filter(isInRight) : (using ?? []);
  return names.map((name) =>
    [left, right].map(({ output, hidden }, side): RelationColumn => {
      const unlisted = hidden
        .filter(({ path }) => path.length === 1)
        .map((column) => ({ ...column, name: column.path[0] }));
      const listed = output.filter((column) => sameName(column.name, name));
      const found = listed.length > 0 ? listed : unlisted.filter((column) => sameName(column.name, name));
      if (found.length === 1) return found[0];
      const where = `The ${SIDES[side]} side of the join`;
      if (found.length > 1)
        throw new SinterError("AMBIGUOUS_REFERENCE", `${where} has ${found.length} columns called ${quoted(name)}.`, {
          span,
        });
      const hint = suggestion(
        name,
        output.map((column) => column.name),
      );
      throw new MissingColumn("UNRESOLVED_USING_COLUMN_FOR_JOIN", `${where} has no column ${quoted(name)}.${hint}`, {
        span,
      });
    }),
  );
}

const resolved = ({ name, attribute }: RelationColumn): Syntax => ({ kind: "resolved", name, expression: attribute });

function resolveCondition(resolver: Resolver, { on, span }: Join, shared: readonly RelationColumn[][]): Expression {
  if (!on) return and(shared.map((pair) => resolver.resolve(callSyntax("=", pair.map(resolved), span))));
  const condition = resolver.resolve(on);
  if (contains(condition, "aggregate") || contains(condition, "window"))
    throw new SinterError("UNSUPPORTED_EXPR_FOR_OPERATOR", "ON cannot hold an aggregate or a window function.", on);
  if (condition.type.kind === "boolean") return condition;
  const reason = `ON needs a boolean condition, but got ${typeName(condition.type)}.`;
  throw new SinterError("JOIN_CONDITION_IS_NOT_BOOLEAN_TYPE", reason, on);
}

const MIRRORED = { "<": ">", "<=": ">=", ">": "<", ">=": "<=" } as const;

function resolveMatch(resolver: Resolver, match: Syntax, left: Relation, right: Relation): JoinOperator["nearest"] {
  if (match.kind !== "call" || !Object.hasOwn(MIRRORED, match.name))
    throw new SinterError(
      "ASOF_JOIN_MATCH_CONDITION_INVALID_OPERATOR",
      "MATCH_CONDITION takes one of <, <=, > and >=.",
      match,
    );
  const given = match.args.map(resolver.value);
  const isOf = (value: Expression, side: Relation): boolean => readsOnly(value, idsOf(side.plan.output));
  const isInOrder = isOf(given[0], left) && isOf(given[1], right);
  if (!isInOrder && !(isOf(given[0], right) && isOf(given[1], left))) {
    const reason = "MATCH_CONDITION must compare a value of the left table with one of the right.";
    throw new SinterError("ASOF_JOIN_MATCH_CONDITION_TABLE_REFERENCE", reason, match);
  }
  const site = {
    name: match.name,
    args: given.map(resolver.analysis.sortKey),
    ...resolver.analysis.context(match.span),
  };
  if (
    !commonType(
      site.mode,
      site.args.map(({ type }) => type),
    ) ||
    given.some(hasSubquery)
  ) {
    const reason = `MATCH_CONDITION cannot compare ${given.map(({ type }) => typeName(type)).join(" with ")}.`;
    throw new SinterError("ASOF_JOIN_MATCH_CONDITION_INVALID_TYPE", reason, match);
  }
  const [a, b] = resolver.analysis.bind(site, { compares: "order" }, ([x, y]) => ({
    inputs: comparable(site, x, y, false),
  })).inputs;
  const comparison = match.name as keyof typeof MIRRORED;
  return isInOrder ? { comparison, left: a, right: b } : { comparison: MIRRORED[comparison], left: b, right: a };
}

/** The subqueries of an outer join's condition are computed on the side whose columns they read. */
function withSubqueries(
  analysis: Analysis,
  condition: Expression,
  sides: readonly LogicalPlan[],
  span: Span | undefined,
) {
  const plans = [...sides];
  const unnester = new Unnester(analysis);
  const rewritten = bottomUp((part) => {
    if (part.kind !== "subquery") return part;
    const isOff = (side: LogicalPlan): boolean => !readsAny(part, idsOf(side.output));
    const at = isOff(plans[1]) ? 0 : 1;
    if (!isOff(plans[1 - at])) {
      const reason = "In the ON of this kind of join, a subquery can read the columns of one side only.";
      throw new SinterError("UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY", reason, { span: part.subquery.span ?? span });
    }
    const [joined, rewrite] = unnester.computed(plans[at], [part]);
    plans[at] = joined;
    return rewrite(part);
  }, KIND_BITS.subquery)(condition);
  return { plans, condition: rewritten };
}

/** A plan, and the rewrite from its inputs' attributes to its own. */
type Joined = readonly [LogicalPlan, Rewrite];

const unchanged: Rewrite = (expression) => expression;

function joinPlans(
  analysis: Analysis,
  join: Join,
  sides: readonly LogicalPlan[],
  operator: Pick<JoinOperator, "condition" | "nearest">,
): Joined {
  if (join.type === "inner" && !operator.nearest && hasSubquery(operator.condition)) {
    const product = joinOf(analysis, { type: "inner", condition: TRUE }, sides[0], sides[1]);
    return [new Unnester(analysis).stacked(product, [{ kind: "filter", condition: operator.condition }]), unchanged];
  }
  const {
    plans: [left, right],
    condition,
  } = withSubqueries(analysis, operator.condition, sides, join.span);
  // The table that is written first streams, unless the optimizer knows better.
  const joined =
    join.type === "right"
      ? joinOf(analysis, { type: "left", condition, build: "left" }, right, left)
      : joinOf(analysis, { ...operator, type: join.type, condition }, left, right);
  for (const { attribute, source } of joined.padded) analysis.definitions.set(attribute.id, source);
  return [joined, aboveJoin(joined)];
}

const worksRowByRow = ({ kind }: LogicalPlan): boolean =>
  kind === "project" || kind === "filter" || kind === "generate" || kind === "expand";

/** The rows of `right` that meet a condition. The columns that it reads of `left` become parameters too. */
function withFilter(analysis: Analysis, right: Dependent, condition: Expression, left: LogicalPlan): Dependent {
  const read = idsRead([condition]);
  const columns = left.output.filter(({ id }) => read.has(id));
  return {
    plan: new Unnester(analysis).stacked(right.plan, [{ kind: "filter", condition }]),
    parameters: [...right.parameters, ...columns],
    args: [...right.args, ...columns],
  };
}

function joinLateral(
  analysis: Analysis,
  join: Join,
  left: LogicalPlan,
  right: Relation,
  dependent: Dependent,
  condition: Expression,
): Joined {
  const operators = nodesOf(dependent.plan);
  const [first] = operators.splice(0, 1);
  const isOuterExplode = operators.length === 1 && operators[0].kind === "generate" && isLiteral(condition, true);
  // A subquery without a table works on the outer row itself.
  if (isOneRow(first) && operators.every(worksRowByRow) && (join.type === "inner" || isOuterExplode)) {
    const { outer, bind } = bindArguments(analysis, left, dependent);
    const own = operators.map((operator) => mapExpressions(operator, bind) as Unary);
    if (join.type === "inner")
      return [new Unnester(analysis).stacked(outer, [...own, { kind: "filter", condition }]), unchanged];
    const generate = own[0] as OperatorOf<"generate">;
    const renamed = generate.attributes.map(
      (source) => [source, analysis.attribute(source.name, { type: source.type, nullable: true })] as const,
    );
    return [
      plan({ ...generate, isOuter: true, attributes: renamed.map(([, attribute]) => attribute) }, outer),
      substitution(renamed),
    ];
  }

  const filtersRight = join.type === "left" && hasSubquery(condition);
  const parts = decorrelate(
    analysis,
    left,
    filtersRight ? withFilter(analysis, dependent, condition, left) : dependent,
  );
  const sources = [
    ...new Map(attributesOf([...right.output, ...right.hidden]).map((column) => [column.id, column])).values(),
  ];
  let rows: LogicalPlan;
  let values: Expression[];
  if (join.type === "inner") {
    const matches = and(parts.conditions);
    const pairs = parts.inner
      ? joinOf(analysis, { type: "inner", condition: matches }, parts.outer, parts.inner)
      : filtered(parts.outer, parts.conditions);
    rows = new Unnester(analysis).stacked(parts.finish(pairs), [
      { kind: "filter", condition: parts.overJoin(condition) },
    ]);
    values = sources.map(parts.overJoin);
  } else {
    const on = filtersRight ? TRUE : condition;
    [rows, values] = outerJoined(analysis, parts, { type: "left", condition: on }, sources);
  }
  const columns = values.map((expression, at) => ({
    attribute: analysis.attribute(sources[at].name, expression),
    expression,
  }));
  for (const [at, { attribute }] of columns.entries()) analysis.definitions.set(attribute.id, sources[at]);
  return [
    plan({ kind: "project", columns }, rows),
    substitution(sources.map((source, at) => [source, columns[at].attribute])),
  ];
}

/** The columns that USING names come first, and once. Each side's own can still be named through its table. */
function withShared(analysis: Analysis, join: Join, relation: Relation, shared: readonly RelationColumn[][]): Relation {
  const added: Named[] = [];
  const first = shared.map(([left, right]): RelationColumn => {
    if (join.type !== "full") return join.type === "right" ? right : left;
    const scope = scopeOf(new Names());
    const expression = new Resolver(analysis, scope).value(
      callSyntax("coalesce", [left, right].map(resolved), join.span),
    );
    const attribute = analysis.attribute(left.name, expression);
    analysis.definitions.set(attribute.id, expression);
    added.push({ attribute, expression });
    return { name: left.name, attribute };
  });
  const taken = idsOf(attributesOf(shared.flat()));
  const shown = idsOf(attributesOf(first));
  const unshown = relation.output.filter(({ attribute }) => taken.has(attribute.id) && !shown.has(attribute.id));
  return {
    plan: added.length > 0 ? plan({ kind: "project", columns: added }, relation.plan) : relation.plan,
    output: [...first, ...relation.output.filter(({ attribute }) => !taken.has(attribute.id))],
    merged: [...relation.merged, ...unshown],
    hidden: relation.hidden,
  };
}

export function analyzeJoin(analysis: Analysis, join: Join, context: QueryContext): Relation {
  if (join.isLateral && ((join.type !== "inner" && join.type !== "left") || join.match))
    throw new SinterError("INVALID_LATERAL_JOIN_TYPE", "LATERAL takes only an inner, a cross or a left join.", join);
  const left = analyzeQuery(analysis, join.left, context);
  const outer = join.isLateral ? new Correlation(analysis, rowScopeOf(left, context)) : undefined;
  const right = analyzeQuery(analysis, join.right, outer ? { ...context, outer } : context);

  const resolver = new Resolver(analysis, rowScopeOf(beside(left, right), { ...context, subqueries: new Map() }));
  const shared = sharedColumns(join, left, right);
  const condition = resolveCondition(resolver, join, shared);
  const nearest = join.match && resolveMatch(resolver, join.match, left, right);
  const dependent = outer?.dependent(right.plan, attributesOf(right.output));
  if (dependent?.args.some((arg) => contains(arg, "aggregate"))) {
    const reason = "In LATERAL, an aggregate must read a column of the subquery's own tables.";
    throw new SinterError("UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY", reason, join);
  }
  const [joined, above] = dependent?.parameters.length
    ? joinLateral(analysis, join, left.plan, right, dependent, condition)
    : joinPlans(analysis, join, [left.plan, right.plan], { condition, nearest });

  const hasRight = join.type !== "semi" && join.type !== "anti";
  const relation = { plan: joined, ...columnsThrough(hasRight ? beside(left, right) : left, above) };
  const renamed = shared.map((pair) =>
    pair.map((column) => ({ ...column, attribute: above(column.attribute) as Attribute })),
  );
  return shared.length > 0 ? withShared(analysis, join, relation, renamed) : relation;
}
