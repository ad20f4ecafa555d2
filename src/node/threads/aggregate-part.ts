import type { TablePart } from "../../io/split.js";
import type { Aggregation } from "../../runtime/aggregates/aggregation.js";
import type { Batch } from "../../runtime/columns/column.js";
import { fillAsync } from "../../runtime/execution/drivers.js";
import type { PartialPipeline, Scan } from "../../runtime/execution/program.js";
import type { Run } from "../../runtime/execution/run.js";
import type { SourcePart } from "../../runtime/sources/source.js";
import { Sources } from "../../runtime/sources/source.js";
import type { Progress, ScanWatch } from "../../runtime/tables/request.js";
import type { PackedBatch } from "../exchange.js";
import { packBatch, unpackBatch } from "../exchange.js";
import { scanPart } from "../scan-part.js";
import type { SharedCounters } from "./counters.js";

/** A `SourcePart` as it is sent. */
export type SentPart = { readonly batches: readonly PackedBatch[] } | { readonly files: TablePart };

export const sentPart = (part: SourcePart): SentPart =>
  part.kind === "files"
    ? { files: part.files as TablePart }
    : { batches: part.batches.map((batch) => packBatch(batch)) };

async function* batchesOfPart(
  part: SentPart,
  { fields, hints }: Scan,
  watch: ScanWatch,
  run: Run,
): AsyncGenerator<Batch> {
  if ("files" in part) return yield* scanPart(part.files, { ...watch, fields, hints: hints?.(run) });
  let done = 0;
  for (const batch of part.batches) {
    yield unpackBatch(batch);
    done += batch.length;
    watch.onProgress?.({ done, total: undefined });
  }
}

/** What each thread does, the calling one included. The groups are worthless if the counters were stopped. */
export async function aggregatePart(
  run: Run,
  pipeline: PartialPipeline,
  { part, index, counters }: { readonly part: SentPart; readonly index: number; readonly counters: SharedCounters },
  { signal, onProgress }: ScanWatch = {},
): Promise<Aggregation> {
  const report = (progress: Progress): void => {
    counters.setProgress(index, progress.done);
    onProgress?.(progress);
  };
  async function* scan(own: Scan, watch: ScanWatch): AsyncGenerator<Batch> {
    for await (const { length, columns } of batchesOfPart(part, own, watch, run)) {
      if (counters.isStopped) return;
      yield { length, columns, lent: "untilNext" };
      // The threads have one budget between them.
      counters.setMemory(index, run.memory.bytes);
      run.memory.require(counters.memory);
    }
  }
  const source = { scan, fields: () => [], canRestart: () => false, isRepeatable: () => false, abandon() {} };
  // The tables are kept, in case one thread must start again alone.
  await fillAsync(run, [{ ...pipeline, frees: [] }], Sources.of(pipeline.source.table, source), {
    signal,
    onProgress: report,
  });
  return run.breakerOf(pipeline) as Aggregation;
}
