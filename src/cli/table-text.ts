// The table format: rows as pages of aligned text.
import type { Batch } from "../runtime/columns/column.js";
import { sliceBatch } from "../runtime/columns/column.js";
import { ownedBatch } from "../runtime/columns/copy.js";
import { withoutDictionary } from "../runtime/columns/gather.js";
import { columnUsage } from "../runtime/memory/sizes.js";
import { Result } from "../runtime/results/result.js";
import { TableLayout } from "../runtime/results/text-table.js";
import { type Field, isNumeric } from "../runtime/types.js";

/** A longer table is printed as several, since a page is measured whole before it is printed. */
const PAGE_ROWS = 100_000;

/** A page also ends once its values take this much memory. */
const PAGE_BYTES = 8 << 20;

/** A page is filled this many rows at a time. */
const SLICE_ROWS = 1000;

const CHUNK_LENGTH = 1 << 16;

/**
 * A page in chunks. Its cells are formatted twice, to measure and to print, since the whole text can be far larger than
 * the values: one long cell widens every line.
 */
export function* plainPage({ fields, parts }: Result): Generator<string> {
  const cellsOf = (slice: Batch) => new Result({ fields, bigint: true }, [slice]).toText();
  const layout = new TableLayout(
    fields.map(({ name }) => name),
    fields.map(({ type }) => isNumeric(type)),
  );
  for (const slice of parts) layout.measure(cellsOf(slice));

  let chunk = `${layout.heading()}\n`;
  for (const slice of parts) {
    for (const row of cellsOf(slice)) {
      chunk += `${layout.line(row)}\n`;
      if (chunk.length < CHUNK_LENGTH) continue;
      yield chunk;
      chunk = "";
    }
  }
  yield `${chunk}${layout.rule()}\n`;
}

/** The first `maxRows` rows, and then how many there were in all. */
export async function* tableText(
  fields: readonly Field[],
  batches: Iterable<Batch> | AsyncIterable<Batch>,
  maxRows: number,
  layOut: (page: Result) => Iterable<string>,
): AsyncGenerator<string> {
  let page: Batch[] = [];
  let pageRows = 0;
  let pageBytes = 0;
  let shown = 0;
  let total = 0;

  function takePage(): Iterable<string> {
    const text = layOut(new Result({ fields, bigint: true }, page));
    page = [];
    pageRows = 0;
    pageBytes = 0;
    return text;
  }

  for await (const batch of batches) {
    total += batch.length;
    for (let start = 0; start < batch.length && shown < maxRows; ) {
      if (pageRows === PAGE_ROWS || pageBytes > PAGE_BYTES) yield* takePage();
      const count = Math.min(batch.length - start, PAGE_ROWS - pageRows, maxRows - shown, SLICE_ROWS);
      const slice = ownedBatch(sliceBatch(batch, start, start + count));
      page.push(slice);
      pageRows += count;
      pageBytes += slice.columns.reduce((sum, column) => sum + columnUsage(withoutDictionary(column)).bytes, 0);
      shown += count;
      start += count;
    }
  }
  yield* takePage();
  if (shown < total) yield `showing ${shown} of ${total} rows; --max-rows shows more\n`;
}
