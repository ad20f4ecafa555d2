// The build side's rows, in the order of their slots. A row's **place** is where it is in that order, and the places of
// one slot are its **bucket**.
import type { Found } from "./key-index.js";

export interface Buckets {
  /** Where each slot's bucket starts, and then where the last ends. Undefined if no key repeats: slot is then place. */
  readonly starts: Int32Array | undefined;
  /** The place of each row. Rows that can match nothing come after all buckets. */
  readonly places: Int32Array;
  /** The row at each place. A place that is unused has row 0. There is always one. */
  readonly rows: Int32Array;
}

/** A counting sort, so a bucket keeps its rows' order. */
export function bucketsOf({ rows: found, slots }: Found, slotCount: number, length: number): Buckets {
  const starts = new Int32Array(slotCount + 2);
  let repeats = 0;
  for (let at = 0; at < slots.length; at++) repeats |= starts[slots[at] + 2]++;

  const places = new Int32Array(length).fill(-1);
  if (repeats) for (let slot = 0; slot < slotCount; slot++) starts[slot + 2] += starts[slot + 1];
  for (let at = 0; at < slots.length; at++)
    places[found ? found[at] : at] = repeats ? starts[slots[at] + 1]++ : slots[at];

  let next = repeats ? slots.length : slotCount;
  const rows = new Int32Array(Math.max(next + length - slots.length, 1));
  for (let row = 0; row < length; row++) {
    if (places[row] < 0) places[row] = next++;
    rows[places[row]] = row;
  }
  return { starts: repeats ? starts : undefined, places, rows };
}
