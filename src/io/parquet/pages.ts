import type { Encoding, PageHeader, SchemaElement } from "hyparquet";
import { parquetHeader } from "hyparquet/src/column.js";
import { type Batch, type Column, makeColumn } from "../../runtime/columns/column.js";
import type { DataType } from "../../runtime/types.js";
import { viewOf } from "../bytes/source.js";
import { crc32 } from "./checksum.js";
import { copyPage, type Decompress } from "./codecs.js";
import { readValues } from "./encodings.js";
import { gather, presenceOf } from "./gather.js";
import { isAllOnes, readHybrid } from "./hybrid.js";
import { storedColumn } from "./values.js";

/** One column's bytes in one row group. */
export interface ColumnChunk {
  readonly bytes: Uint8Array;
  readonly rows: number;
  readonly element: SchemaElement;
  readonly type: DataType;
  readonly decompress: Decompress;
}

interface DataPage {
  readonly rows: number;
  readonly encoding: Encoding;
  /** Undefined if the column is required. */
  readonly levels: Uint8Array | undefined;
  readonly values: Uint8Array;
}

function openDataPage(header: PageHeader, body: Uint8Array, { element, decompress }: ColumnChunk): DataPage {
  const isOptional = element.repetition_type !== "REQUIRED";
  const { data_page_header: first, data_page_header_v2: second, uncompressed_page_size: size } = header;
  if (second) {
    const start = second.repetition_levels_byte_length;
    const end = start + second.definition_levels_byte_length;
    const values = (second.is_compressed === false ? copyPage : decompress)(body.subarray(end), size - end);
    return {
      rows: second.num_values,
      encoding: second.encoding,
      levels: isOptional ? body.subarray(start, end) : undefined,
      values,
    };
  }
  if (!first) throw new Error("a page has no header");
  if (isOptional && first.definition_level_encoding !== "RLE") throw new Error("its levels have an obsolete encoding");
  const page = decompress(body, size);
  const end = isOptional ? 4 + viewOf(page).getUint32(0, true) : 0;
  return {
    rows: first.num_values,
    encoding: first.encoding,
    levels: isOptional ? page.subarray(4, end) : undefined,
    values: page.subarray(end),
  };
}

interface Dictionary {
  readonly column: Column;
  readonly size: number;
}

function lookUp(values: Uint8Array, count: number, dictionary: Dictionary | undefined): Column {
  if (!dictionary) throw new Error("a dictionary page is missing");
  const { column, size } = dictionary;
  const indexes = readHybrid(values.subarray(1), values[0], count);
  for (let row = 0; row < count; row++) {
    if (indexes[row] >>> 0 >= size) throw new Error("a dictionary index is out of range");
  }
  // Distinct strings have their positions as codes, so the page's indexes serve as they are.
  if (column.dictionary?.values.length === size)
    return makeColumn(column.type, indexes, null, "dictionary", column.dictionary);
  return gather(column, indexes, null);
}

function decodeDataPage(page: DataPage, chunk: ColumnChunk, dictionary: Dictionary | undefined): Column {
  const { rows, encoding, levels, values } = page;
  const presence = levels && !isAllOnes(levels, rows) ? presenceOf(readHybrid(levels, 1, rows)) : undefined;
  const count = presence?.count ?? rows;
  const column =
    encoding?.endsWith("_DICTIONARY") && count > 0
      ? lookUp(values, count, dictionary)
      : storedColumn(readValues(values, count, encoding, chunk.element), chunk.element, chunk.type);
  return presence && count < rows ? gather(column, presence.positions, presence.validity) : column;
}

/** The chunk's pages, each as a batch of one column. They hold exactly the row group's rows. */
export function* readPages(chunk: ColumnChunk): Generator<Batch, void> {
  const { bytes, element, type, decompress } = chunk;
  const reader = { view: viewOf(bytes), offset: 0 };
  let dictionary: Dictionary | undefined;
  for (let missing = chunk.rows; missing > 0; ) {
    const header = parquetHeader(reader);
    const body = bytes.subarray(reader.offset, reader.offset + header.compressed_page_size);
    if (body.length !== header.compressed_page_size) throw new Error("a page ends early");
    if (header.crc !== undefined && header.crc !== crc32(body)) throw new Error("a page fails its checksum");
    reader.offset += body.length;
    if (header.dictionary_page_header) {
      const size = header.dictionary_page_header.num_values;
      const stored = readValues(decompress(body, header.uncompressed_page_size), size, "PLAIN", element);
      dictionary = { column: storedColumn(stored, element, type), size };
    } else if (header.type !== "INDEX_PAGE") {
      const page = openDataPage(header, body, chunk);
      if (!(page.rows >= 0 && page.rows <= missing)) throw new Error("a page has more rows than its row group");
      missing -= page.rows;
      if (page.rows > 0) yield { length: page.rows, columns: [decodeDataPage(page, chunk, dictionary)] };
    }
  }
}
