// UNION, INTERSECT and EXCEPT. The last two are a union, and an aggregation that counts each row on either side.

import { quoted, SinterError } from "../../runtime/errors.js";
import type { Span } from "../../runtime/span.js";
import { BIGINT, type DataType, sameType, typeName, VOID } from "../../runtime/types.js";
import { and, coalesce, FALSE, literal, not, nullOf, operate, TRUE, when } from "../expressions/build.js";
import type { Attribute, Expression } from "../expressions/expression.js";
import { node } from "../expressions/expression.js";
import { COUNTING_BODY } from "../functions/aggregates/count.js";
import type { Context } from "../functions/declaration.js";
import type { SetOperation } from "../parser/syntax.js";
import { SIDES } from "../plans/joins.js";
import type { LogicalPlan, Named, Unary } from "../plans/logical.js";
import { attributesOf, plan, stacked } from "../plans/logical.js";
import { cast } from "../types/cast.js";
import { commonType } from "../types/coercion.js";
import { compare } from "../types/comparison.js";
import type { Analysis } from "./analysis.js";
import type { QueryContext } from "./context.js";
import type { Relation } from "./relations.js";
import { analyzeQuery } from "./relations.js";

/** The values of one column in each input, cast to one type. As in Spark, the inputs meet one after another. */
function unified(analysis: Analysis, context: Context, given: readonly Attribute[], position: number): Expression[] {
  const as = (value: Expression, type: DataType): Expression =>
    analysis.bind({ ...context, name: "cast", args: [value] }, {}, ([own]) => cast(context, own, type));
  let values: Expression[] = [given[0]];
  for (const next of given.slice(1)) {
    const { type: known } = values[0];
    const type = commonType(context.mode, [known, next.type]);
    if (!type) {
      const reason = `Column ${position + 1} is ${typeName(known)} on one side and ${typeName(next.type)} on the other. Add a CAST.`;
      throw new SinterError("INCOMPATIBLE_COLUMN_TYPE", reason, context);
    }
    if (!sameType(type, known)) values = values.map((value) => as(value, type));
    values.push(as(next, type));
  }
  return values;
}

export function requireSameWidth(inputs: readonly Relation[], span: Span | undefined): void {
  const widths = new Set(inputs.map(({ output }) => output.length));
  if (widths.size === 1) return;
  throw new SinterError(
    "NUM_COLUMNS_MISMATCH",
    `The queries have ${[...widths].join(" and ")} columns, and need the same number.`,
    { span },
  );
}

/** The relation with its columns in the order of the first's names. One that it lacks is NULL, if that is allowed. */
function alignedByName(analysis: Analysis, set: SetOperation, inputs: readonly Relation[]): Relation[] {
  const key = (name: string): string => name.toLowerCase();
  const all = inputs.flatMap(({ output }, at) => (at === 0 || set.byName === "allowMissing" ? output : []));
  const names = all
    .map(({ name }) => name)
    .filter((name, at, list) => list.findIndex((other) => key(other) === key(name)) === at);
  if (set.byName !== "allowMissing") requireSameWidth(inputs, set.span);
  return inputs.map((input) => {
    if (new Set(input.output.map(({ name }) => key(name))).size < input.output.length)
      throw new SinterError("AMBIGUOUS_REFERENCE", "A union by name needs columns of different names.", set);
    const added: Named[] = [];
    const output = names.map((name) => {
      const found = input.output.find((column) => key(column.name) === key(name));
      if (found) return found;
      if (set.byName !== "allowMissing")
        throw new SinterError("UNRESOLVED_COLUMN", `One side of the union has no column ${quoted(name)}.`, set);
      added.push({ attribute: analysis.attribute(name, nullOf(VOID)), expression: nullOf(VOID) });
      return { name, attribute: added[added.length - 1].attribute };
    });
    return { ...input, plan: plan({ kind: "project", columns: added }, input.plan), output };
  });
}

/** The operators above the union, and the columns that they give. `isLeft` says which side a row came from. */
function counted(
  analysis: Analysis,
  { operator, all }: SetOperation,
  keys: readonly Named[],
  isLeft: Attribute,
): Unary[] {
  const declaration = { ...COUNTING_BODY, name: "count" };
  const aggregates = [isLeft, not(isLeft)].map((filter, ordinal) => {
    const expression = node({
      kind: "aggregate",
      function: declaration,
      distinct: false,
      type: BIGINT,
      args: [filter],
    });
    return { attribute: analysis.attribute(SIDES[ordinal], expression), expression, ordinal };
  });
  const [left, right] = attributesOf(aggregates);
  const zero = literal(0, BIGINT);
  const aggregate: Unary = { kind: "aggregate", keys, aggregates };
  if (!all) {
    const condition = and([compare(">", left, zero), compare(operator === "intersect" ? ">" : "=", right, zero)]);
    return [aggregate, { kind: "filter", condition }];
  }
  const copies =
    operator === "intersect" ? when(compare("<", left, right), left, right) : operate("-", BIGINT, [left, right]);
  return [aggregate, { kind: "generate", values: copies, attributes: [], isOuter: false }];
}

export function analyzeSet(analysis: Analysis, set: SetOperation, context: QueryContext): Relation {
  const given = set.inputs.map((input) => analyzeQuery(analysis, input, context));
  const inputs = set.byName ? alignedByName(analysis, set, given) : given;
  requireSameWidth(inputs, set.span);
  const columns = inputs[0].output.map(({ name }, at) => {
    const values = unified(
      analysis,
      analysis.context(set.span),
      inputs.map(({ output }) => output[at].attribute),
      at,
    );
    const attribute = analysis.attribute(name, {
      type: values[0].type,
      nullable: values.some(({ nullable }) => nullable),
    });
    // Its values are those of any of the inputs, which is all that a definition is asked.
    analysis.definitions.set(attribute.id, coalesce(values));
    return { attribute, inputs: values };
  });
  const relationOf = (rows: LogicalPlan, attributes: readonly Attribute[]): Relation => ({
    plan: rows,
    output: inputs[0].output.map((column, at) => ({ ...column, attribute: attributes[at] })),
    merged: [],
    hidden: [],
  });
  const children = inputs.map((input) => input.plan);
  if (set.operator === "union" && set.all)
    return relationOf(plan({ kind: "union", columns }, ...children), attributesOf(columns));

  const keys = attributesOf(columns).map((expression) => ({
    attribute: analysis.attribute(expression.name, expression),
    expression,
  }));
  for (const { attribute, expression } of keys) analysis.definitions.set(attribute.id, expression);
  if (set.operator === "union") {
    const union = plan({ kind: "union", columns }, ...children);
    return relationOf(plan({ kind: "aggregate", keys, aggregates: [] }, union), attributesOf(keys));
  }
  const side = { attribute: analysis.attribute("is_left", TRUE), inputs: [TRUE, FALSE] };
  const union = plan({ kind: "union", columns: [...columns, side] }, ...children);
  return relationOf(stacked(union, counted(analysis, set, keys, side.attribute)), attributesOf(keys));
}
