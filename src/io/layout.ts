import type { Batch } from "../runtime/columns/column.js";
import type { ScanCounts, ScanHints } from "../runtime/tables/request.js";
import type { Field, Spelling } from "../runtime/types.js";
import type { Finding } from "../runtime/warnings.js";
import type { ByteSource, Watch } from "./bytes/source.js";
import type { CsvDialect } from "./csv/fields.js";
import type { Report } from "./csv/report.js";
import type { ReadOptions, ScanOptions } from "./options.js";
import type { Partition } from "./partitions.js";

/**
 * The most rows in a batch of CSV or JSON. A batch ends at this count or at a count of bytes, so it does not depend on
 * how the bytes arrive.
 */
export const TEXT_BATCH_ROWS = 8192;

export interface TextColumn {
  readonly name: string;
  /** For a field inside JSON's objects: the keys that lead to it. */
  readonly path?: readonly string[] | undefined;
  /** The readings that fit every value seen: see text/evidence.ts. */
  readonly evidence: number;
  /** The unquoted words that mean NULL if the column is read as text. */
  readonly textNulls: readonly string[];
}

interface TextContent {
  readonly columns: readonly TextColumn[];
  /** The decimal mark and date order to use where a column's own values leave a choice, as bits of evidence. */
  readonly preferred: number;
  /** Whether the text is at least as long as a sample. Only then is WebAssembly worth loading. */
  readonly isLong: boolean;
  /** What the sample left in doubt. */
  readonly findings: readonly Finding[];
}

export interface CsvContent extends TextContent {
  readonly format: "csv";
  readonly dialect: CsvDialect;
  readonly header: boolean;
  readonly skip: number;
  /** Whether every cell is in quotes, numbers too. Quotes then do not tell text from NULL. */
  readonly quotesAll: boolean;
  readonly report: Report;
  /** Another name of the first column: that of a pandas index, which stands below a header of several rows. */
  readonly indexName: string | undefined;
  /** The offset and line of the first row of data. */
  readonly start: number;
  readonly line: number;
}

export interface JsonContent extends TextContent {
  readonly format: "json" | "jsonl";
}

export interface FileField extends Field {
  /** The warning for a query that reads it without declaring its type. */
  readonly caution?: Finding | undefined;
  /** Where its values are among the file's columns, if that is not its own position. */
  readonly position?: number;
}

export interface BinaryContent {
  readonly format: "arrow" | "parquet";
  /** False for an Arrow stream, which is read from start to end. */
  readonly hasFooter: boolean;
  /** If the footer says. */
  readonly rows?: number;
  readonly fields: readonly FileField[];
}

export type Content = CsvContent | JsonContent | BinaryContent;

/** All that inspecting a file found out, as plain data. */
export interface FileLayout {
  readonly gzip: boolean;
  /** Undefined for a binary format. */
  readonly encoding: string | undefined;
  /** For JSON whose rows are under a key: that key, from the option `records`. */
  readonly records?: string | undefined;
  readonly content: Content;
  /** The columns that the file's path gives it. */
  readonly partition?: Partition | undefined;
  /** What was suspect about where it was found. */
  readonly findings?: readonly Finding[] | undefined;
  /** Why it cannot be read. That is an error only if a filter on its partition does not skip it. */
  readonly failure?: Finding | undefined;
}

/** A string column whose spelling a plan depends on. The evidence is that of all the files. */
export interface SpelledColumn {
  readonly spelling: Spelling;
  readonly evidence: number;
  readonly preferred: number;
}

export interface WantedColumn extends Pick<Field, "name" | "type" | "path" | "repeat"> {
  readonly spelled?: SpelledColumn | undefined;
  /**
   * Where the type came from. A "detected" type widens when a value does not fit. An "unseen" column had no value in
   * the samples, and is a string until one turns up.
   */
  readonly origin: "declared" | "detected" | "unseen";
}

/** A wanted column, under the name that one file gives it. */
export interface FileColumn extends WantedColumn {
  /** Among the file's columns. -1 for a key of JSON that the sample lacked. */
  readonly position: number;
}

/** The stretch of a file that one thread reads. Its inner edges come from `Format.cuts`. */
export interface ByteRange {
  readonly start: number;
  readonly end: number;
}

export interface FileScan {
  readonly columns: readonly FileColumn[];
  /** By position among `columns`. */
  readonly hints: ScanHints;
  readonly counts: ScanCounts | undefined;
  readonly findings: Finding[];
  readonly options: ScanOptions;
  readonly range: ByteRange | undefined;
  readonly watch: Watch;
  /** Reads past ambiguous values, in search of one that settles them. The batches are then worthless. */
  readonly settling: boolean;
}

/** The reader of one format. Its sources arrive decompressed, and text as UTF-8. */
export interface Format<C extends Content> {
  inspect(source: ByteSource, options: ReadOptions): Promise<C>;
  scan(source: ByteSource, content: C, scan: FileScan): AsyncIterable<Batch>;
  /** Places near `offsets` where a range may begin. */
  cuts(source: ByteSource, content: C, offsets: readonly number[]): Promise<number[]>;
}

/** Columns are matched by this, as Spark matches names whatever their case. */
export const nameKey = (name: string): string => name.toLowerCase();

/** For each offset, the closest of the places where a format can be cut. */
export const nearest = (places: readonly number[], offsets: readonly number[]): number[] =>
  offsets.map((offset) =>
    places.reduce((best, place) => (Math.abs(place - offset) < Math.abs(best - offset) ? place : best), 0),
  );
