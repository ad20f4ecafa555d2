import { ByteWriter } from "hyparquet-writer";
import { writePageHeader } from "hyparquet-writer/src/datapage.js";
import { writeRleBitPackedHybrid } from "hyparquet-writer/src/encoding.js";
import { bitWidthOf } from "./dictionary.js";
import type { Compress } from "./snappy.js";

export interface DataPage {
  readonly rowCount: number;
  readonly valueCount: number;
  /** As in `Levels`. */
  readonly depth: number;
  readonly definitions: Uint8Array;
  readonly repetitions: Uint8Array;
  readonly encoding: "PLAIN" | "RLE_DICTIONARY";
  readonly values: Uint8Array;
}

export function encodeCodes(codes: Int32Array, bitWidth: number): Uint8Array {
  const writer = new ByteWriter(4 * codes.length + 1);
  writer.appendUint8(bitWidth);
  writeRleBitPackedHybrid(writer, codes, bitWidth);
  return writer.getBytes();
}

/** Compresses pages, and appends them to a file. Each method returns the size that its page has uncompressed. */
export class PageWriter {
  constructor(
    private readonly file: ByteWriter,
    private readonly compress: Compress,
  ) {}

  get offset(): number {
    return this.file.offset;
  }

  writeDictionary(entries: Uint8Array, count: number): number {
    const start = this.offset;
    const compressed = this.compress(entries);
    writePageHeader(this.file, {
      type: "DICTIONARY_PAGE",
      uncompressed_page_size: entries.length,
      compressed_page_size: compressed.length,
      dictionary_page_header: { num_values: count, encoding: "PLAIN" },
    });
    this.file.appendBytes(compressed);
    return this.offset - start - compressed.length + entries.length;
  }

  writeData({ rowCount, valueCount, depth, definitions, repetitions, encoding, values }: DataPage): number {
    const start = this.offset;
    const levels = new ByteWriter();
    const repetitionBytes = writeRleBitPackedHybrid(levels, repetitions, bitWidthOf(depth));
    const definitionBytes = writeRleBitPackedHybrid(levels, definitions, bitWidthOf(2 * depth + 1));
    const compressed = this.compress(values);
    writePageHeader(this.file, {
      type: "DATA_PAGE_V2",
      uncompressed_page_size: levels.offset + values.length,
      compressed_page_size: levels.offset + compressed.length,
      data_page_header_v2: {
        num_values: definitions.length,
        num_nulls: definitions.length - valueCount,
        num_rows: rowCount,
        encoding,
        definition_levels_byte_length: definitionBytes,
        repetition_levels_byte_length: repetitionBytes,
        is_compressed: true,
      },
    });
    this.file.appendBytes(levels.getBytes());
    this.file.appendBytes(compressed);
    return this.offset - start - compressed.length + values.length;
  }
}
