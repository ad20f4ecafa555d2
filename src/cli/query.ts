import { availableParallelism } from "node:os";
import type { Plan } from "../api/plan.js";
import { aggregateOnce, type RunOptions, runOnce } from "../api/run-async.js";
import { withPlan } from "../api/sql.js";
import { FileTable } from "../io/file-table.js";
import type { OutputFlags, QueryFlags } from "./flags.js";
import { type Input, openInput } from "./input.js";
import { type Manner, Output } from "./output.js";
import { withProgress } from "./progress.js";
import { aggregateModules } from "./settings.js";

/** A thread pays for its start, and for warming up its own code, once its share of the files is this large. */
const [TEXT_BYTES_PER_THREAD, BINARY_BYTES_PER_THREAD] = [128e6, 320e6];
const MOST_USUAL_THREADS = 8;

async function usualThreads({ program: { source } }: Plan, table: unknown): Promise<number> {
  if (!(table instanceof FileTable) || typeof source === "function") return 1;
  const threads = (await table.workloads(source.fields.length)).reduce(
    (sum, { bytes, isText }) => sum + bytes / (isText ? TEXT_BYTES_PER_THREAD : BINARY_BYTES_PER_THREAD),
    0,
  );
  return Math.max(1, Math.min(Math.floor(threads), availableParallelism(), MOST_USUAL_THREADS));
}

export type RunFlags = QueryFlags & OutputFlags & { readonly threads?: number };

/** Gives `work` the query's plan and table, under a progress bar. `work` starts again if the table's types widen. */
export const withInput = <Outcome>(
  { parsed, options }: Pick<Input, "parsed" | "options">,
  work: (plan: Plan, table: unknown, onProgress: RunOptions["onProgress"]) => Promise<Outcome>,
): Promise<Outcome> =>
  withProgress((onProgress) =>
    withPlan(parsed, { ...options, onProgress }, (plan, table) => work(plan, table, onProgress)),
  );

export const runOptions = async (
  flags: RunFlags,
  plan: Plan,
  table: unknown,
  onProgress: RunOptions["onProgress"],
): Promise<RunOptions> => ({
  threads: flags.threads ?? (await usualThreads(plan, table)),
  onProgress,
  aggregateModules: aggregateModules(flags),
});

export async function query(sql: string | undefined, flags: RunFlags, manner?: Manner): Promise<void> {
  const output = new Output(flags, manner);
  const input = await openInput(sql, flags, true);
  const run = <Outcome>(work: (...args: Parameters<typeof runOnce>) => Promise<Outcome>): Promise<Outcome> =>
    withInput(input, async (plan, table, onProgress) =>
      work(plan, table, await runOptions(flags, plan, table, onProgress)),
    );
  if (flags.saveState === undefined) await output.writeResult(await run(runOnce));
  else await output.writeState(await run(aggregateOnce));
}
