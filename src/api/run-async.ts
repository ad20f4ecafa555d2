import { checkSignal } from "../runtime/cancel.js";
import type { Batch } from "../runtime/columns/column.js";
import { openSink, type Program, sourceBatches, sourceTable } from "../runtime/program.js";
import type { Result } from "../runtime/results/result.js";
import { allSteps } from "../runtime/run.js";
import { State } from "../runtime/state/state.js";
import { beginRun } from "../runtime/steps/step.js";
import type { Progress, ScanCounts } from "../runtime/tables/request.js";
import { StreamingTable } from "../runtime/tables/streaming.js";
import { type AsyncTable, isAsyncTable, isResult } from "../runtime/tables/table.js";
import { withRestarts } from "../runtime/tables/widening.js";
import type { Finding } from "../runtime/warnings.js";
import type { Plan } from "./plan.js";
import { keepShapes } from "./specimens.js";
import { aggregateOnThreads } from "./threads.js";

export interface RunOptions {
  /** Stops the run, which then rejects with the code CANCELLED. */
  readonly signal?: AbortSignal | undefined;
  readonly onProgress?: ((progress: Progress) => void) | undefined;
  /** How many threads, the calling one included, may share a file or columns in shared memory. 1 by default. */
  readonly threads?: number | undefined;
  /** @internal The URLs of modules from which other threads can import the plan's aggregates. */
  readonly aggregateModules?: readonly string[] | undefined;
  /** @internal Takes what the scan read and skipped. */
  readonly counts?: ScanCounts | undefined;
}

/** How long a run may keep the event loop waiting. */
const SLICE_MILLISECONDS = 50;

async function* rowsInMemory(
  program: Program,
  table: unknown,
  { onProgress }: RunOptions,
  findings?: Finding[],
): AsyncGenerator<Batch> {
  let done = 0;
  for await (const part of isAsyncTable(table) ? (table as AsyncIterable<unknown>) : [table]) {
    // A DataFrame of a file arrives as its result, whose warnings pass on to this run.
    if (isResult(part) && part !== table)
      for (const { code, message, file, line } of part.warnings) findings?.push({ code, reason: message, file, line });
    for (const batch of sourceBatches(program, part)) {
      yield batch;
      done += batch.length;
      onProgress?.({ done, total: undefined });
    }
  }
}

/** The source's batches. Gives the event loop a turn now and then, so that a signal can arrive. */
export async function* scan(
  plan: Plan,
  table: unknown,
  options: RunOptions,
  findings?: Finding[],
): AsyncGenerator<Batch> {
  const { program } = plan;
  const { source } = program;
  const { signal, onProgress, counts } = options;
  checkSignal(signal);
  const isStream = table instanceof StreamingTable && typeof source !== "function";
  let lastTurn = Date.now();
  const batches = isStream
    ? table.scan({ fields: source.fields, hints: plan.hints(), counts, findings, signal, onProgress })
    : rowsInMemory(program, table, options, findings);
  try {
    for await (const batch of batches) {
      if (Date.now() - lastTurn > SLICE_MILLISECONDS) {
        await new Promise((resolve) => setTimeout(resolve, 0));
        lastTurn = Date.now();
      }
      checkSignal(signal);
      yield batch;
    }
  } catch (error) {
    // A reader that meets the signal throws the signal's own reason.
    checkSignal(signal);
    throw error;
  }
}

/** Sends a table through all of a program's steps, or through stand-ins for them, on this thread. */
export async function runSteps(
  plan: Plan,
  table: unknown,
  options: RunOptions,
  steps = allSteps(plan.program),
): Promise<Result> {
  const execution = beginRun(plan.program);
  const { sink, close } = openSink(plan.program, steps, execution);
  try {
    for await (const batch of scan(plan, table, options, execution.findings)) {
      sink.push(batch);
      if (execution.isSatisfied) break;
    }
    return close();
  } finally {
    execution.scratch.reclaim();
    keepShapes();
  }
}

/** One try at the result. It throws if the table turns out to need wider types, and the caller then starts again. */
export async function runOnce(plan: Plan, table: unknown, options: RunOptions): Promise<Result> {
  const shared = await aggregateOnThreads(plan, table, options, false);
  return shared instanceof State ? shared.result() : (shared ?? runSteps(plan, table, options));
}

/** One try at the state of a table's rows. */
export async function aggregateOnce(plan: Plan, table: unknown, options: RunOptions): Promise<State> {
  const shared = await aggregateOnThreads(plan, table, options, true);
  if (shared instanceof State) return shared;
  const state = plan.createState();
  try {
    for await (const batch of scan(plan, table, options, state.execution.findings)) state.input.push(batch);
  } finally {
    state.execution.scratch.reclaim();
  }
  return state;
}

export async function runAsync(
  plan: Plan,
  tables: Readonly<Record<string, AsyncTable>> | undefined,
  options: RunOptions = {},
): Promise<Result> {
  const { source } = plan.program;
  const table = sourceTable(plan.program, tables);
  const run = (current: unknown): Promise<Result> => runOnce(plan, current, options);
  return table instanceof StreamingTable && typeof source !== "function"
    ? withRestarts(table, source.fields, run)
    : run(table);
}
