import type { DriveOptions } from "../runtime/execution/drivers.js";
import type { Progress } from "../runtime/tables/request.js";
import { invalidOption } from "./options.js";
import type { Plan } from "./plan.js";
import { loadThreads } from "./threads.js";

export interface RunOptions {
  /** Stops the run, which then rejects with the code CANCELLED. */
  readonly signal?: AbortSignal | undefined;
  readonly onProgress?: ((progress: Progress) => void) | undefined;
  /** How many threads, the calling one included, may share a file or columns in shared memory. 1 by default. */
  readonly threads?: number | undefined;
  /** @internal The URLs of modules from which other threads can import the plan's aggregates. */
  readonly aggregateModules?: readonly string[] | undefined;
  /** @internal Whether the groups themselves are wanted, as for a saved state, and not only their results. */
  readonly keepsGroups?: boolean | undefined;
}

const MAX_THREADS = 256;

/** @internal */
export function driveOptions(plan: Plan<object>, options: RunOptions): DriveOptions {
  const { signal, onProgress, threads = 1 } = options;
  if (!Number.isInteger(threads) || threads < 1 || threads > MAX_THREADS)
    throw invalidOption("threads", `a whole number from 1 to ${MAX_THREADS}`);
  if (threads === 1) return { signal, onProgress };
  const share: DriveOptions["share"] = async (run, pipeline, source, watch) =>
    (await loadThreads())?.shareAggregation({ plan, run, pipeline, source, watch, threads, options }) ?? false;
  return { signal, onProgress, share };
}
