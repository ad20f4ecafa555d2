import { availableParallelism } from "node:os";
import { OpenQuery } from "../api/open-query.js";
import type { Plan } from "../api/plan.js";
import type { RunOptions } from "../api/run-options.js";
import { driveOptions } from "../api/run-options.js";
import { FileTable } from "../io/file-table.js";
import type { Output } from "../runtime/execution/collect.js";
import { fillAsync } from "../runtime/execution/drivers.js";
import { allPipelines, isPartial } from "../runtime/execution/program.js";
import { settledOutput } from "../runtime/execution/stream.js";
import { FileSource } from "../runtime/sources/file-source.js";
import type { Sources } from "../runtime/sources/source.js";
import type { State } from "../runtime/state/state.js";
import type { OutputFlags, QueryFlags } from "./flags.js";
import type { Input } from "./input.js";
import { openInput } from "./input.js";
import type { Manner } from "./output.js";
import { Destination } from "./output.js";
import { withProgress } from "./progress.js";
import { aggregateModules } from "./settings.js";

/** A thread pays for its start, and for warming up its own code, once its share of the files is this large. */
const [TEXT_BYTES_PER_THREAD, BINARY_BYTES_PER_THREAD] = [128e6, 320e6];
const MOST_USUAL_THREADS = 8;

async function usualThreads({ program }: Plan, sources: Sources): Promise<number> {
  let threads = 0;
  for (const { source: scan } of allPipelines(program.pipelines).filter(isPartial)) {
    const source = sources.get(scan.table);
    if (!(source instanceof FileSource && source.table instanceof FileTable)) continue;
    for (const { bytes, isText } of await source.table.workloads(scan.fields.length))
      threads += bytes / (isText ? TEXT_BYTES_PER_THREAD : BINARY_BYTES_PER_THREAD);
  }
  return Math.max(1, Math.min(Math.floor(threads), availableParallelism(), MOST_USUAL_THREADS));
}

export type RunFlags = QueryFlags & OutputFlags & { readonly threads?: number };

/** A query with its tables, and the command's way of running it. */
export class CommandQuery extends OpenQuery {
  constructor(
    { parsed, options }: Pick<Input, "parsed" | "options">,
    private readonly flags: RunFlags,
    private readonly onProgress: RunOptions["onProgress"],
  ) {
    super(parsed, { ...options, onProgress });
  }

  async start(plan: Plan): Promise<Output> {
    return this.output(plan, await this.#runOptions(plan));
  }

  /** The state of all the rows of the query's first table. */
  state(): Promise<State> {
    return this.attempt(async (general) => {
      const plan = general.feeding(general.compilation.tables[0]?.name);
      const state = plan.unboundState();
      const options = driveOptions(plan, { ...(await this.#runOptions(plan)), keepsGroups: true });
      await fillAsync(state.run, [...state.binding, state.pipeline], this.sources, options);
      return state;
    });
  }

  async #runOptions(plan: Plan): Promise<RunOptions> {
    const { flags, onProgress } = this;
    const threads = flags.threads ?? (await usualThreads(plan, this.sources));
    return { threads, onProgress, aggregateModules: aggregateModules(flags) };
  }
}

export async function query(sql: string | undefined, flags: RunFlags, manner?: Manner): Promise<void> {
  const destination = new Destination(flags, manner);
  const input = await openInput(sql, flags, true);
  await withProgress(async (bar) => {
    const query = new CommandQuery(input, flags, bar?.draw);
    const write = (output: Output): Promise<void> => destination.writeOutput(output, bar);
    if (flags.saveState !== undefined) {
      const state = await query.state();
      bar?.end();
      await destination.writeState(state);
    } else if (await destination.canStartAgain()) await query.attempt(async (plan) => write(await query.start(plan)));
    else await write(await settledOutput(query.sources, async () => query.start(await query.plan())));
  });
}
