import { scanPieces } from "../io/scan-pieces.js";
import type { TablePart } from "../io/split.js";
import { wantedColumns } from "../io/wanted.js";
import type { Batch } from "../runtime/columns/column.js";
import type { ScanRequest } from "../runtime/tables/request.js";
import { StreamingTable } from "../runtime/tables/streaming.js";
import type { Field } from "../runtime/types.js";
import { fileSource } from "./file-source.js";

class PartTable extends StreamingTable {
  constructor(private readonly part: TablePart) {
    super();
  }

  async fields(): Promise<readonly Field[]> {
    return this.part.columns;
  }

  scan(request: ScanRequest): AsyncIterable<Batch> {
    const { pieces, columns, options } = this.part;
    const opened = pieces.map(({ path, size, layout, range }) => ({ source: fileSource(path, size), layout, range }));
    return scanPieces(opened, wantedColumns(request.fields, columns), options, request);
  }
}

/** Opens, in any thread, a part that `FileTable.split` made. Send a `RetryError`'s lesson back to `revised`. */
export const openPart = (part: TablePart): StreamingTable => new PartTable(part);
