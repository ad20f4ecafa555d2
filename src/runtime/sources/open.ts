import type { AsyncTable, TableBatch } from "../tables/table.js";
import { isAsyncTable, isStreamingTable } from "../tables/table.js";
import { FeedSource } from "./feed-source.js";
import { FileSource } from "./file-source.js";
import { MemorySource } from "./memory-source.js";
import type { Source, Sources } from "./source.js";

/** `keepsTypes` is for a plan that is already compiled, which starts again only if its columns' types still hold. */
export function sourceOf(table: AsyncTable, retries: "keepsTypes" | "mayWiden"): Source {
  if (isStreamingTable(table)) return new FileSource(table, retries === "keepsTypes");
  return isAsyncTable(table) ? new FeedSource(table as AsyncIterable<TableBatch>) : new MemorySource(table);
}

/**
 * Closes the iterators that were looked at for their columns, and that no scan has gone on with. A file's stream is left
 * open, so that another query can still read it.
 */
export async function closeIterators(sources: Sources): Promise<void> {
  for (const source of sources.all()) if (!(source instanceof FileSource)) await source.abandon();
}
