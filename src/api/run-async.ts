import type { Batch } from "../runtime/columns/column.js";
import { SinterError } from "../runtime/errors.js";
import { openSink, type Program, sourceBatches, sourceTable } from "../runtime/program.js";
import type { Result } from "../runtime/results/result.js";
import { allSteps } from "../runtime/run.js";
import { type Progress, StreamingTable } from "../runtime/tables/streaming.js";
import { type AsyncTable, isAsyncTable } from "../runtime/tables/table.js";
import type { Plan } from "./plan.js";

export interface RunOptions {
  /** Stops the run, which then rejects with the code CANCELLED. */
  readonly signal?: AbortSignal | undefined;
  readonly onProgress?: ((progress: Progress) => void) | undefined;
}

/** How long a run may keep the event loop waiting. */
const SLICE_MILLISECONDS = 50;

function checkSignal(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw new SinterError("CANCELLED", "The query was cancelled.", { cause: signal.reason });
}

async function* rowsInMemory(program: Program, table: unknown, { onProgress }: RunOptions): AsyncGenerator<Batch> {
  let done = 0;
  for await (const part of isAsyncTable(table) ? (table as AsyncIterable<unknown>) : [table]) {
    for (const batch of sourceBatches(program, part)) {
      yield batch;
      done += batch.length;
      onProgress?.({ done, total: undefined });
    }
  }
}

/** The source's batches. Gives the event loop a turn now and then, so that a signal can arrive. */
export async function* scan(program: Program, table: unknown, options: RunOptions): AsyncGenerator<Batch> {
  const { source } = program;
  const { signal, onProgress } = options;
  checkSignal(signal);
  const isStream = table instanceof StreamingTable && typeof source !== "function";
  let lastTurn = performance.now();
  for await (const batch of isStream
    ? table.scan({ fields: source.fields, signal, onProgress })
    : rowsInMemory(program, table, options)) {
    if (performance.now() - lastTurn > SLICE_MILLISECONDS) {
      await new Promise((resolve) => setTimeout(resolve, 0));
      lastTurn = performance.now();
    }
    checkSignal(signal);
    yield batch;
  }
}

export async function runAsync(
  { program }: Plan,
  tables: Readonly<Record<string, AsyncTable>> | undefined,
  options: RunOptions = {},
): Promise<Result> {
  const execution = { memoryLimit: program.memoryLimit, isSatisfied: false };
  const { sink, close } = openSink(program, allSteps(program), execution);
  for await (const batch of scan(program, sourceTable(program, tables), options)) {
    sink.push(batch);
    if (execution.isSatisfied) break;
  }
  return close();
}
