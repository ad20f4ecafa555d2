import { type Column, rowCount, sliceColumn, withRows } from "../../runtime/columns/column.js";
import type { ColumnUse, ScanCounts } from "../../runtime/tables/request.js";
import { textEntries } from "../../runtime/text/text-column.js";
import type { RandomReader } from "../bytes/source.js";
import type { Workspace } from "../wasm/workspace.js";
import { rebased } from "./calendar.js";
import { ChunkBytes } from "./chunk-bytes.js";
import { FastPages } from "./fast-pages.js";
import { type Chunk, chunkOf, type RowGroup } from "./footer.js";
import { oneBitLevels, readLevels } from "./hybrid.js";
import { PageBuffer } from "./page-buffer.js";
import type { PageHeader } from "./page-header.js";
import { blankColumn, decodePage, decodePresence, type Page } from "./pages.js";
import type { SchemaNode } from "./schema.js";
import { type Bounds, boundsOf, pageStatistics } from "./statistics.js";
import { ByteCursor, readStruct, type Struct } from "./thrift.js";

/** A column that has no pages to read is cut into pages of this many rows. */
const BLANK_ROWS = 1 << 16;

const copied = (item: Struct[number]): Struct[number] => (item instanceof Uint8Array ? item.slice() : item);

/** What the readers of one file's columns share. */
export interface OpenFile {
  readonly reader: RandomReader;
  readonly size: number;
  readonly workspace: Workspace | undefined;
  readonly counts: ScanCounts | undefined;
}

/** The levels of each value of a list's page. */
export interface ListLevels {
  /** 0 begins a row. */
  readonly repeats: Int32Array;
  readonly levels: Int32Array;
}

/** Walks forward through a column's pages. It reads only their headers, until rows are asked for. */
export class ColumnReader {
  /** The rows of the current page. */
  start = 0;
  end = 0;
  /** Of the page that was last decoded, if the column holds a list's elements. Its rows are then those elements. */
  listLevels: ListLevels | undefined;
  readonly #bytes: ChunkBytes;
  readonly #levelBuffer: PageBuffer;
  readonly #fast: FastPages | undefined;
  #rows = 0;
  #chunk: Chunk | undefined;
  #position = 0;
  #index: Struct | undefined;
  /** The data pages so far. */
  #pages = 0;
  #header: PageHeader | undefined;
  #column: Column | undefined;
  #bounds: Bounds | undefined;
  #dictionaryHeader: PageHeader | undefined;
  #dictionary: Column | undefined;

  constructor(
    private readonly file: OpenFile,
    readonly node: SchemaNode,
    private readonly use: ColumnUse,
    /** Whether the bounds of its pages are wanted. */
    private readonly isTested: boolean,
    private readonly isInList = false,
  ) {
    this.#levelBuffer = new PageBuffer(file.workspace?.machine);
    this.#bytes = new ChunkBytes(file.reader, file.workspace?.machine, file.counts);
    this.#fast = file.workspace && new FastPages(file.workspace, node);
  }

  /** What the statistics say of a whole row group. */
  boundsIn(group: RowGroup): Bounds {
    const { node, file } = this;
    return boundsOf(
      node.type.kind === "void" ? undefined : chunkOf(group, node, file.size).statistics,
      node,
      group.rows,
    );
  }

  /** Likewise of the current page. */
  get bounds(): Bounds {
    const rows = this.end - this.start;
    const indexed = this.#index && pageStatistics(this.#index, this.#pages - 1);
    this.#bounds ??= boundsOf(indexed ?? this.#header?.statistics, this.node, rows);
    return this.#bounds;
  }

  async open(group: RowGroup): Promise<void> {
    const { node } = this;
    const isBlank = !this.isInList && (node.type.kind === "void" || (this.use === "presence" && !node.isOptional));
    const chunk = isBlank ? undefined : chunkOf(group, node, this.file.size);
    this.#chunk = chunk;
    this.#rows = this.isInList ? (chunk?.values ?? 0) : group.rows;
    this.#position = chunk?.start ?? 0;
    this.start = 0;
    this.end = 0;
    this.#pages = 0;
    this.#index = undefined;
    this.#header = undefined;
    this.#dictionaryHeader = undefined;
    this.#dictionary = undefined;
    if (!chunk) return;
    await this.#bytes.open(chunk);
    if (!this.isTested || !chunk.index) return;
    try {
      this.#index = readStruct(new ByteCursor((await this.#bytes.read(chunk.index.start, chunk.index.end)).slice()));
    } catch {
      // The rows can be read without it.
    }
  }

