import type { Batch } from "../runtime/columns/column.js";
import { SinterError } from "../runtime/errors.js";
import { feedModule } from "../runtime/legacy/feed-module.js";
import type { Result } from "../runtime/results/result.js";
import type { Progress, ScanRequest } from "../runtime/tables/request.js";
import { StreamingTable } from "../runtime/tables/streaming.js";
import type { Field } from "../runtime/types.js";
import type { ByteSource } from "./bytes/source.js";
import { KEPT_BYTES } from "./bytes/stream-source.js";
import { type Description, describe } from "./describe.js";
import { type SchemaChange, SchemaRetry } from "./failures.js";
import { inspect } from "./inspect.js";
import type { FileLayout } from "./layout.js";
import type { ReadOptions, ScanOptions } from "./options.js";
import { type Piece, scanPieces, storedBytes, totalBytes } from "./scan-pieces.js";
import {
  hasOpenColumns,
  sharingDateOrder,
  type TableColumn,
  tableColumns,
  withEvidence,
  withKeys,
  withSums,
} from "./schema.js";
import { splitFiles, type TablePart } from "./split.js";
import { ambiguousColumns, checkColumns, wantedColumns } from "./wanted.js";

/** A file, with what its path says of it. */
export interface FoundFile extends Pick<FileLayout, "partition" | "findings"> {
  readonly source: ByteSource;
}

/**
 * Inspects each file. Empty files among several are skipped: jobs that write a file for each partition leave them. An
 * unreadable file in a key=value folder is kept with its failure, since a filter may yet skip it.
 */
async function inspectAll(found: readonly FoundFile[], options: ReadOptions): Promise<Piece[]> {
  const files: Piece[] = [];
  const findings = found.flatMap((file) => file.findings ?? []);
  let firstError: unknown;
  for (const { source, partition = [] } of found) {
    try {
      files.push({ source, layout: { ...(await inspect(source, options)), partition } });
    } catch (error) {
      if (!(error instanceof SinterError) || (error.code !== "EMPTY_FILE" && partition.length === 0)) throw error;
      firstError = error.code === "EMPTY_FILE" ? (firstError ?? error) : error;
      const { code, reason, file, line } = error;
      const content = { format: "parquet", hasFooter: false, fields: [] } as const;
      const layout = { gzip: false, encoding: undefined, content, partition, failure: { code, reason, file, line } };
      if (code !== "EMPTY_FILE") files.push({ source, layout });
    }
  }
  if (files.every(({ layout }) => layout.failure)) throw firstError;
  return files.with(0, { ...files[0], layout: { ...files[0].layout, findings } });
}

const CELL_BYTES = { csv: 8, json: 24, jsonl: 24, arrow: 8, parquet: 4 };

interface Inspected {
  readonly files: readonly Piece[];
  readonly columns: readonly TableColumn[];
}

/** One or more files as a table. Nothing is read until it is used. */
export class FileTable extends StreamingTable {
  private inspected: Promise<Inspected> | undefined;
  /** The files' bytes, once they have been inspected. */
  private sources: readonly ByteSource[] = [];

  constructor(
    private readonly open: () => Promise<readonly Piece[]>,
    private readonly options: ScanOptions,
    /** Whether a worker thread can open the sources by their names. */
    private readonly isOnDisk: boolean,
    /** The names of files that one thread must read whole, because a cut fell inside a record. */
    private readonly unsplittable: ReadonlySet<string> = new Set(),
  ) {
    super();
  }

  static over(sources: () => Promise<readonly FoundFile[]>, options: ReadOptions, isOnDisk: boolean): FileTable {
    return new FileTable(async () => inspectAll(await sources(), options), options, isOnDisk);
  }

  async fields(): Promise<readonly Field[]> {
    return (await this.inspect()).columns.map(({ origin: _origin, clues: _clues, ...field }) => field);
  }

  async describe(): Promise<Description> {
    const { files, columns } = await this.inspect();
    const { failure } = files.find(({ layout }) => layout.failure)?.layout ?? {};
    if (failure) throw new SinterError(failure.code, failure.reason, failure);
    return describe(files, columns);
  }

  /** The bytes of each file that a scan of this many columns reads, and whether they are text. */
  async workloads(columnCount: number): Promise<{ readonly bytes: number; readonly isText: boolean }[]> {
    const { files, columns } = await this.inspect();
    return files.map(({ source: { size = 0 }, layout: { content } }) =>
      "columns" in content
        ? { bytes: size, isText: true }
        : { bytes: (size * columnCount) / columns.length, isText: false },
    );
  }

  /** From a footer, or else from the file's size and the usual size of a cell. */
  async estimatedRows(): Promise<number | undefined> {
    let total = 0;
    for (const { source, layout } of (await this.inspect()).files) {
      const { content, gzip } = layout;
      if (source.size === undefined) return undefined;
      const rowBytes =
        CELL_BYTES[content.format] * Math.max(("columns" in content ? content.columns : content.fields).length, 1);
      total += ("rows" in content ? content.rows : undefined) ?? (source.size * (gzip ? 4 : 1)) / rowBytes;
    }
    return total;
  }

