// The package's private import `#threads`: one aggregation, shared among the calling thread and workers.

import type { Plan } from "../../api/plan.js";
import type { RunOptions } from "../../api/run-async.js";
import type { Lesson } from "../../io/failures.js";
import { FileTable } from "../../io/file-table.js";
import { checkSignal } from "../../runtime/cancel.js";
import type { Batch } from "../../runtime/columns/column.js";
import { SinterError } from "../../runtime/errors.js";
import { lendScratch } from "../../runtime/groups/scratch.js";
import { finishGroups } from "../../runtime/program.js";
import type { Result } from "../../runtime/results/result.js";
import type { State } from "../../runtime/state/state.js";
import type { Finding } from "../../runtime/warnings.js";
import { aggregatePart } from "./aggregate-part.js";
import { Board } from "./board.js";
import { aggregationOf, bucketsOf, mergeBucket, type SharedGroups } from "./divided-merge.js";
import { divide, type Part, sizeOf } from "./parts.js";
import { runOnWorker } from "./pool.js";
import { type Recipe, recipeOf } from "./recipe.js";
import { restored, sharedPartial } from "./sharing.js";
import { type PartReply, type Reply, receivedError, receivedFinding, type Task } from "./task.js";

const POLL_MILLISECONDS = 50;

/** Calls `poll` now and then while it waits, and fails if that does. */
async function polling<Outcome>(promise: Promise<Outcome>, poll: () => void): Promise<Outcome> {
  let timer: NodeJS.Timeout | undefined;
  try {
    return await new Promise((resolve, reject) => {
      promise.then(resolve, reject);
      timer = setInterval(() => Promise.resolve().then(poll).catch(reject), POLL_MILLISECONDS);
    });
  } finally {
    clearInterval(timer);
  }
}

/** Waits for a worker's reply, and throws its error. */
async function replyOf<Wanted extends Reply>(reply: Promise<Reply>, poll: () => void): Promise<Wanted> {
  const received = await polling(reply, poll);
  if ("error" in received) throw receivedError(received.error);
  return received as Wanted;
}

/** Starts a task on a worker. A reply that is never awaited, after another's failure, must not count as unhandled. */
function start(index: number, task: Task): Promise<Reply> {
  const reply = runOnWorker(index, task);
  reply.catch(() => undefined);
  return reply;
}

async function mergeInBuckets(
  plan: Plan,
  recipe: Recipe,
  parts: readonly SharedGroups[],
  findings: Finding[],
  poll: () => void,
): Promise<Result> {
  const { program } = plan;
  const replies = parts.slice(1).map((_, at) => start(at, { recipe, parts, bucket: at + 1 }));
  const batches = [mergeBucket(plan, parts, 0)];
  for (const reply of replies) batches.push(restored((await replyOf<{ result: Batch }>(reply, poll)).result));
  return finishGroups(program, batches, findings);
}

/**
 * Parts are awaited and merged in order. So results repeat to the bit, and a failure is that of the earliest part that
 * has one.
 */
async function aggregateParts(
  plan: Plan,
  recipe: Recipe,
  parts: readonly Part[],
  options: RunOptions,
  wantsState: boolean,
): Promise<State | Result> {
  const { signal, onProgress } = options;
  const board = Board.forParts(parts.length);
  const total = parts.reduce((sum, part) => sum + sizeOf(part), 0);
  const poll = (): void => {
    checkSignal(signal);
    onProgress?.({ done: board.progress, total });
  };
  const mergers = wantsState ? 1 : parts.length;
  const replies = parts
    .slice(1)
    .map((part, at) => start(at, { recipe, part, index: at + 1, board: board.buffer, mergers }));
  try {
    const state = await aggregatePart(plan, parts[0], 0, board, { signal, onProgress: poll });
    const waiting: SharedGroups[] = [];
    const mergeWaiting = (): void => {
      for (const { partial } of waiting.splice(0))
        state.aggregation.merge(partial.map(({ keys, buffers }) => ({ keys: restored(keys), buffers })));
    };
    // Taken off the list, so that each is freed once it is merged.
    for (let next = replies.shift(), areMany = true; next; next = replies.shift()) {
      const { findings, ...groups } = await replyOf<PartReply>(next, poll);
      state.execution.findings.push(...findings.map(receivedFinding));
      waiting.push(groups);
      areMany &&= groups.buckets !== undefined;
      if (!areMany) mergeWaiting();
      poll();
    }
    if (waiting.length === 0) return state;
    const spec = aggregationOf(plan);
    const partial = state.aggregation.partial();
    const buckets = bucketsOf(spec, partial, mergers);
    if (buckets)
      return await mergeInBuckets(
        plan,
        recipe,
        [{ partial: sharedPartial(spec, partial), buckets }, ...waiting],
        state.execution.findings,
        poll,
      );
    mergeWaiting();
    return state;
  } finally {
    board.stop();
    lendScratch().reclaim();
  }
}

/** Undefined if one thread must do the work. Unless a state is wanted, it may give the result itself. */
export async function aggregateInParts(
  plan: Plan,
  table: unknown,
  count: number,
  options: RunOptions,
  wantsState: boolean,
): Promise<State | Result | undefined> {
  checkSignal(options.signal);
  const recipe = await recipeOf(plan, options.aggregateModules);
  const parts = recipe && (await divide(plan.program, table, count));
  if (!parts) return undefined;
  try {
    return await aggregateParts(plan, recipe, parts, options, wantsState);
  } catch (error) {
    if (!(error instanceof SinterError)) throw error;
    // Every thread may hold every group, so one thread alone may still fit.
    if (error.code === "MEMORY_LIMIT_EXCEEDED") return undefined;
    const { lesson } = error as { readonly lesson?: Lesson };
    if (lesson && table instanceof FileTable) Object.defineProperty(error, "widened", { value: table.revised(lesson) });
    throw error;
  }
}
