// The table format: rows as pages of aligned text.
import type { Batch } from "../runtime/columns/column.js";
import { sliceBatch } from "../runtime/columns/column.js";
import { ownedBatch } from "../runtime/columns/copy.js";
import { withoutDictionary } from "../runtime/columns/gather.js";
import { columnUsage } from "../runtime/memory/sizes.js";
import { Result } from "../runtime/results/result.js";
import type { Field } from "../runtime/types.js";

/** A longer table is printed as several, since a page is measured whole before it is printed. */
export const PAGE_ROWS = 100_000;

/** A page also ends once its values take this much memory. Its text takes several times as much. */
const PAGE_BYTES = 8 << 20;

/** The first `maxRows` rows, and then how many there were in all. */
export async function* tableText(
  fields: readonly Field[],
  batches: Iterable<Batch> | AsyncIterable<Batch>,
  maxRows: number,
  layOut: (page: Result) => string,
): AsyncGenerator<string> {
  let page: Batch[] = [];
  let pageRows = 0;
  let pageBytes = 0;
  let shown = 0;
  let total = 0;

  function takePage(): string {
    const text = layOut(new Result({ fields, bigint: true }, page));
    page = [];
    pageRows = 0;
    pageBytes = 0;
    return `${text}\n`;
  }

  for await (const batch of batches) {
    total += batch.length;
    for (let start = 0; start < batch.length && shown < maxRows; ) {
      if (pageRows === PAGE_ROWS || pageBytes > PAGE_BYTES) yield takePage();
      const count = Math.min(batch.length - start, PAGE_ROWS - pageRows, maxRows - shown, SLICE_ROWS);
      const slice = ownedBatch(sliceBatch(batch, start, start + count));
      page.push(slice);
      pageRows += count;
      pageBytes += slice.columns.reduce((sum, column) => sum + columnUsage(withoutDictionary(column)).bytes, 0);
      shown += count;
      start += count;
    }
  }
  yield takePage();
  if (shown < total) yield `showing ${shown} of ${total} rows; --max-rows shows more\n`;
}

/** A page is filled this many rows at a time. */
const SLICE_ROWS = 1000;
