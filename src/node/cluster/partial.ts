import { tableFromIPC } from "@uwdata/flechette";
import type { Aggregation } from "../../runtime/aggregates/aggregation.js";
import type { Batch } from "../../runtime/columns/column.js";
import { Run } from "../../runtime/execution/run.js";
import { arrowBatches } from "../../runtime/tables/arrow-batches.js";
import { bucketsOf, pack, selectGroups } from "../exchange.js";
import { encodePiece } from "./pieces.js";
import type { PipeFrame, Send, Task } from "./protocol.js";
import type { SplitPlan } from "./split.js";
import { runStage } from "./split.js";

/** Pieces go out as they are made, so that a flush holds no second copy of the groups. */
const SEND_BYTES = 1 << 20;

/** The rows of each bucket that has any, in order. */
function rowsByBucket(buckets: Int32Array): Map<number, number[]> {
  const rows = new Map<number, number[]>();
  for (const [row, bucket] of buckets.entries()) {
    if (!rows.has(bucket)) rows.set(bucket, []);
    rows.get(bucket)?.push(row);
  }
  return rows;
}

/**
 * Aggregates one input partition, and sends a piece for each bucket whenever the groups outgrow `flushBytes`. Each
 * frame is an Arrow stream whose columns are the plan's inputs, named c0, c1 and so on.
 */
export function runPartial(
  { program, partial: pipeline, final }: SplitPlan,
  { partition, buckets, flushBytes }: Task & { stage: "partial" },
  input: Iterable<PipeFrame>,
  send: Send,
): void {
  const { spec } = pipeline.breaker;
  const run = new Run(program);
  let aggregation: Aggregation | undefined;
  let firstRank = 0;

  function flush(): void {
    if (!aggregation) return;
    const partial = aggregation.partial();
    const parts = bucketsOf(spec, partial, buckets).map(rowsByBucket);
    let frames: PipeFrame[] = [];
    let waitingBytes = 0;
    for (const bucket of parts[0].keys()) {
      const rows = parts.map((part) => new Int32Array(part.get(bucket) ?? []));
      const origin = final && { partition, firstRank, rows: rows[0] };
      const bytes = encodePiece({ packed: pack(spec, selectGroups(spec, partial, rows)), origin });
      frames.push({ tag: bucket, bytes });
      waitingBytes += bytes.length;
      if (waitingBytes < SEND_BYTES) continue;
      send(frames);
      frames = [];
      waitingBytes = 0;
    }
    send(frames);
    firstRank += partial[0].keys.length;
    aggregation.close();
    aggregation = undefined;
  }

  function* batches(): Generator<Batch> {
    const fields = pipeline.source.fields.map((field, at) => ({ ...field, name: `c${at}` }));
    for (const { bytes } of input) yield* arrowBatches(tableFromIPC(bytes), fields);
  }

  for (const batch of runStage(run, [{ ...pipeline, breaker: undefined }], batches())) {
    aggregation ??= pipeline.breaker.open(run);
    aggregation.push(batch);
    if (run.memory.bytes > Math.min(flushBytes, program.memoryLimit / 4)) flush();
  }
  flush();
}
