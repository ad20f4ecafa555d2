import { conjuncts, TRUE } from "../expressions/build.js";
import { type Attribute, type Expression, node } from "../expressions/expression.js";
import { ExpressionIds } from "../expressions/identity.js";
import type { NamedAggregate, OperatorOf } from "../plans/logical.js";
import type { DistinctPlan } from "../plans/physical.js";
import { columnAt, type PipelineBuilder } from "./pipeline.js";
import { planStage } from "./stage.js";

/** The aggregates have the same inputs and FILTER. */
function planDistinct(aggregates: readonly NamedAggregate[], keyCount: number): DistinctPlan {
  const { args } = aggregates[0].expression;
  const inputs = args.slice(0, -1);
  const columns = [...inputs.map((input, at) => columnAt(keyCount + at, input)), TRUE];
  const entries = aggregates.map(({ expression, ordinal }) => ({
    ordinal,
    expression: node({ ...expression, distinct: false, args: columns }),
  }));
  return {
    names: aggregates.map(({ ordinal }) => `${ordinal}.distinct`),
    filter: conjuncts(args[inputs.length]),
    inputs,
    replay: planStage(entries),
  };
}

export function planAggregate(pipeline: PipelineBuilder, operator: OperatorOf<"aggregate">): void {
  const ids = new ExpressionIds();
  const plain: NamedAggregate[] = [];
  const sets = new Map<string, NamedAggregate[]>();
  for (const aggregate of operator.aggregates) {
    const expression: Expression = pipeline.bind(aggregate.expression);
    const key = expression.kind === "aggregate" && expression.distinct ? expression.args.map(ids.of).join() : undefined;
    if (key === undefined) plain.push({ ...aggregate, expression });
    else sets.set(key, [...(sets.get(key) ?? []), { ...aggregate, expression }]);
  }
  const keys = operator.keys.map(({ expression }) => pipeline.bind(expression));
  const distincts = [...sets.values()].map((aggregates) => planDistinct(aggregates, keys.length));
  const keyAttributes = operator.sets?.keys ?? operator.keys.map(({ attribute }) => attribute);
  const results: Attribute[] = [...plain, ...[...sets.values()].flat()].map(({ attribute }) => attribute);
  const { filter } = pipeline;
  const { handle } = operator;
  pipeline.addBreaker({
    kind: "aggregate",
    filter,
    keys,
    main: planStage(plain),
    distincts,
    sets: operator.sets,
    keepsGroups: handle !== undefined,
  });
  pipeline.replaceColumns([...keyAttributes, ...(handle ? [handle] : results)]);
}
