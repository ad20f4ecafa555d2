import { type Attribute, type ExpressionOf, node } from "../expressions/expression.js";
import { dataKey } from "../expressions/identity.js";
import { windowArguments } from "../expressions/window-call.js";
import { slotName } from "../functions/aggregates/formula.js";
import type { AggregateFunction, WindowFunction } from "../functions/declaration.js";
import type { Named } from "../plans/logical.js";
import type { WindowPartPlan } from "../plans/physical.js";
import type { PipelineBuilder } from "./pipeline.js";
import { planStage } from "./stage.js";

type WindowColumn = Named & { readonly expression: ExpressionOf<"window"> };

const isAggregate = ({ expression }: WindowColumn): boolean => "slots" in expression.call.function;

/**
 * Gives an aggregate that declares a tracker one slot, into which the runtime writes the tracker's result. The stage
 * evaluates that as any other slot, so an aggregate that is composed of both kinds needs nothing more.
 */
function withTracker(declared: AggregateFunction): AggregateFunction {
  if (!declared.tracker) return declared;
  const { own, define } = slotName("tracked", declared.result.type, true);
  return {
    ...declared,
    slots: [{ ...define({ initial: null, update: own, merge: own }), isTracked: true }],
    result: own,
  };
}

/** `live` are the columns that this window or a later operator reads. Aggregates over one frame share a stage. */
export function planWindow(pipeline: PipelineBuilder, named: readonly Named[], live: readonly Attribute[]): void {
  const columns = named as readonly WindowColumn[];
  const { partitionBy, orderBy } = windowArguments(columns[0].expression);
  const others = columns.filter((column) => !isAggregate(column));
  const otherInputs = others.map(({ expression }) => windowArguments(expression).inputs);
  const positions = pipeline.materialize(live, [...partitionBy, ...orderBy, ...otherInputs.flat()]);
  const take = (count: number): number[] => positions.splice(0, count);
  const partitionColumns = take(partitionBy.length);
  const order = take(orderBy.length).map((column, at) => ({ ...columns[0].expression.call.orderings[at], column }));

  const entries = columns.filter(isAggregate).map((column, ordinal) => {
    const { call, type } = column.expression;
    const { inputs, filter } = windowArguments(column.expression);
    const args = [...inputs, filter].map(pipeline.bind);
    const expression = node({
      kind: "aggregate",
      function: call.function as AggregateFunction,
      distinct: false,
      type,
      args,
    });
    return { column, expression, ordinal, frame: call.frame };
  });
  if (order.length + others.length === 0 && entries.every(({ frame }) => frame.start === null && frame.end === null)) {
    const partitionTypes = partitionBy.map(({ type }) => type);
    const added = columns.map(({ attribute }) => attribute);
    pipeline.addBreaker({ kind: "partitionTotals", partitionColumns, partitionTypes, stage: planStage(entries) });
    pipeline.appendColumns(added);
    return;
  }

  const parts: WindowPartPlan[] = others.map(({ expression: { call } }, at) => ({
    frame: call.frame,
    function: call.function as WindowFunction,
    inputs: take(otherInputs[at].length),
  }));
  const byFrame = new Map<string, typeof entries>();
  for (const entry of entries) {
    // A state that grows and has no tracker cannot slide, and must not keep those that can from doing so.
    const grows = planStage([entry], withTracker).slots.some(({ slot }) => slot.type.kind === "object");
    const key = dataKey([entry.frame, grows]);
    byFrame.set(key, [...(byFrame.get(key) ?? []), entry]);
  }
  for (const alike of byFrame.values())
    parts.push({ frame: alike[0].frame, stage: planStage(alike, withTracker), width: live.length });
  const added = [...others, ...[...byFrame.values()].flat().map(({ column }) => column)].map(
    ({ attribute }) => attribute,
  );
  pipeline.addBreaker({ kind: "window", partitionColumns, order, parts });
  pipeline.appendColumns(added);
}
