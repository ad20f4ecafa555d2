import type { Batch } from "../../runtime/columns/column.js";

/**
 * Turns one table into the bytes of a format. It gives nothing before the first row or `finish`, and keeps no view of a
 * batch. A chunk is good until the next is asked for.
 */
export interface Encoder {
  encode(batch: Batch): Iterable<Uint8Array>;
  finish(): Iterable<Uint8Array>;
}
