// A run's rows as one result.
import type { Batch } from "../columns/column.js";
import { ownedBatch } from "../columns/copy.js";
import { BatchStore } from "../memory/store.js";
import { Result } from "../results/result.js";
import type { MemorySource } from "../sources/memory-source.js";
import { closeIterators } from "../sources/open.js";
import { type Sources, withRetries } from "../sources/source.js";
import type { DriveOptions } from "./drivers.js";
import { drive, driveAsync } from "./drivers.js";
import type { Pipeline, Program, Scan } from "./program.js";
import { scansOf } from "./program.js";
import { Run } from "./run.js";

/** A run that has not begun, and the rows that it will give. */
export interface Output {
  readonly program: Program;
  readonly run: Run;
  readonly batches: AsyncGenerator<Batch>;
  /** The scans that have not ended. */
  readonly pendingScans: ReadonlySet<Scan>;
  readonly signal: AbortSignal | undefined;
}

export function openOutput(program: Program, sources: Sources, options: DriveOptions): Output {
  const run = new Run(program);
  const pendingScans = new Set(scansOf(program.pipelines));
  const onEnd = (pipeline: Pipeline): void => {
    for (const scan of scansOf([pipeline])) pendingScans.delete(scan);
  };
  const batches = driveAsync(run, program.pipelines, sources, { ...options, onEnd });
  return { program, run, batches, pendingScans, signal: options.signal };
}

/** `pipelines` are those that the run has still to do. */
export function collectResult(
  program: Program,
  sources: Sources<MemorySource>,
  run = new Run(program),
  pipelines = program.pipelines,
): Result {
  const store = new BatchStore(run.memory);
  try {
    for (const batch of drive(run, pipelines, sources)) store.add(ownedBatch(batch));
  } finally {
    for (const source of sources.all()) source.abandon();
  }
  return new Result(program, store.batches, run.warnings());
}

export async function collectAsync({ program, run, batches }: Output): Promise<Result> {
  const store = new BatchStore(run.memory);
  for await (const batch of batches) store.add(ownedBatch(batch));
  return new Result(program, store.batches, run.warnings());
}

/** `open` is called again for each new start. */
export async function collectWithRetries(sources: Sources, open: () => Output | Promise<Output>): Promise<Result> {
  try {
    return await withRetries(sources, async () => collectAsync(await open()));
  } finally {
    await closeIterators(sources);
  }
}
