// Subqueries in expressions, and LATERAL, as joins. This is no rule of the optimizer: a plan cannot run without it.

import { BOOLEAN } from "../../runtime/types.js";
import {
  and,
  caseWhen,
  coalesce,
  conjuncts,
  FALSE,
  isLiteral,
  isNotNull,
  isNull,
  not,
  nullOf,
  or,
  TRUE,
  when,
} from "../expressions/build.js";
import type { Equality } from "../expressions/equality.js";
import { equalityFor } from "../expressions/equality.js";
import type { Attribute, Expression, ExpressionOf } from "../expressions/expression.js";
import { KIND_BITS } from "../expressions/expression.js";
import { foldNode } from "../expressions/fold.js";
import { ExpressionIds } from "../expressions/identity.js";
import type { Rewrite } from "../expressions/traverse.js";
import { bottomUp, hasSubquery, substitution } from "../expressions/traverse.js";
import type { Attributes, JoinOperator } from "../plans/joins.js";
import { aboveJoin, joinOf } from "../plans/joins.js";
import type { LogicalPlan, Unary } from "../plans/logical.js";
import { filtered, plan } from "../plans/logical.js";
import { expressionsOf, idsOf, mapExpressions } from "../plans/traverse.js";
import type { Decorrelated } from "./decorrelate.js";
import { decorrelate, newBuffer } from "./decorrelate.js";

type SubqueryNode = ExpressionOf<"subquery">;

/** A plan, and an expression over it. */
type Computed = readonly [plan: LogicalPlan, value: Expression];

function decorrelated(attributes: Attributes, outer: LogicalPlan, { subquery, args }: SubqueryNode): Decorrelated {
  const { plan, parameters } = subquery;
  return decorrelate(attributes, outer, { plan, parameters, args: args.slice(args.length - parameters.length) });
}

/** For IN: that the operands equal the subquery's columns, one test for each. */
const equalitiesOf = ({ subquery, args }: SubqueryNode, { overJoin }: Decorrelated): Equality[] =>
  subquery.type === "in"
    ? subquery.columns.map((column, at) => ({ operands: [args[at], overJoin(column)], isNullSafe: false }))
    : [];

/** The subquery's columns beside each outer row, or NULLs where it has no row for which `on` holds. */
export function outerJoined(
  attributes: Attributes,
  { outer, inner, conditions, overJoin, finish }: Decorrelated,
  join: Pick<JoinOperator, "type" | "condition" | "span">,
  columns: readonly Expression[],
): [LogicalPlan, Expression[]] {
  const condition = and([...conditions, ...conjuncts(overJoin(join.condition))]);
  const values = columns.map(overJoin);
  if (!inner)
    return [finish(outer), isLiteral(condition, true) ? values : values.map((value) => when(condition, value))];
  const found = attributes.attribute("found", TRUE);
  const right = plan({ kind: "project", columns: [{ attribute: found, expression: TRUE }] }, inner);
  const joined = joinOf(attributes, { ...join, condition }, outer, right);
  const above = aboveJoin(joined);
  const own = idsOf(inner.output);
  const padded = (value: Expression): Expression =>
    value.kind === "attribute" && own.has(value.id) ? above(value) : when(isNotNull(above(found)), above(value));
  return [finish(joined), values.map(padded)];
}

function marked(
  attributes: Attributes,
  outer: LogicalPlan,
  inner: LogicalPlan,
  tests: readonly Expression[],
): Computed {
  const mark = attributes.attribute("exists", TRUE);
  return [joinOf(attributes, { type: "mark", condition: and(tests), mark }, outer, inner), mark];
}

/**
 * IN is true if some row is equal, and otherwise NULL if some comparison is. That needs a NULL in the row or in the
 * operands. Each case is a join of its own, so that none compares every row with every other.
 */
function threeValued(
  attributes: Attributes,
  parts: Decorrelated,
  inner: LogicalPlan,
  equalities: Equality[],
): Computed {
  const { outer, conditions } = parts;
  const tests = equalities.map(equalityFor);
  const nullTests = [0, 1].map((side) =>
    equalities.map(({ operands }) => operands[side]).filter(({ nullable }) => nullable),
  );
  const cases = nullTests.filter((values) => values.length > 0).map((values) => or(values.map(isNull)));
  if (cases.length === 0) return marked(attributes, outer, inner, [...conditions, ...tests]);

  const buffer = newBuffer(attributes);
  let joined = outer;
  const marks = [tests, ...cases.map((hasNull) => [hasNull, isNull(and(tests))])].map((own) => {
    const columns = inner.output.map((source) => ({ attribute: attributes.attribute(source.name, source), source }));
    const renamed = substitution(columns.map(({ attribute, source }) => [source, attribute]));
    const rows = plan({ kind: "buffered", buffer, columns });
    const [next, mark] = marked(attributes, joined, rows, [...conditions, ...own].map(renamed));
    joined = next;
    return mark;
  });
  const value = caseWhen([marks[0], TRUE, or(marks.slice(1)), nullOf(BOOLEAN), FALSE]);
  return [plan({ kind: "with", buffer }, inner, joined), value];
}

