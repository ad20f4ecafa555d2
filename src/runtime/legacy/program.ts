// The plan of an old module is one line of operators. This cuts it into pipelines.
import type { AggregationSpec } from "../aggregates/aggregation.js";
import { aggregateBreaker } from "../breakers/aggregate.js";
import type { Generated, Pipeline, Program, Scan } from "../execution/program.js";
import { drainSource, scanSource } from "../steps/sources.js";
import type { Breaker, Step } from "../steps/step.js";
import type { DataType } from "../types.js";

/** Null for one that has nothing to do any more. */
export type OldOperator = { readonly step: Step } | { readonly breaker: Breaker } | null;

export interface OldProgram<Aggregation> extends Pick<Program, "fields" | "bigint" | "memoryLimit"> {
  readonly source: Generated | ({ readonly name: string } & Pick<Scan, "fields" | "rowReader">);
  /** The operators up to the first aggregation, if the plan can be split there. */
  readonly partial: { readonly steps: readonly OldOperator[]; readonly aggregation: Aggregation } | undefined;
  readonly steps: readonly OldOperator[];
  readonly codec: Pick<Program, "decimals">;
}

function pipelinesOf(first: Pipeline["source"], operators: readonly OldOperator[]): Pipeline[] {
  const pipelines: Pipeline[] = [];
  let source = first;
  let steps: Step[] = [];
  for (const operator of operators) {
    if (operator === null) continue;
    if ("step" in operator) {
      steps.push(operator.step);
      continue;
    }
    const id = pipelines.length;
    pipelines.push({ id, source, steps, breaker: operator.breaker });
    source = drainSource(id);
    steps = [];
  }
  return [...pipelines, { id: pipelines.length, source, steps }];
}

const upgraded = /* @__PURE__ */ new WeakMap<object, Program>();

export function upgrade<Aggregation>(
  old: OldProgram<Aggregation>,
  specOf: (old: Aggregation) => AggregationSpec,
): Program {
  if (!upgraded.has(old)) {
    const { source, partial, steps, fields, bigint, memoryLimit, codec } = old;
    const first = "name" in source ? scanSource(source.name, source.fields, source.rowReader) : source;
    const head = partial ? [...partial.steps, { breaker: aggregateBreaker(specOf(partial.aggregation)) }] : [];
    const pipelines = pipelinesOf(first, [...head, ...steps]);
    upgraded.set(old, { pipelines, fields, bigint, memoryLimit, decimals: codec.decimals });
  }
  return upgraded.get(old) as Program;
}

/** An old module spells out the layout of its keys, which follows from their types. */
export interface OldKeys {
  readonly columns: readonly { readonly type: DataType }[];
}

export const typesOf = ({ columns }: OldKeys): DataType[] => columns.map(({ type }) => type);
