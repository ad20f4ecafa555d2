// The package's private import `#threads`: one aggregation, shared among the calling thread and workers.

import { checkSignal } from "../../api/cancel.js";
import type { Plan } from "../../api/plan.js";
import type { RunOptions } from "../../api/run-async.js";
import type { Lesson } from "../../io/failures.js";
import { FileTable } from "../../io/file-table.js";
import { SinterError } from "../../runtime/errors.js";
import type { State } from "../../runtime/state/state.js";
import { aggregatePart } from "./aggregate-part.js";
import { Board } from "./board.js";
import { divide, type Part, sizeOf } from "./parts.js";
import { runOnWorker } from "./pool.js";
import { type Recipe, recipeOf } from "./recipe.js";
import { restored } from "./sharing.js";
import { receivedError } from "./task.js";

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

/** Parts are awaited and merged in order. So the bits repeat, and the failure is that of the earliest part that has one. */
async function aggregateParts(plan: Plan, recipe: Recipe, parts: readonly Part[], options: RunOptions): Promise<State> {
  const { signal, onProgress } = options;
  const board = Board.forParts(parts.length);
  const total = parts.reduce((sum, part) => sum + sizeOf(part), 0);
  const poll = (): void => {
    checkSignal(signal);
    onProgress?.({ done: board.progress, total });
  };
  const replies = parts
    .slice(1)
    .map((part, at) => runOnWorker(at, { recipe, part, index: at + 1, board: board.buffer }));
  for (const reply of replies) reply.catch(() => undefined);
  try {
    const state = await aggregatePart(plan, parts[0], 0, board, { signal, onProgress: poll });
    // Taken off the list, so that each is freed once it is merged.
    for (let next = replies.shift(); next; next = replies.shift()) {
      const reply = await polling(next, poll);
      if ("error" in reply) throw receivedError(reply.error);
      state.mergePartial(reply.partial.map(({ keys, buffers }) => ({ keys: restored(keys), buffers })));
      poll();
    }
    return state;
  } finally {
    board.stop();
  }
}

/** Undefined if one thread must do the work. */
export async function aggregateInParts(
  plan: Plan,
  table: unknown,
  count: number,
  options: RunOptions,
): Promise<State | undefined> {
  checkSignal(options.signal);
  const recipe = await recipeOf(plan, options.aggregateModules);
  const parts = recipe && (await divide(plan.program, table, count));
  if (!parts) return undefined;
  try {
    return await aggregateParts(plan, recipe, parts, options);
  } catch (error) {
    if (!(error instanceof SinterError)) throw error;
    // Every thread may hold every group, so one thread alone may still fit.
    if (error.code === "MEMORY_LIMIT_EXCEEDED") return undefined;
    const { lesson } = error as { readonly lesson?: Lesson };
    if (lesson && table instanceof FileTable) Object.defineProperty(error, "widened", { value: table.revised(lesson) });
    throw error;
  }
}