function compute(attributes: Attributes, outer: LogicalPlan, expression: SubqueryNode): Computed {
  const { type, columns, span } = expression.subquery;
  const parts = decorrelated(attributes, outer, expression);
  if (type === "scalar") {
    const [joined, [value]] = outerJoined(attributes, parts, { type: "single", condition: TRUE, span }, columns);
    return [joined, value];
  }
  const equalities = equalitiesOf(expression, parts);
  if (!parts.inner) return [parts.outer, when(and(parts.conditions), and(equalities.map(equalityFor)), FALSE)];
  const [joined, value] = threeValued(attributes, parts, parts.inner, equalities);
  return [parts.finish(joined), value];
}

/** Plans the subqueries of one SELECT. One that stands in several places is computed once, where its column lasts. */
export class Unnester {
  readonly #ids = new ExpressionIds();
  readonly #known = new Map<number, Attribute>();

  constructor(private readonly attributes: Attributes) {}

  /** `child` with a column for each subquery in the expressions, and the rewrite that reads those. */
  computed(child: LogicalPlan, expressions: readonly Expression[]): [LogicalPlan, Rewrite] {
    let joined = child;
    const rewrite = bottomUp((expression) => {
      if (expression.kind !== "subquery") return expression;
      const known = this.#known.get(this.#ids.of(expression));
      if (known && idsOf(joined.output).has(known.id)) return known;
      const [below, value] = compute(this.attributes, joined, expression);
      const attribute = this.attributes.attribute("subquery", expression);
      joined = plan({ kind: "project", columns: [{ attribute, expression: value }] }, below);
      this.#known.set(this.#ids.of(expression), attribute);
      return attribute;
    }, KIND_BITS.subquery);
    expressions.forEach(rewrite);
    return [joined, rewrite];
  }

  /** The operators one above another, the first on `child`, each above the joins of its subqueries. */
  stacked(child: LogicalPlan, operators: readonly Unary[]): LogicalPlan {
    return operators.reduce((below, operator) => {
      if (!expressionsOf(operator).some(hasSubquery)) return plan(operator, below);
      if (operator.kind === "filter") return this.#filtered(below, conjuncts(operator.condition));
      const [joined, rewrite] = this.computed(below, expressionsOf(operator));
      return plan(mapExpressions(operator, rewrite), joined);
    }, child);
  }

  /** The plain conditions go first, so that the subqueries are asked about fewer rows. */
  #filtered(child: LogicalPlan, conditions: readonly Expression[]): LogicalPlan {
    const first = conditions.findIndex(hasSubquery);
    const isEarly = (condition: Expression, at: number): boolean =>
      at < first || !(hasSubquery(condition) || bottomUp(foldNode)(condition).fallible);
    let rows = filtered(child, conditions.filter(isEarly));
    for (const condition of conditions.filter((own, at) => !isEarly(own, at))) {
      const joined = this.#semiJoined(rows, condition);
      const [below, rewrite] = joined ? [joined, undefined] : this.computed(rows, [condition]);
      rows = rewrite ? filtered(below, [rewrite(condition)]) : below;
    }
    return rows;
  }

  /** As a whole condition, EXISTS and IN are semi joins, and NOT EXISTS is an anti join. */
  #semiJoined(child: LogicalPlan, condition: Expression): LogicalPlan | undefined {
    const isNegated =
      condition.kind === "call" && "operator" in condition.operation && condition.operation.operator === "!";
    const tested = isNegated ? condition.args[0] : condition;
    if (tested.kind !== "subquery" || tested.args.some(hasSubquery)) return undefined;
    if (tested.subquery.type === "scalar" || (isNegated && tested.nullable)) return undefined;
    const parts = decorrelated(this.attributes, child, tested);
    const matches = and([...parts.conditions, ...equalitiesOf(tested, parts).map(equalityFor)]);
    if (!parts.inner) return filtered(parts.outer, [isNegated ? not(coalesce([matches, FALSE])) : matches]);
    const type = isNegated ? "anti" : "semi";
    return parts.finish(joinOf(this.attributes, { type, condition: matches }, parts.outer, parts.inner));
  }
}
