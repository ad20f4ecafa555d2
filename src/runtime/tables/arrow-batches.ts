import { BATCH_ROWS, type Batch, sliceBatch } from "../columns/column.js";
import type { Field } from "../types.js";
import type { ArrowTable } from "./arrow.js";
import { fieldChunks } from "./arrow-nested.js";
import { conform } from "./cells.js";

/** Numbers and dictionary indexes are viewed in place. */
export function* arrowBatches(table: ArrowTable, fields: readonly Field[]): Generator<Batch> {
  const cursors = fields.map((field) => ({
    chunks: fieldChunks(table, field),
    chunk: { length: 0, columns: [] } as Batch,
    used: 0,
  }));
  for (let start = 0; start < table.numRows; ) {
    let length = Math.min(BATCH_ROWS, table.numRows - start);
    for (const cursor of cursors) {
      if (cursor.used === cursor.chunk.length) {
        cursor.chunk = cursor.chunks.next().value;
        cursor.used = 0;
      }
      length = Math.min(length, cursor.chunk.length - cursor.used);
    }
    const columns = cursors.map((cursor, at) => {
      cursor.used += length;
      return conform(sliceBatch(cursor.chunk, cursor.used - length, cursor.used).columns[0], fields[at], start, length);
    });
    yield { length, columns };
    start += length;
  }
}
