import { sequence } from "../columns/typed-arrays.js";
import type { Ranges } from "./context.js";

/** The frames to compute, and how to find each row's among them. */
export interface ListedFrames extends Ranges {
  /** Absent if each row has the frame of its own number. */
  readonly frameOfRow: Int32Array | undefined;
}

/**
 * Lists the rows' frames so that both edges move forward, and lists neighbours with the same frame once. A frame that
 * steps back waits for another pass over the rows. Only a range on the calendar does so: up to four days at a month's
 * end fall on one day, and the clocks may change. So there are few passes.
 */
export function forwardFrames(frames: Ranges): ListedFrames {
  const { length } = frames.starts;
  const starts = new Int32Array(length);
  const ends = new Int32Array(length);
  const frameOfRow = new Int32Array(length);
  const waiting = sequence(length);
  let count = 0;
  let passes = 0;
  for (let left = length; left > 0; passes++) {
    const rows = waiting.subarray(0, left);
    let start = -1;
    let end = -1;
    left = 0;
    for (let at = 0; at < rows.length; at++) {
      const row = rows[at];
      if (frames.starts[row] < start || frames.ends[row] < end) waiting[left++] = row;
      else {
        if (frames.starts[row] > start || frames.ends[row] > end) {
          start = frames.starts[row];
          end = frames.ends[row];
          starts[count] = start;
          ends[count] = end;
          count++;
        }
        frameOfRow[row] = count - 1;
      }
    }
  }
  return {
    starts: starts.subarray(0, count),
    ends,
    frameOfRow: count < length || passes > 1 ? frameOfRow : undefined,
  };
}
