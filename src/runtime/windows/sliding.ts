import { Buffers, writeSlot } from "../aggregates/buffers.js";
import { ColumnBuilder } from "../columns/builder.js";
import type { Batch, Column } from "../columns/column.js";
import { gather } from "../columns/gather.js";
import type { Stage } from "../groups/groups.js";
import { BLOCK_ROWS, type ListFunctions, type MergeFunctions } from "../kernels.js";
import type { Ranges } from "./context.js";
import { forwardFrames } from "./forward.js";
import { type TrackedAggregate, trackFrames } from "./tracking.js";

/**
 * A frame that moves forward over sorted rows, as two stacks. `back` aggregates the rows from `middle` to `end`. For
 * each earlier row, `front` aggregates from that row to `middle`. A frame is one merge of the two, so its cost does not
 * depend on its width, and nothing is ever subtracted: a NaN or an outlier is gone once it has left the frame.
 */
class MovingFrame {
  private readonly front: Buffers;
  private readonly back: Buffers;
  private readonly columns: readonly Column[];
  private readonly updater: ListFunctions;
  private readonly merger: MergeFunctions;
  /** A user's imperative state may grow, and one for each row would take quadratic memory. It is built anew instead. */
  private readonly canStack: boolean;
  private readonly sources = new Int32Array(BLOCK_ROWS);
  private readonly targets = new Int32Array(BLOCK_ROWS);
  /** The row that the first buffer of `front` starts at. */
  private first = 0;
  private middle = 0;
  private end = 0;

  constructor(stage: Stage<ListFunctions>, batch: Batch) {
    this.front = new Buffers(stage.layout);
    this.back = new Buffers(stage.layout, 1);
    const { columns, functions } = stage.update(batch.columns);
    this.columns = columns;
    this.updater = functions;
    this.merger = stage.merge([]).functions;
    this.canStack = stage.layout.slots.every(({ type }) => type.kind !== "object");
  }

  /** Merges the rows from `start` to `end` into an empty buffer. */
  aggregate(start: number, end: number, buffers: Buffers, group: number): void {
    if (end <= start) return;
    if (start >= this.end || start < this.first || end < this.end || (start > this.middle && !this.canStack))
      this.restart(start, start);
    else if (start > this.middle) this.stack(start, end);
    this.update(this.end, end, this.back, 0);
    this.end = end;
    this.targets[0] = group;
    if (start < this.middle) {
      this.sources[0] = start - this.first;
      this.merger.merge(buffers, this.targets, this.front, this.sources, 1);
    }
    if (end > this.middle) {
      this.sources[0] = 0;
      this.merger.merge(buffers, this.targets, this.back, this.sources, 1);
    }
  }

  private restart(first: number, middle: number): void {
    this.first = first;
    this.middle = middle;
    this.end = middle;
    this.back.reset(0, 1);
  }

  /** Builds `front` for these rows: a buffer for each, into which the next is merged, from the last backwards. */
  private stack(start: number, end: number): void {
    const { front, sources, targets } = this;
    this.restart(start, end);
    front.grow(end - start);
    front.reset(0, end - start);
    this.update(start, end, front, 1);
    for (let last = end - start - 1; last > 0; last -= BLOCK_ROWS) {
      const count = Math.min(BLOCK_ROWS, last);
      for (let at = 0; at < count; at++) {
        targets[at] = last - at - 1;
        sources[at] = last - at;
      }
      this.merger.merge(front, targets, front, sources, count);
    }
  }

  /** With a stride of 0 all rows go into the first buffer; with 1 each goes into its own. */
  private update(start: number, end: number, buffers: Buffers, stride: number): void {
    const { sources, targets } = this;
    for (let row = start; row < end; row += BLOCK_ROWS) {
      const count = Math.min(BLOCK_ROWS, end - row);
      for (let at = 0; at < count; at++) {
        sources[at] = row + at;
        targets[at] = (row + at - start) * stride;
      }
      this.updater.updateListed(this.columns, sources, targets, count, buffers);
    }
  }
}

/** The stage's results over each row's frame. Neighbours with the same frame share one evaluation. */
export function aggregateFrames(
  stage: Stage<ListFunctions>,
  tracked: readonly TrackedAggregate[],
  batch: Batch,
  frames: Ranges,
): readonly Column[] {
  const { layout } = stage;
  const { starts, ends, frameOfRow } = forwardFrames(frames);
  const { length } = starts;
  const moving = tracked.length < layout.slots.length ? new MovingFrame(stage, batch) : undefined;
  const results = tracked.map((aggregate) => trackFrames(aggregate, batch, frames));
  const { evaluate } = stage.evaluate([]).functions;
  // Objects may be as large as a frame, so only one buffer of them waits to be evaluated.
  const capacity = layout.objectWidth > 0 ? 1 : BLOCK_ROWS;
  const waiting = new Buffers(layout, capacity);
  const outputs = stage.resultTypes.map((type) => new ColumnBuilder(type, length));
  for (let first = 0; first < length; first += capacity) {
    const count = Math.min(capacity, length - first);
    for (let at = 0; moving && at < count; at++) moving.aggregate(starts[first + at], ends[first + at], waiting, at);
    for (const [index, { slot }] of tracked.entries())
      for (let at = 0; at < count; at++)
        writeSlot(waiting, layout, layout.slots[slot], at, results[index](starts[first + at], ends[first + at]));
    evaluate(waiting, count, outputs, first);
    waiting.reset(0, count);
  }
  const columns = outputs.map((output) => output.finish());
  return frameOfRow ? gather({ length, columns }, frameOfRow).columns : columns;
}
