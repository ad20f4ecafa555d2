// From groups' slots to their results.

import type { BufferValues } from "../aggregates/buffers.js";
import { Buffers, copyRow } from "../aggregates/buffers.js";
import { ColumnBuilder } from "../columns/builder.js";
import type { Column } from "../columns/column.js";
import type { Run } from "../execution/run.js";
import { BLOCK_ROWS } from "../kernels.js";
import type { Stage } from "./groups.js";
import { hashedLoops } from "./hashed-loops.js";

/** A stage's buffers, and the row of each group there unless that is its ordinal. */
export interface StageBuffers {
  readonly stage: Stage;
  readonly buffers: BufferValues;
  readonly rows: Int32Array | undefined;
}

/** The results of the first `count` buffers. */
export function evaluateStage({ resultTypes, evaluate }: Stage, buffers: BufferValues, count: number): Column[] {
  const outputs = resultTypes.map((type) => new ColumnBuilder(type, count));
  evaluate([]).functions.evaluate(buffers, count, outputs, 0);
  return outputs.map((output) => output.finish());
}

/**
 * The results of the groups whose ordinals are from `start` to `end`. The kernel takes rows that follow one another from
 * the first, so any others are copied a block at a time.
 */
export function evaluateRange({ stage, buffers, rows }: StageBuffers, start: number, end: number, run: Run): Column[] {
  const { layout, resultTypes } = stage;
  if (resultTypes.length === 0) return [];
  if (!rows && start === 0) return evaluateStage(stage, buffers, end);

  const outputs = resultTypes.map((type) => new ColumnBuilder(type, end - start));
  const { evaluate } = stage.evaluate([]).functions;
  const copy = new Buffers(layout, Math.min(BLOCK_ROWS, end - start), buffers.pages);
  const { block } = run.scratch;
  for (let first = start; first < end; first += BLOCK_ROWS) {
    const length = Math.min(BLOCK_ROWS, end - first);
    if (rows) {
      block.groups.set(rows.subarray(first, first + length));
      block.loops(hashedLoops).touchRows(new Int32Array(buffers.numbers.buffer), length, 2 * layout.width);
    }
    copy.wide.length = 0;
    for (let at = 0; at < length; at++) copyRow(layout, buffers, rows ? rows[first + at] : first + at, copy, at);
    evaluate(copy, length, outputs, first - start);
  }
  return outputs.map((output) => output.finish());
}
