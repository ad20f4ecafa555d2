import { FlatTable } from "../../arrow/flat-table.js";
import { viewOf } from "../../bytes/source.js";
import { ByteBuffer } from "../byte-buffer.js";

const BLOCK_BYTES = 24;
const RECORD_BATCHES_FIELD = 3;
/** The footer's length, and "ARROW1". */
const TRAILER_BYTES = 10;

/** The footer of Arrow's file format, which lists where each record batch is. */
export class ArrowFooter {
  readonly #blocks = new ByteBuffer();

  /** Lists a record batch, which is at `offset` in the file. */
  add(offset: number, metadataLength: number, bodyLength: number): void {
    const block = new Uint8Array(BLOCK_BYTES);
    const view = viewOf(block);
    view.setBigInt64(0, BigInt(offset), true);
    view.setInt32(8, metadataLength, true);
    view.setBigInt64(16, BigInt(bodyLength), true);
    this.#blocks.append(block);
  }

  /**
   * The end of the file. flechette writes a footer only for batches that it holds all at once. So this takes the footer
   * of `sample`, a file with the same schema and one batch, and points it to a new list of batches behind it.
   */
  finish(sample: Uint8Array): Uint8Array {
    const sampleEnd = sample.length - TRAILER_BYTES;
    const sampleLength = viewOf(sample).getInt32(sampleEnd, true);
    // A list is a count of four bytes, and then its blocks on a multiple of 8.
    const list = 8 * Math.ceil(sampleLength / 8) + 4;
    const length = list + 4 + this.#blocks.length;
    const bytes = new Uint8Array(length + TRAILER_BYTES);
    bytes.set(sample.subarray(sampleEnd - sampleLength, sampleEnd));
    bytes.set(this.#blocks.contents(), list + 4);
    bytes.set(sample.subarray(sampleEnd), length);
    const view = viewOf(bytes);
    const pointer = new FlatTable(view, 0).locate(RECORD_BATCHES_FIELD);
    view.setInt32(pointer, list - pointer, true);
    view.setInt32(list, this.#blocks.length / BLOCK_BYTES, true);
    view.setInt32(length, length, true);
    return bytes;
  }
}
