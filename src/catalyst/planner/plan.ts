import type { Attribute } from "../expressions/expression.js";
import { collect } from "../expressions/traverse.js";
import { expressionsOf, type LogicalPlan, type Operator } from "../plans/logical.js";
import type { PhysicalPlan, StepPlan } from "../plans/physical.js";
import { planAggregate } from "./aggregate.js";
import { Pipeline } from "./pipeline.js";
import { planWindow } from "./window.js";

/** A larger expression is computed into a column. Writing it out at each use would multiply the size of later ones. */
const MAX_INLINED_SIZE = 100;

/** `liveFrom(0)` gives the columns that this operator or a later one reads; `liveFrom(1)` only the later ones. */
function planOperator(pipeline: Pipeline, operator: Operator, liveFrom: (offset: number) => Attribute[]): void {
  switch (operator.kind) {
    case "filter":
      pipeline.addFilter(operator.condition);
      return;
    case "project": {
      const values = operator.columns.map(({ attribute, expression }) => pipeline.define(attribute, expression));
      if (values.some(({ size }) => size > MAX_INLINED_SIZE)) pipeline.materialize(liveFrom(1));
      return;
    }
    case "expand": {
      const kept = liveFrom(1);
      const projections = operator.rows.map((row) => ({
        filter: pipeline.filter,
        outputs: [...kept, ...row].map(pipeline.bind),
      }));
      pipeline.add({ kind: "project", projections }, [...kept, ...operator.attributes]);
      return;
    }
    case "aggregate":
      planAggregate(pipeline, operator);
      return;
    case "window":
      planWindow(pipeline, operator.columns, liveFrom(0));
      return;
    case "sort": {
      const columns = pipeline.materialize(liveFrom(1), expressionsOf(operator));
      pipeline.extend({
        kind: "sort",
        keys: operator.keys.map(({ descending, nullsFirst }, at) => ({ descending, nullsFirst, column: columns[at] })),
      });
      return;
    }
    case "limit":
      // Projections wait until after the limit, so that a row beyond it cannot fail them.
      if (pipeline.filter.length > 0) pipeline.applyFilter();
      pipeline.extend(operator);
      return;
    case "topRows": {
      const { partitionBy, key, limit } = operator;
      const [column, ...partitionColumns] = pipeline.materialize(liveFrom(1), [key.expression, ...partitionBy]);
      const partitionTypes = partitionBy.map(({ type }) => type);
      pipeline.extend({
        kind: "topRows",
        partitionColumns,
        partitionTypes,
        key: { descending: key.descending, nullsFirst: key.nullsFirst, column },
        limit,
      });
      return;
    }
  }
}

/** A table's arrays are read in place, so they are copied before a step, or the result, keeps them. */
function withCopy(steps: readonly StepPlan[]): readonly StepPlan[] {
  const found = steps.findIndex(({ kind }) => kind !== "project" && kind !== "limit");
  const at = found < 0 ? steps.length : found;
  return steps[at]?.kind === "aggregate" || steps[at]?.kind === "topRows"
    ? steps
    : steps.toSpliced(at, 0, { kind: "copy" });
}

/** Fuses filters and projections into the loops of the steps that follow them. */
export function planPhysical({ source, operators, output }: LogicalPlan): PhysicalPlan {
  const outputs = output.map(({ attribute }) => attribute);
  const pipeline = new Pipeline(source.attributes);
  for (const [at, operator] of operators.entries()) {
    planOperator(pipeline, operator, (offset) => {
      const read = collect([...outputs, ...operators.slice(at + offset).flatMap(expressionsOf)], "attribute");
      return [...new Map(read.map((attribute) => [attribute.id, attribute])).values()].filter((attribute) =>
        pipeline.has(attribute),
      );
    });
  }
  pipeline.materialize(outputs);
  const fields = output.map(({ name, attribute: { type, nullable } }) => ({ name, type, nullable }));
  return { source, steps: source.kind === "table" ? withCopy(pipeline.steps) : pipeline.steps, fields };
}
