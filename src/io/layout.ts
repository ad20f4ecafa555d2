import type { Batch } from "../runtime/columns/column.js";
import type { ScanCounts, ScanHints } from "../runtime/tables/request.js";
import type { DataType, Field } from "../runtime/types.js";
import type { ByteSource, Watch } from "./bytes/source.js";
import type { CsvDialect } from "./csv/fields.js";
import type { ReadOptions, ScanOptions } from "./options.js";

/** The most rows in a batch. Text is cut at this count or at a count of bytes, never where a chunk ends. */
export const BATCH_ROWS = 8192;

export interface TextColumn {
  readonly name: string;
  /** The readings that fit every value seen: see text/evidence.ts. */
  readonly evidence: number;
  /** The unquoted words that mean NULL if the column is read as text. */
  readonly textNulls: readonly string[];
}

interface TextContent {
  readonly columns: readonly TextColumn[];
  /** The conventions to follow where a column's own values leave a choice. */
  readonly preferred: number;
  /** Whether the text fills a sample, and so is worth WebAssembly. */
  readonly isLong: boolean;
}

export interface CsvContent extends TextContent {
  readonly format: "csv";
  readonly dialect: CsvDialect;
  readonly header: boolean;
  readonly skip: number;
  /** Even numbers are in quotes, so quotes do not tell text from NULL. */
  readonly quotesAll: boolean;
  readonly totals: ReadOptions["totals"];
  /** The offset and line of the first row of data. */
  readonly start: number;
  readonly line: number;
}

export interface JsonContent extends TextContent {
  readonly format: "json" | "jsonl";
}

export interface BinaryContent {
  readonly format: "arrow" | "parquet";
  /** False for an Arrow stream, which is read from start to end. */
  readonly hasFooter: boolean;
  readonly fields: readonly Field[];
}

export type Content = CsvContent | JsonContent | BinaryContent;

/** All that inspecting a file found out, as plain data. */
export interface Layout {
  readonly gzip: boolean;
  /** Undefined for a binary format. */
  readonly encoding: string | undefined;
  readonly content: Content;
}

export interface WantedColumn {
  /** As this file spells it. */
  readonly name: string;
  readonly type: DataType;
  /** A detected type widens when a value does not fit. "unseen" is a string for want of any value in the samples. */
  readonly origin: "declared" | "detected" | "unseen";
}

/** Offsets that `Format.cuts` gave. */
export interface ByteRange {
  readonly start: number;
  readonly end: number;
}

export interface FileScan {
  readonly columns: readonly WantedColumn[];
  /** By position among `columns`. */
  readonly hints: ScanHints;
  readonly counts: ScanCounts | undefined;
  readonly options: ScanOptions;
  readonly range: ByteRange | undefined;
  readonly watch: Watch;
  /** Reads past ambiguous values, in search of one that settles them. The batches are then worthless. */
  readonly settling: boolean;
}

/** Sources arrive decompressed, and text as UTF-8. */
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