  async storedBytes(): Promise<number | undefined> {
    return totalBytes((await this.inspect()).files);
  }

  async *scan(request: ScanRequest): AsyncGenerator<Batch> {
    const { files, columns } = await this.inspect();
    const wanted = wantedColumns(request.fields, columns);
    checkColumns(files, wanted);
    try {
      // Before a column is refused as ambiguous, the rest of it is searched for a value that settles it.
      const ambiguous = ambiguousColumns(files, wanted);
      if (ambiguous.length > 0) {
        // A stream is searched only as far as it is kept.
        let isFarEnough = false;
        const onProgress = (progress: Progress): void => {
          isFarEnough = progress.total === undefined && progress.done > KEPT_BYTES / 2;
          request.onProgress?.(progress);
        };
        for await (const _ of scanPieces(
          files.filter(({ layout }) => !layout.failure),
          ambiguous,
          this.options,
          { signal: request.signal, onProgress },
          true,
        )) {
          if (isFarEnough) break;
        }
      }
      yield* scanPieces(files, wanted, this.options, request);
    } catch (error) {
      if (error instanceof SchemaRetry && this.canRestart()) error.revised = this.revised(error.change);
      throw error;
    }
  }

  async watchingForColumns(paths: readonly (readonly string[])[] = []): Promise<FileTable | undefined> {
    const { files } = await this.inspect();
    if (!files.some(({ layout }) => hasOpenColumns(layout.content))) return undefined;
    return new FileTable(async () => files, { ...this.options, watchesKeys: paths }, this.isOnDisk, this.unsplittable);
  }

  /** A table of the same files that knows `change`, for a new start of the query. */
  revised(change: SchemaChange): FileTable {
    const { options, isOnDisk, unsplittable } = this;
    const open = async (): Promise<Piece[]> =>
      (await this.inspect()).files.map(({ source, layout }) => {
        if (change.kind === "unsplittable" || change.file !== source.name) return { source, layout };
        if (change.kind === "sums") return { source, layout: withSums(layout) };
        const revised =
          change.kind === "keys" ? withKeys(layout, change.columns) : withEvidence(layout, change, options);
        return { source, layout: revised };
      });
    const whole = change.kind === "unsplittable" ? new Set([...unsplittable, change.file]) : unsplittable;
    return new FileTable(open, options, isOnDisk, whole);
  }

  /**
   * Two to `count` parts in file order, for a scan of `fields`, or undefined if the table must be scanned whole.
   * If parts fail, only the earliest one's error is true: a later part may have begun inside a quoted field.
   */
  async split(count: number, fields: readonly Field[]): Promise<TablePart[] | undefined> {
    const { files, columns } = await this.inspect();
    const wanted = wantedColumns(fields, columns);
    checkColumns(files, wanted);
    if (!this.isOnDisk || files.some(({ source, layout }) => source.size === undefined || layout.failure))
      return undefined;
    if (count < 2 || ambiguousColumns(files, wanted).length > 0) return undefined;
    const parts = (await splitFiles(files, count, this.unsplittable)).map((pieces) => ({
      pieces: pieces.map(({ source, layout, range }) => ({ path: source.name, size: source.size ?? 0, layout, range })),
      columns,
      options: this.options,
      bytes: pieces.reduce((sum, piece) => sum + (storedBytes(piece) ?? 0), 0),
    }));
    return parts.length > 1 ? parts : undefined;
  }

  /** The types of text come from a sample, unless they are declared. */
  async mayChange(fields: readonly Field[]): Promise<boolean> {
    const { files, columns } = await this.inspect();
    const isDetected = wantedColumns(fields, columns).some(
      ({ origin }, at) => origin !== "declared" && !fields[at].isDeclared,
    );
    return (isDetected || fields.length === 0) && files.some(({ layout }) => "columns" in layout.content);
  }

  canRestart(): boolean {
    return this.sources.every((source) => source.canRestart());
  }

  async isRepeatable(): Promise<boolean> {
    return (await this.inspect()).files.every(({ source }) => source.size !== undefined);
  }

  abandon(): void {
    for (const source of this.sources) source.cancel?.();
  }

  /** Bundled modules of contract 2 call this. */
  feedModule(request: ScanRequest, run: (batches: AsyncIterable<Batch>) => Promise<Result>): Promise<Result> {
    return feedModule(this, request, run);
  }

  private inspect(): Promise<Inspected> {
    this.inspected ??= this.open().then((files) => {
      this.sources = files.map(({ source }) => source);
      const layouts = sharingDateOrder(files.map(({ layout }) => layout));
      const columns = tableColumns(layouts, this.options);
      // A misspelt declaration would leave the column that was meant with its detected type.
      checkColumns(
        files,
        columns.filter(({ origin }) => origin === "declared"),
      );
      return { files: files.map(({ source }, index) => ({ source, layout: layouts[index] })), columns };
    });
    return this.inspected;
  }
}
