import { availableParallelism } from "node:os";
import { aggregateOnce, runOnce } from "../api/run-async.js";
import { withPlan } from "../api/sql.js";
import type { FileTable } from "../io/file-table.js";
import type { OutputFlags, QueryFlags } from "./flags.js";
import { openInput } from "./input.js";
import { Output } from "./output.js";
import { withProgress } from "./progress.js";
import { aggregateModules } from "./settings.js";

/** A thread takes about as long to start as this many bytes take to read. */
const BYTES_PER_THREAD = 16e6;
const MOST_USUAL_THREADS = 8;

async function usualThreads(files: FileTable | undefined): Promise<number> {
  const bytes = (await files?.describe())?.files.reduce((sum, file) => sum + (file.bytes ?? 0), 0) ?? 0;
  return Math.max(1, Math.min(Math.floor(bytes / BYTES_PER_THREAD), availableParallelism(), MOST_USUAL_THREADS));
}

export async function query(
  sql: string,
  flags: QueryFlags & OutputFlags & { readonly threads?: number },
): Promise<void> {
  const output = new Output(flags);
  const { parsed, options, files } = await openInput(sql, flags, true);
  const threads = flags.threads ?? (await usualThreads(files));
  const run = <Outcome>(work: (...args: Parameters<typeof runOnce>) => Promise<Outcome>): Promise<Outcome> =>
    withProgress((onProgress) =>
      withPlan(parsed, { ...options, onProgress }, (plan, table) =>
        work(plan, table, { threads, onProgress, aggregateModules: aggregateModules(flags) }),
      ),
    );
  if (flags.saveState === undefined) await output.writeResult(await run(runOnce));
  else await output.writeState(await run(aggregateOnce));
}
