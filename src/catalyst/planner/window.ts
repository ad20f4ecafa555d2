import { type Attribute, type ExpressionOf, node } from "../expressions/expression.js";
import { dataKey } from "../expressions/identity.js";
import { windowArguments } from "../expressions/window-call.js";
import type { AggregateFunction, WindowFunction } from "../functions/declaration.js";
import type { Named } from "../plans/logical.js";
import type { WindowPartPlan } from "../plans/physical.js";
import type { Pipeline } from "./pipeline.js";
import { planStage } from "./stage.js";

type WindowColumn = Named & { readonly expression: ExpressionOf<"window"> };

const isAggregate = ({ expression }: WindowColumn): boolean => "slots" in expression.call.function;

/** `live` are the columns that this window or a later operator reads. Aggregates over one frame share a stage. */
export function planWindow(pipeline: Pipeline, named: readonly Named[], live: readonly Attribute[]): void {
  const columns = named as readonly WindowColumn[];
  const { partitionBy, orderBy } = windowArguments(columns[0].expression);
  const others = columns.filter((column) => !isAggregate(column));
  const otherInputs = others.map(({ expression }) => windowArguments(expression).inputs);
  const positions = pipeline.materialize(live, [...partitionBy, ...orderBy, ...otherInputs.flat()]);
  const take = (count: number): number[] => positions.splice(0, count);
  const partitionColumns = take(partitionBy.length);
  const order = take(orderBy.length).map((column, at) => ({ ...columns[0].expression.call.orderings[at], column }));

  const parts: WindowPartPlan[] = others.map(({ expression: { call } }, at) => ({
    frame: call.frame,
    function: call.function as WindowFunction,
    inputs: take(otherInputs[at].length),
  }));
  const byFrame = new Map<string, WindowColumn[]>();
  for (const column of columns.filter(isAggregate)) {
    // A state that grows cannot slide, and must not keep those that can from doing so.
    const grows = (column.expression.call.function as AggregateFunction).slots.some(
      ({ type }) => type.kind === "object",
    );
    const key = dataKey([column.expression.call.frame, grows]);
    byFrame.set(key, [...(byFrame.get(key) ?? []), column]);
  }
  for (const group of byFrame.values()) {
    const entries = group.map(({ expression }, ordinal) => {
      const { inputs, filter } = windowArguments(expression);
      const args = [...inputs, filter].map(pipeline.bind);
      return {
        ordinal,
        expression: node({
          kind: "aggregate",
          function: expression.call.function as AggregateFunction,
          distinct: false,
          type: expression.type,
          args,
        }),
      };
    });
    parts.push({ frame: group[0].expression.call.frame, stage: planStage(entries) });
  }
  const added = [...others, ...[...byFrame.values()].flat()].map(({ attribute }) => attribute);
  pipeline.extend({ kind: "window", partitionColumns, order, parts }, added);
}