  /** Moves on to the page that holds the row. */
  async seek(row: number): Promise<void> {
    while (this.end <= row) {
      this.start = this.end;
      this.#column = undefined;
      this.#bounds = undefined;
      if (!this.#chunk) {
        this.start = row;
        this.end = Math.min(this.#rows, row + BLANK_ROWS);
        return;
      }
      const header = await this.#bytes.header(this.#position);
      this.#position = header.end;
      if (header.kind === "dictionary") {
        this.#dictionaryHeader = header;
        this.#dictionary = undefined;
      }
      if (header.kind !== "data") continue;
      if (header.count > this.#rows - this.end) throw new Error("a page has more rows than its row group");
      // The statistics view a buffer that the next read takes over.
      const statistics = this.isTested ? header.statistics?.map(copied) : undefined;
      this.#header = { ...header, statistics };
      this.#pages++;
      this.end += header.count;
      // A page counts as skipped until it is decoded.
      if (this.file.counts) this.file.counts.pages.skipped++;
    }
  }

  /** Rows of the current page. They are good until the reader moves on. */
  async read(start: number, end: number): Promise<Column> {
    this.#column ??= await this.#decode();
    return sliceColumn(this.#column, start - this.start, end - this.start);
  }

  async #decode(): Promise<Column> {
    const { node, use } = this;
    const header = this.#header;
    const rows = this.end - this.start;
    if (!header) return blankColumn(node, rows, node.type.kind === "void" ? new Uint8Array((rows + 7) >> 3) : null);
    const { counts } = this.file;
    if (counts) counts.pages = { read: counts.pages.read + 1, skipped: counts.pages.skipped - 1 };
    const { encoding } = header;
    const dictionary = encoding === "DICTIONARY" && use !== "presence" ? await this.#readDictionary() : undefined;
    const keepsCodes = dictionary !== undefined && this.#keepsCodes(dictionary);
    const { repeats, levels, values } = await this.#bytes.page(header, node.isOptional, this.isInList);
    const page = {
      levels: levels && this.#presence(levels, repeats, rows),
      values,
      rows,
      encoding,
      dictionary,
      keepsCodes,
    };
    return use === "presence" ? decodePresence(page, node) : this.#decodePage(page);
  }

  /**
   * Reduces definition levels to one bit each. A nested field's level says which of the groups around it are there, but
   * the decoders need only know whether it has a value.
   */
  #presence(stored: Uint8Array, repeats: Uint8Array | undefined, rows: number): Uint8Array {
    const { level } = this.node;
    if (level === 1 && !this.isInList) return stored;
    const levels = readLevels(stored, level, rows);
    if (this.isInList) this.listLevels = { levels, repeats: readLevels(repeats as Uint8Array, 1, rows) };
    return oneBitLevels(levels, level, (length) => this.#levelBuffer.take(length));
  }

  #decodePage(page: Page): Column {
    const { rebase } = this.node;
    const column = this.#fast?.decode(page) ?? decodePage(page, this.node);
    // A dictionary's entries are rebased already.
    return rebase && !page.dictionary ? rebased(column, rebase) : column;
  }

  #keepsCodes(entries: Column): boolean {
    const isWanted = this.use === "entries" && entries.encoding === "plain" && 2 * rowCount(entries) <= this.#rows;
    return isWanted || this.node.type.kind === "string";
  }

  /** Reads the row group's dictionary once. One that batches may keep is copied out of the buffers. */
  async #readDictionary(): Promise<Column | undefined> {
    const header = this.#dictionaryHeader;
    if (this.#dictionary || !header) return this.#dictionary;
    const bytes = await this.#bytes.page(header, false);
    if (header.count > 8 * bytes.values.length) throw new Error("a dictionary ends early");
    const entries = this.#decodePage({
      ...bytes,
      rows: header.count,
      encoding: "PLAIN",
      dictionary: undefined,
      keepsCodes: false,
    });
    this.#dictionary = this.#keepsCodes(entries) ? undefined : this.#fast?.keep(entries);
    if (this.#dictionary) return this.#dictionary;
    const { text } = entries;
    const values = entries.values.slice();
    this.#dictionary = text
      ? textEntries(values as Int32Array, { bytes: text.bytes.slice(), fast: text.fast, isAscii: text.isAscii })
      : withRows(entries, values, null);
    return this.#dictionary;
  }
}
