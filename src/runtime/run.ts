import { checkSignal } from "./cancel.js";
import type { Batch } from "./columns/column.js";
import { openSink, type Program, pushAll, sourceBatches, sourceTable, type TableSource } from "./program.js";
import type { Result } from "./results/result.js";
import { groupingStep } from "./steps/aggregate.js";
import { beginRun, type Step } from "./steps/step.js";
import type { ScanRequest } from "./tables/request.js";
import { type AsyncTable, isAsyncTable, isStreamingTable, type Table } from "./tables/table.js";

export const allSteps = ({ partial, steps }: Program): readonly Step[] =>
  partial ? [...partial.steps, groupingStep(partial.aggregation), ...steps] : steps;

export function runProgram(program: Program, tables?: Readonly<Record<string, Table>>): Result {
  const table = sourceTable(program, tables);
  return pushAll(program, allSteps(program), sourceBatches(program, table), { ...beginRun(program), table });
}

export type ModuleRunOptions = Pick<ScanRequest, "signal">;

/** The `runAsync` of a standalone module. */
export async function runModuleAsync(
  program: Program,
  tables?: Readonly<Record<string, AsyncTable>>,
  { signal }: ModuleRunOptions = {},
): Promise<Result> {
  const table = sourceTable(program, tables);
  const isFile = isStreamingTable(table);
  const run = async (parts: AsyncIterable<unknown> | unknown[]): Promise<Result> => {
    const execution = beginRun(program);
    const { sink, close } = openSink(program, allSteps(program), execution);
    try {
      for await (const part of parts) {
        checkSignal(signal);
        for (const batch of isFile ? [part as Batch] : sourceBatches(program, part)) sink.push(batch);
        if (execution.isSatisfied) break;
      }
      return close();
    } finally {
      execution.scratch.reclaim();
    }
  };
  if (isFile) return table.feedModule({ fields: (program.source as TableSource).fields, signal }, run);
  return run(isAsyncTable(table) ? (table as AsyncIterable<unknown>) : [table]);
}
