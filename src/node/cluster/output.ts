import { concatenate as joinBytes } from "../../io/bytes/source.js";
import { writeArrow } from "../../io/write/arrow.js";
import { type Batch, sliceBatch } from "../../runtime/columns/column.js";
import { concatenate } from "../../runtime/columns/gather.js";
import type { Sink } from "../../runtime/steps/step.js";
import type { Field } from "../../runtime/types.js";
import { inZone, UTC } from "../../runtime/types.js";
import type { Send } from "./protocol.js";

/** Few enough for rows that hold long lists, and enough to hide the cost of a frame. */
const FRAME_ROWS = 4096;

/** Sends its rows as frames, joining small batches and cutting large ones. */
export function frameSink(encode: (batch: Batch) => Uint8Array, send: Send): Sink {
  let waiting: Batch[] = [];
  let rows = 0;
  function finish(): void {
    if (rows === 0) return;
    const batch = concatenate(waiting);
    for (let start = 0; start < rows; start += FRAME_ROWS)
      send([{ tag: 0, bytes: encode(sliceBatch(batch, start, Math.min(start + FRAME_ROWS, rows))) }]);
    waiting = [];
    rows = 0;
  }
  return {
    push(batch) {
      if (batch.length > 0) waiting.push(batch);
      rows += batch.length;
      if (rows >= FRAME_ROWS) finish();
    },
    finish,
  };
}

/** Each frame is an Arrow stream of the query's result, with the columns named c0, c1 and so on. */
export function resultSink(outputs: readonly Field[], send: Send): Sink {
  const fields = outputs.map(({ type }, at) => ({ name: `c${at}`, type: inZone(type, UTC), nullable: true }));
  return frameSink((batch) => joinBytes([...writeArrow(fields, [batch], "stream")]), send);
}
