import { ByteWriter, type ParquetWriter, type SchemaElement } from "hyparquet-writer";
import { writeMetadata } from "hyparquet-writer/src/metadata.js";
import { ByteBuffer } from "../byte-buffer.js";

type RowGroup = ParquetWriter["row_groups"][number];
export type ChunkMetadata = RowGroup["columns"][number];

/** Thrift's number for a struct, which a list's first byte holds beside its length. */
const STRUCT = 12;
/** A list of this many or more has its length behind that byte. */
const LONG_LIST = 15;

/**
 * A file's metadata. The library would keep each column chunk's as objects until the end, which for a wide table fills
 * the heap. So each row group is serialised at once, as the only one of a footer, and its bytes are cut from that.
 */
export class ParquetFooter {
  readonly #groups = new ByteBuffer();
  #groupCount = 0;
  #rowCount = 0;
  /** How many bytes follow the list of row groups. */
  readonly #tailLength: number;
  /** Where the first row group starts, in the footer of a file that claims no rows. */
  readonly #groupStart: number;

  constructor(private readonly schema: SchemaElement[]) {
    const empty = this.#serialise(0, []);
    const sample = this.#serialise(0, [{ columns: [], total_byte_size: 0n, num_rows: 0n }]);
    // They first differ in the byte that starts the list.
    this.#groupStart = empty.findIndex((byte, at) => byte !== sample[at]) + 1;
    this.#tailLength = empty.length - this.#groupStart;
  }

  addGroup(rowCount: number, columns: ChunkMetadata[]): void {
    const group = { columns, num_rows: BigInt(rowCount), total_byte_size: 0n, total_compressed_size: 0n };
    for (const { meta_data } of columns) {
      group.total_byte_size += meta_data?.total_uncompressed_size ?? 0n;
      group.total_compressed_size += meta_data?.total_compressed_size ?? 0n;
    }
    this.#groups.append(this.#serialise(0, [group]).subarray(this.#groupStart, -this.#tailLength));
    this.#groupCount++;
    this.#rowCount += rowCount;
  }

  /** The metadata and its length, in parts. */
  finish(): Uint8Array[] {
    const empty = this.#serialise(this.#rowCount, []);
    const head = new ByteBuffer();
    head.append(empty.subarray(0, -this.#tailLength - 1));
    head.appendByte((Math.min(this.#groupCount, LONG_LIST) << 4) | STRUCT);
    if (this.#groupCount >= LONG_LIST) head.appendVarint(this.#groupCount);
    const tail = new ByteWriter();
    tail.appendBytes(empty.subarray(-this.#tailLength));
    tail.appendUint32(head.length + this.#groups.length + this.#tailLength);
    return [head.contents(), this.#groups.contents(), tail.getBytes()];
  }

  /** Without the four bytes of its length. */
  #serialise(rowCount: number, groups: RowGroup[]): Uint8Array {
    const writer = new ByteWriter();
    writeMetadata(writer, {
      version: 2,
      created_by: "sinter",
      schema: this.schema,
      num_rows: BigInt(rowCount),
      row_groups: groups,
      metadata_length: 0,
    });
    return writer.getBytes().subarray(0, -4);
  }
}
