// The two ways to run pipelines. Each gives the rows that leave the last, as they come, and closes the run at its end.

import { checkSignal } from "../cancel.js";
import type { Batch } from "../columns/column.js";
import type { MemorySource } from "../sources/memory-source.js";
import type { Source, Sources } from "../sources/source.js";
import type { ScanWatch } from "../tables/request.js";
import { type Flow, flowsOf } from "./flow.js";
import type { Generated, Nested, PartialPipeline, Pipeline } from "./program.js";
import { isPartial } from "./program.js";
import { progressByScan } from "./progress.js";
import type { Run } from "./run.js";

/** A nested source has none: its pipelines have already sent theirs. */
const ownRows = (source: Generated | Nested, run: Run): Iterable<Batch> =>
  source.kind === "generated" ? source.batches(run) : [];

export function* drive(run: Run, pipelines: readonly Pipeline[], sources: Sources<MemorySource>): Generator<Batch> {
  try {
    for (const flow of flowsOf(run, pipelines)) {
      const { source } = flow.pipeline;
      for (const batch of source.kind === "scan" ? sources.get(source.table).scan(source) : ownRows(source, run)) {
        for (const output of flow.push(batch)) if (output.length > 0) yield output;
        if (!flow.wantsRows()) break;
      }
      for (const output of flow.finish()) if (output.length > 0) yield output;
    }
  } finally {
    run.close();
  }
}

export interface DriveOptions extends Omit<ScanWatch, "findings"> {
  /** Offers a pipeline to other threads. True if they have filled its breaker. */
  readonly share?:
    | ((run: Run, pipeline: PartialPipeline, source: Source, watch: ScanWatch) => Promise<boolean>)
    | undefined;
  /** Hears of each pipeline that has ended. */
  readonly onEnd?: ((pipeline: Pipeline) => void) | undefined;
}

/** How long a run may keep the event loop waiting. */
const SLICE_MILLISECONDS = 50;

/** As `drive`, for any sources. It gives the event loop a turn now and then, so that a signal can arrive. */
export async function* driveAsync(
  run: Run,
  pipelines: readonly Pipeline[],
  sources: Sources,
  { share, onEnd, signal, onProgress, counts }: DriveOptions = {},
): AsyncGenerator<Batch> {
  let lastTurn = Date.now();

  async function* withTurns(outputs: Iterable<Batch>): AsyncGenerator<Batch> {
    for (const output of outputs) {
      if (Date.now() - lastTurn > SLICE_MILLISECONDS) {
        await new Promise((resolve) => setTimeout(resolve, 0));
        lastTurn = Date.now();
      }
      checkSignal(signal);
      if (output.length > 0) yield output;
    }
  }

  async function* runHere(flow: Flow, watch: ScanWatch): AsyncGenerator<Batch> {
    const { source } = flow.pipeline;
    const input = source.kind === "scan" ? sources.get(source.table).scan(source, watch, run) : ownRows(source, run);
    for await (const batch of input) {
      yield* withTurns(flow.push(batch));
      if (!flow.wantsRows()) break;
      checkSignal(signal);
    }
  }

  try {
    const listenerFor = await progressByScan(pipelines, sources, onProgress);
    for (const flow of flowsOf(run, pipelines)) {
      const { pipeline } = flow;
      checkSignal(signal);
      const listener = pipeline.source.kind === "scan" ? listenerFor(pipeline.source) : undefined;
      const watch = { findings: run.findings, signal, onProgress: listener, counts };
      const isShared = isPartial(pipeline) && (await share?.(run, pipeline, sources.get(pipeline.source.table), watch));
      if (!isShared) yield* runHere(flow, watch);
      yield* withTurns(flow.finish());
      onEnd?.(pipeline);
    }
  } catch (error) {
    // A reader that meets the signal throws the signal's own reason.
    checkSignal(signal);
    throw error;
  } finally {
    run.close();
  }
}

/** Runs pipelines that all end in a breaker, and so give no rows. */
export function fill(...args: Parameters<typeof drive>): void {
  drive(...args).next();
}

export async function fillAsync(...args: Parameters<typeof driveAsync>): Promise<void> {
  await driveAsync(...args).next();
}
