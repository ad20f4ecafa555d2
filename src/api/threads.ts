// The way from the browser-safe entry to Node's worker threads.

import type { PartialPipeline } from "../runtime/execution/program.js";
import type { Run } from "../runtime/execution/run.js";
import type { Source } from "../runtime/sources/source.js";
import type { ScanWatch } from "../runtime/tables/request.js";
import type { Plan } from "./plan.js";
import type { RunOptions } from "./run-options.js";

/** A pipeline of a run that several threads may share. */
export interface SharedWork {
  readonly plan: Plan<object>;
  readonly run: Run;
  readonly pipeline: PartialPipeline;
  readonly source: Source;
  readonly watch: ScanWatch;
  readonly threads: number;
  readonly options: RunOptions;
}

/** What the package's private import `#threads` exports. */
interface Threads {
  /** Fills the pipeline's breaker. False if one thread must do that, and the source can then still be read. */
  shareAggregation(work: SharedWork): Promise<boolean>;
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

export function loadThreads(): Promise<Threads | undefined> {
  loaded ??= load();
  return loaded;
}
