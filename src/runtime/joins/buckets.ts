// The build side's rows, in the order of their slots. A row's **place** is where it is in that order, and the places of
// one slot are its **bucket**.

import type { Found, KeyIndex } from "./key-index.js";

export interface Buckets {
  /** Where each slot's bucket starts, and then where the last ends. Undefined if no key repeats: slot is then place. */
  readonly starts: Int32Array | undefined;
  /** The place of each row. Rows that can match nothing come after all buckets. */
  readonly places: Int32Array;
  /** The row at each place. A place that is unused has row 0. There is always one. */
  readonly rows: Int32Array;
}

/** A counting sort, so a bucket keeps its rows' order. Turns each slot into a place, and gives the buckets' starts. */
function sortIntoBuckets(slots: Int32Array, slotCount: number): Int32Array {
  const starts = new Int32Array(slotCount + 2);
  for (let at = 0; at < slots.length; at++) starts[slots[at] + 2]++;
  for (let slot = 0; slot < slotCount; slot++) starts[slot + 2] += starts[slot + 1];
  for (let at = 0; at < slots.length; at++) slots[at] = starts[slots[at] + 1]++;
  return starts;
}

/** The rows that were not found get the places from `first` on. */
function withUnfound(found: Int32Array, foundPlaces: Int32Array, first: number, length: number): Int32Array {
  const places = new Int32Array(length);
  for (let row = 0, at = 0; row < length; row++) places[row] = found[at] === row ? foundPlaces[at++] : first + row - at;
  return places;
}

function inverse(places: Int32Array, length: number): Int32Array {
  const rows = new Int32Array(length).fill(0);
  for (let row = 0; row < places.length; row++) rows[places[row]] = row;
  return rows;
}

/** `found` is the index's look-up of the build side's own `length` rows. */
export function bucketsOf(found: Found, { slotCount, keyCount }: KeyIndex, length: number): Buckets {
  const foundPlaces = found.slots.slice();
  const starts = keyCount < foundPlaces.length ? sortIntoBuckets(foundPlaces, slotCount) : undefined;
  const end = starts ? foundPlaces.length : slotCount;
  const places = found.rows ? withUnfound(found.rows, foundPlaces, end, length) : foundPlaces;
  return { starts, places, rows: inverse(places, Math.max(end + length - foundPlaces.length, 1)) };
}
