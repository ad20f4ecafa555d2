import { Buffers, copyRow } from "../aggregates/buffers.js";
import { ColumnBuilder } from "../columns/builder.js";
import type { Batch } from "../columns/column.js";
import { BLOCK_ROWS } from "../kernels.js";
import { evaluateStage, type Stage } from "./groups.js";
import { hashedLoops } from "./hashed-loops.js";
import type { KeyTable } from "./key-table.js";

/**
 * The keys and results of a table's groups. Rows that are out of order are copied a block at a time, since a copy of
 * all would cost more than evaluating them.
 */
export function resultInBlocks(keys: KeyTable, stage: Stage): Batch {
  const { buffers, count, rows } = keys.table;
  const { columns } = keys.keys();
  if (!rows || stage.resultTypes.length === 0)
    return { length: count, columns: [...columns, ...evaluateStage(stage, buffers, count)] };
  const outputs = stage.resultTypes.map((type) => new ColumnBuilder(type, count));
  const { evaluate } = stage.evaluate([]).functions;
  const block = new Buffers(stage.layout, Math.min(BLOCK_ROWS, count), buffers.pages);
  const { scratch } = keys.execution;
  const words = new Int32Array(buffers.numbers.buffer);
  for (let first = 0; first < count; first += BLOCK_ROWS) {
    const length = Math.min(BLOCK_ROWS, count - first);
    scratch.groups.set(rows.subarray(first, first + length));
    scratch.part(hashedLoops).touchRows(words, length, 2 * stage.layout.width);
    block.wide.length = 0;
    for (let at = 0; at < length; at++) copyRow(stage.layout, buffers, rows[first + at], block, at);
    evaluate(block, length, outputs, first);
  }
  return { length: count, columns: [...columns, ...outputs.map((output) => output.finish())] };
}
