import { type Batch, valueAt } from "../../runtime/columns/column.js";
import type { Value } from "../../runtime/types.js";

const CHUNK_CHARACTERS = 1 << 16;

/** Each row as `format` writes it, joined into chunks of a size that suits a write. */
export function* textChunks(
  batches: Iterable<Batch>,
  format: (row: Value[], index: number) => string,
): Generator<string> {
  let chunk = "";
  let index = 0;
  for (const { length, columns } of batches) {
    for (let row = 0; row < length; row++) {
      chunk += format(
        columns.map((column) => valueAt(column, row)),
        index++,
      );
      if (chunk.length < CHUNK_CHARACTERS) continue;
      yield chunk;
      chunk = "";
    }
  }
  if (chunk !== "") yield chunk;
}
