import { tableFromIPC } from "@uwdata/flechette";
import { Aggregation } from "../../runtime/aggregates/aggregation.js";
import { FULL_CODEC } from "../../runtime/codec.js";
import type { Batch } from "../../runtime/columns/column.js";
import { beginRun, connect } from "../../runtime/steps/step.js";
import { arrowBatches } from "../../runtime/tables/arrow.js";
import { openNested } from "../../runtime/tables/arrow-nested.js";
import { rowsByBucket } from "./buckets.js";
import { encodePiece } from "./pieces.js";
import type { Frame, Send, Task } from "./protocol.js";
import type { SplitPlan } from "./split.js";

/** Pieces go out as they are made, so that a flush holds no second copy of the groups. */
const SEND_BYTES = 1 << 20;

/**
 * Aggregates one input partition, and sends a piece for each bucket whenever the groups outgrow `flushBytes`. Each
 * frame is an Arrow stream whose columns are the plan's inputs, named c0, c1 and so on.
 */
export function runPartial(
  plan: SplitPlan,
  { partition, buckets, flushBytes }: Task & { stage: "partial" },
  input: Iterable<Frame>,
  send: Send,
): void {
  const { aggregation: spec, memoryLimit } = plan;
  let aggregation: Aggregation | undefined;
  let firstRank = 0;
  const execution = beginRun(plan);

  function flush(): void {
    if (!aggregation) return;
    const partial = aggregation.partial();
    // The keys of a DISTINCT set begin with those of its group, and so fall in the same bucket.
    const parts = partial.map(({ keys }) => rowsByBucket(keys, spec.main.keys.columns.length, buckets));
    let frames: Frame[] = [];
    let waitingBytes = 0;
    for (const bucket of parts[0].keys()) {
      const rows = parts.map((part) => new Int32Array(part.get(bucket) ?? []));
      const origin = plan.finalSteps && { partition, firstRank, rows: rows[0] };
      const bytes = encodePiece(spec, { partial, origin }, rows);
      frames.push({ tag: bucket, bytes });
      waitingBytes += bytes.length;
      if (waitingBytes < SEND_BYTES) continue;
      send(frames);
      [frames, waitingBytes] = [[], 0];
    }
    send(frames);
    firstRank += partial[0].keys.length;
    aggregation = undefined;
  }

  function push(batch: Batch): void {
    aggregation ??= new Aggregation(spec, execution);
    aggregation.update(batch);
    if (aggregation.bytes > Math.min(flushBytes, memoryLimit / 4)) flush();
  }

  const sink = connect(plan.partialSteps, { push, finish: flush }, execution);
  const fields = plan.inputs.map((field, at) => ({ ...field, name: `c${at}` }));
  for (const { bytes } of input)
    for (const batch of arrowBatches(tableFromIPC(bytes), fields, FULL_CODEC, openNested)) sink.push(batch);
  sink.finish();
}
