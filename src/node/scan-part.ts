import { scanPieces } from "../io/scan-pieces.js";
import type { TablePart } from "../io/split.js";
import { wantedColumns } from "../io/wanted.js";
import type { Batch } from "../runtime/columns/column.js";
import type { ScanRequest } from "../runtime/tables/request.js";
import { fileSource } from "./file-source.js";

/** Reads, in any thread, a part that `FileTable.split` made. Send a `SchemaRetry`'s change back to `revised`. */
export function scanPart({ pieces, columns, options }: TablePart, request: ScanRequest): AsyncIterable<Batch> {
  const opened = pieces.map(({ path, size, layout, range }) => ({ source: fileSource(path, size), layout, range }));
  return scanPieces(opened, wantedColumns(request.fields, columns), options, request);
}
