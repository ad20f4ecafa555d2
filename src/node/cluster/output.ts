import { concatenate as joinBytes } from "../../io/bytes/source.js";
import { writeArrow } from "../../io/write/arrow.js";
import type { Batch } from "../../runtime/columns/column.js";
import { sliceBatch } from "../../runtime/columns/column.js";
import { concatenate } from "../../runtime/columns/concatenate.js";
import type { Field } from "../../runtime/types.js";
import { inZone, UTC } from "../../runtime/types.js";
import type { Send } from "./protocol.js";

/** Few enough for rows that hold long lists, and enough to hide the cost of a frame. */
const FRAME_ROWS = 4096;

/** Sends rows as frames, joining small batches and cutting large ones. */
export function sendBatches(batches: Iterable<Batch>, encode: (batch: Batch) => Uint8Array, send: Send): void {
  let waiting: Batch[] = [];
  function flush(): void {
    const batch = concatenate(waiting);
    for (let start = 0; start < batch.length; start += FRAME_ROWS)
      send([{ tag: 0, bytes: encode(sliceBatch(batch, start, Math.min(start + FRAME_ROWS, batch.length))) }]);
    waiting = [];
  }

  let rows = 0;
  for (const batch of batches) {
    waiting.push(batch);
    rows += batch.length;
    if (rows < FRAME_ROWS) continue;
    flush();
    rows = 0;
  }
  if (rows > 0) flush();
}

/** Each frame is an Arrow stream of the query's result, with the columns named c0, c1 and so on. */
export function sendResult(outputs: readonly Field[], batches: Iterable<Batch>, send: Send): void {
  const fields = outputs.map(({ type }, at) => ({ name: `c${at}`, type: inZone(type, UTC), nullable: true }));
  sendBatches(batches, (batch) => joinBytes([...writeArrow(fields, [batch], "stream")]), send);
}
