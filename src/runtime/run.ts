import { openSink, type Program, sourceBatches, sourceTable } from "./program.js";
import type { Result } from "./results/result.js";
import { groupingStep } from "./steps/aggregate.js";
import { beginRun, type Step } from "./steps/step.js";
import type { Table } from "./tables/table.js";

export const allSteps = ({ partial, steps }: Program): readonly Step[] =>
  partial ? [...partial.steps, groupingStep(partial.aggregation), ...steps] : steps;

export function runProgram(program: Program, tables?: Readonly<Record<string, Table>>): Result {
  const execution = beginRun(program);
  const { sink, close } = openSink(program, allSteps(program), execution);
  const table = sourceTable(program, tables);
  execution.table = table;
  try {
    for (const batch of sourceBatches(program, table)) {
      sink.push(batch);
      if (execution.isSatisfied) break;
    }
    return close();
  } finally {
    execution.scratch.reclaim();
  }
}
