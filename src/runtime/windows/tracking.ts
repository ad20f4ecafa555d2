// Aggregates whose states grow, over moving frames. To merge such states would cost as much as the frame is wide, so
// the aggregate declares a tracker instead: a structure that is told of each row that enters or leaves the frame.
import { type Batch, makeColumn, sliceBatch } from "../columns/column.js";
import { gather } from "../columns/gather.js";
import { sequence } from "../columns/typed-arrays.js";
import { type Projection, project } from "../steps/project.js";
import { INT, type Value } from "../types.js";
import type { Ranges } from "./context.js";

export interface Tracker {
  /** Takes a row in (1) or out (-1). Rows enter in order from the first, and leave in that order. */
  move(row: number, change: number): void;
  /** The aggregate of the `count` rows that are in. */
  result(count: number): Value;
}

/** Builds a tracker for these rows of an aggregate's inputs, all of which have passed its guard. */
export type TrackerMaker = (inputs: Batch, ...constants: never[]) => Tracker;

/** An aggregate of a stage, whose result comes from a tracker. */
export interface TrackedAggregate {
  /** The slot from which the stage reads the result. */
  readonly slot: number;
  readonly run: TrackerMaker;
  readonly constants: readonly Value[];
  /** Reads `width` columns and then the row's number. Gives that number and the inputs of rows that pass the guard. */
  readonly projection: Projection;
  readonly width: number;
}

/** A tracker is built for four times a frame's rows and this many more. That keeps it small enough for the cache. */
const SPARE_ROWS = 4096;

/** The rows that some frame holds. Only those may be evaluated, since another could fail. */
function framedRows({ starts, ends }: Ranges, length: number): Int32Array {
  const reaches = new Int32Array(length + 1);
  for (let at = 0; at < starts.length; at++) reaches[starts[at]] = Math.max(reaches[starts[at]], ends[at]);
  const rows = sequence(length);
  let count = 0;
  for (let row = 0, reach = 0; row < length; row++) {
    reach = Math.max(reach, reaches[row]);
    if (row < reach) rows[count++] = row;
  }
  return rows.subarray(0, count);
}

/** Gives the function of a frame's result. It is quick for frames that move forward. */
export function trackFrames(
  { run, constants, projection, width }: TrackedAggregate,
  batch: Batch,
  frames: Ranges,
): (start: number, end: number) => Value {
  const rows = framedRows(frames, batch.length);
  const { columns } = rows.length < batch.length ? gather(batch, rows) : batch;
  const { length, columns: outputs } = project(projection, {
    length: rows.length,
    columns: [...columns.slice(0, width), makeColumn(INT, rows)],
  });
  const inputs = { length, columns: outputs.slice(1) };
  const passed = outputs[0].values as Int32Array;
  // From here on rows are numbered among those that passed, so the others cost nothing.
  const before = new Int32Array(batch.length + 1);
  for (let row = 0; row < batch.length; row++) before[row + 1] = before[row] + Number(passed[before[row]] === row);
  // The tracker knows the rows from `first` to `limit`, and holds those from `tail` to `head`.
  let tracker: Tracker;
  let first = 0;
  let limit = -1;
  let tail = 0;
  let head = 0;
  return (startRow, endRow) => {
    const end = before[endRow];
    const start = Math.min(before[startRow], end);
    if (end > limit || end < head || start < tail) {
      first = start;
      tail = start;
      head = start;
      limit = Math.min(start + 4 * (end - start) + SPARE_ROWS, length);
      tracker = run(sliceBatch(inputs, first, limit), ...(constants as never[]));
    }
    while (head < end) tracker.move(head++ - first, 1);
    while (tail < start) tracker.move(tail++ - first, -1);
    return tracker.result(end - start);
  };
}
