// The way from the browser-safe entry to Node's worker threads.
import type { Result } from "../runtime/results/result.js";
import type { State } from "../runtime/state/state.js";
import { invalidOption } from "./options.js";
import type { Plan } from "./plan.js";
import type { RunOptions } from "./run-async.js";

const MAX_THREADS = 256;

/** What the package's private import `#threads` exports. */
interface Threads {
  aggregateInParts(
    plan: Plan,
    table: unknown,
    count: number,
    options: RunOptions,
    wantsState: boolean,
  ): Promise<State | Result | undefined>;
}

let loaded: Promise<Threads | undefined> | undefined;
let load = loadByName;

/** For a bundle that holds the threads' code itself. */
export function loadThreadsWith(loader: () => Promise<Threads>): void {
  load = loader;
}

/** Undefined in a browser, and in a bundle, which lacks the workers' file. */
async function loadByName(): Promise<Threads | undefined> {
  if (!("process" in globalThis)) return undefined;
  // Bundlers do not follow a variable, and so leave Node's modules out.
  const specifier = "#threads";
  return importByName(specifier).catch((error: { readonly message?: string }) => {
    if (error.message?.includes(specifier)) return undefined;
    throw error;
  });
}

const importByName = (name: string): Promise<Threads> => import(/* webpackIgnore: true */ /* @vite-ignore */ name);

/**
 * Aggregates on several threads. Gives the state, or perhaps the result unless `wantsState`. Undefined if the work
 * cannot be shared, and the table can then still be read.
 */
export async function aggregateOnThreads(
  plan: Plan,
  table: unknown,
  options: RunOptions,
  wantsState: boolean,
): Promise<State | Result | undefined> {
  const { threads = 1 } = options;
  if (!Number.isInteger(threads) || threads < 1 || threads > MAX_THREADS)
    throw invalidOption("threads", `a whole number from 1 to ${MAX_THREADS}`);
  if (threads === 1 || !plan.program.partial) return undefined;
  loaded ??= load();
  return (await loaded)?.aggregateInParts(plan, table, threads, options, wantsState);
}
