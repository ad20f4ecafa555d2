import type { SchemaElement } from "hyparquet-writer";
import { type Column, rowCount } from "../../../runtime/columns/column.js";
import type { DataType } from "../../../runtime/types.js";
import { packBits } from "../stored-values.js";
import { boundsOf, nanCount } from "./bounds.js";
import type { Dictionary, DictionaryBuilder } from "./dictionary.js";
import type { ChunkMetadata } from "./footer.js";
import { Levels } from "./levels.js";
import { type DataPage, encodeCodes, type PageWriter } from "./pages.js";
import { PlainValues, type StoredType } from "./plain-values.js";
import { elementsOf } from "./schema.js";

const PAGE_BYTES = 1 << 20;

/** A place between two rows, by how much precedes it. */
interface Position {
  readonly rows: number;
  readonly levels: number;
  readonly values: number;
  readonly bytes: number;
}

const START: Position = { rows: 0, levels: 0, values: 0, bytes: 0 };

/** Gathers one column's part of a row group outside the JavaScript heap, and writes it as pages. */
export class ColumnChunk {
  readonly elements: readonly SchemaElement[];
  readonly #levels: Levels;
  readonly #values: PlainValues;
  #pageStarts: Position[] = [];
  #end = START;

  constructor(name: string, type: DataType) {
    this.elements = elementsOf(name, type);
    this.#levels = new Levels(type);
    this.#values = new PlainValues(this.elements[this.elements.length - 1].type as StoredType);
  }

  get byteCount(): number {
    return this.#end.bytes + this.#end.levels;
  }

  /** The column has no dictionary. Its rows all go into one page. */
  add(column: Column): void {
    const page = this.#pageStarts.at(-1);
    if (!page || this.byteCount - page.bytes - page.levels >= PAGE_BYTES) this.#pageStarts.push(this.#end);
    this.#values.add(this.#levels.add(column));
    this.#end = {
      rows: this.#end.rows + rowCount(column),
      levels: this.#levels.definitions.length,
      values: this.#values.count,
      bytes: this.#values.byteCount,
    };
  }

  /** The metadata may view the values, so it is good until `clear`. */
  write(pages: PageWriter, dictionaries: DictionaryBuilder): ChunkMetadata {
    const values = this.#values;
    const dictionary = dictionaries.build(values);
    const start = pages.offset;
    let size = dictionary ? pages.writeDictionary(dictionary.entries.bytes, dictionary.entries.count) : 0;
    const dataStart = pages.offset;
    for (const [at, from] of this.#pageStarts.entries())
      size += pages.writeData(this.#page(from, this.#pageStarts[at + 1] ?? this.#end, dictionary));
    const bounds = boundsOf(dictionary?.entries ?? values);
    const statistics = {
      ...(bounds && { min_value: bounds[0], max_value: bounds[1] }),
      null_count: BigInt(this.#end.levels - this.#end.values),
      nan_count: nanCount(values),
    };
    const encoding = dictionary ? "RLE_DICTIONARY" : "PLAIN";
    const dataPages = { page_type: "DATA_PAGE_V2", encoding, count: this.#pageStarts.length } as const;
    const dictionaryPage = { page_type: "DICTIONARY_PAGE", encoding: "PLAIN", count: 1 } as const;
    return {
      file_offset: BigInt(start),
      meta_data: {
        type: values.type,
        path_in_schema: this.elements.map(({ name }) => name),
        codec: "SNAPPY",
        encodings: dictionary ? ["PLAIN", encoding] : [encoding],
        encoding_stats: dictionary ? [dictionaryPage, dataPages] : [dataPages],
        num_values: BigInt(this.#end.levels),
        total_uncompressed_size: BigInt(size),
        total_compressed_size: BigInt(pages.offset - start),
        ...(dictionary && { dictionary_page_offset: BigInt(start) }),
        data_page_offset: BigInt(dataStart),
        statistics,
      },
    };
  }

  clear(): void {
    this.#levels.clear();
    this.#values.clear();
    this.#pageStarts = [];
    this.#end = START;
  }

  #page(from: Position, to: Position, dictionary: Dictionary | undefined): DataPage {
    const { depth, definitions, repetitions } = this.#levels;
    let values = this.#values.bytes.subarray(from.bytes, to.bytes);
    if (dictionary) values = encodeCodes(dictionary.codes.subarray(from.values, to.values), dictionary.bitWidth);
    else if (this.#values.type === "BOOLEAN") values = packBits(values);
    return {
      rowCount: to.rows - from.rows,
      valueCount: to.values - from.values,
      depth,
      definitions: definitions.contents().subarray(from.levels, to.levels),
      repetitions: repetitions.contents().subarray(from.levels, to.levels),
      encoding: dictionary ? "RLE_DICTIONARY" : "PLAIN",
      values,
    };
  }
}
