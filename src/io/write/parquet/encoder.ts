import { ByteWriter } from "hyparquet-writer";
import { type Batch, sliceBatch } from "../../../runtime/columns/column.js";
import { uniqueNames } from "../../../runtime/results/result.js";
import type { Field } from "../../../runtime/types.js";
import type { Encoder } from "../encoder.js";
import { slices } from "../slices.js";
import { ColumnChunk } from "./column-chunk.js";
import { DictionaryBuilder } from "./dictionary.js";
import { ParquetFooter } from "./footer.js";
import { PageWriter } from "./pages.js";
import type { Compress } from "./snappy.js";

const MAGIC = /* @__PURE__ */ new TextEncoder().encode("PAR1");

/** A row group ends at whichever of these it reaches first. The bytes are counted before compression. */
const ROW_GROUP_ROWS = 131_072;
const ROW_GROUP_BYTES = 24 << 20;
/** A slice costs a few allocations for each column, so a wide table takes larger ones. */
const SLICE_BYTES_PER_COLUMN = 1 << 18;
const MOST_SLICE_BYTES = 8 << 20;
/** The least that is worth a write. */
const CHUNK_BYTES = 1 << 20;

/**
 * One Parquet file, compressed with Snappy. A name that repeats gets a number, as in `toRows`.
 *
 * The library writes the page headers, the runs of levels and codes, and the metadata. Its `ParquetWriter` is not used, as
 * that needs a string or a bigint for each cell, which costs most of the time and of the heap.
 */
export class ParquetEncoder implements Encoder {
  readonly #file = new ByteWriter();
  readonly #pages: PageWriter;
  readonly #chunks: readonly ColumnChunk[];
  readonly #footer: ParquetFooter;
  readonly #dictionaries = new DictionaryBuilder();
  #groupRows = 0;

  constructor(fields: readonly Field[], compress: Compress) {
    const names = uniqueNames(fields);
    this.#chunks = fields.map(({ type }, at) => new ColumnChunk(names[at], type));
    const elements = this.#chunks.flatMap((chunk) => chunk.elements);
    this.#footer = new ParquetFooter([{ name: "root", num_children: fields.length }, ...elements]);
    this.#pages = new PageWriter(this.#file, compress);
    this.#file.appendBytes(MAGIC);
  }

  *encode(batch: Batch): Generator<Uint8Array> {
    if (this.#chunks.length === 0) return;
    const sliceBytes = Math.min(this.#chunks.length * SLICE_BYTES_PER_COLUMN, MOST_SLICE_BYTES);
    for (const slice of slices(batch, sliceBytes)) {
      for (let start = 0; start < slice.length; ) {
        const end = Math.min(slice.length, start + ROW_GROUP_ROWS - this.#groupRows);
        this.#add(sliceBatch(slice, start, end));
        if (this.#isGroupFull()) yield* this.#writeGroup();
        start = end;
      }
    }
  }

  *finish(): Generator<Uint8Array> {
    if (this.#groupRows > 0) yield* this.#writeGroup();
    if (this.#file.index > 0) yield this.#takeBytes();
    yield* this.#footer.finish();
    yield MAGIC;
  }

  #add({ length, columns }: Batch): void {
    for (const [at, chunk] of this.#chunks.entries()) chunk.add(columns[at]);
    this.#groupRows += length;
  }

  #isGroupFull(): boolean {
    const byteCount = this.#chunks.reduce((sum, chunk) => sum + chunk.byteCount, 0);
    return this.#groupRows === ROW_GROUP_ROWS || byteCount >= ROW_GROUP_BYTES;
  }

  *#writeGroup(): Generator<Uint8Array> {
    const columns = [];
    for (const chunk of this.#chunks) {
      if (this.#file.index >= CHUNK_BYTES) yield this.#takeBytes();
      columns.push(chunk.write(this.#pages, this.#dictionaries));
    }
    this.#footer.addGroup(this.#groupRows, columns);
    for (const chunk of this.#chunks) chunk.clear();
    this.#groupRows = 0;
    yield this.#takeBytes();
  }

  /** What has been written since the last call. The writer's `offset` goes on counting from the start of the file. */
  #takeBytes(): Uint8Array {
    const bytes = this.#file.getBytes();
    this.#file.index = 0;
    return bytes;
  }
}
