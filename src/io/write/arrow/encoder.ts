import * as flechette from "@uwdata/flechette";
import { buildColumn } from "../../../runtime/columns/builder.js";
import type { Batch, Column } from "../../../runtime/columns/column.js";
import type { Field } from "../../../runtime/types.js";
import { viewOf } from "../../bytes/source.js";
import type { Encoder } from "../encoder.js";
import { slices } from "../slices.js";
import { arrowBuffers } from "./buffers.js";
import { ArrowFooter } from "./footer.js";
import { arrowType } from "./types.js";

/** The stream format suits a pipe. The file format is a stream between a mark and a footer. */
export type ArrowFormat = "file" | "stream";

const RECORD_BATCH_BYTES = 8 << 20;
const FILE_MARK = "ARROW1\0\0";
/** A message starts with four bytes of 255 and the length of its metadata. */
const PREFIX_BYTES = 8;
const END_OF_STREAM = [255, 255, 255, 255, 0, 0, 0, 0];

/** With the prefix. */
const metadataLength = (message: Uint8Array): number => PREFIX_BYTES + viewOf(message).getInt32(4, true);

/**
 * Arrow IPC, with a record batch for each slice of rows. flechette writes only whole tables, so each slice is written as a
 * stream of its own, from which its message is cut. The chunks may be kept.
 */
export class ArrowEncoder implements Encoder {
  readonly #schema: flechette.Schema;
  readonly #footer = new ArrowFooter();
  /** The count of bytes so far. */
  #offset = 0;

  constructor(
    private readonly fields: readonly Field[],
    private readonly format: ArrowFormat,
  ) {
    this.#schema = {
      version: flechette.Version.V5,
      endianness: flechette.Endianness.Little,
      fields: fields.map(({ name, type, nullable }) => flechette.field(name, arrowType(type), nullable)),
    };
  }

  *encode(batch: Batch): Generator<Uint8Array> {
    if (this.fields.length === 0) return;
    for (const { columns } of slices(batch, RECORD_BATCH_BYTES)) {
      const stream = this.#write(columns, "stream");
      if (this.#offset === 0) yield* this.#start(stream);
      const message = stream.subarray(metadataLength(stream), -END_OF_STREAM.length);
      if (this.format === "file")
        this.#footer.add(this.#offset, metadataLength(message), message.length - metadataLength(message));
      this.#offset += message.length;
      yield message;
    }
  }

  *finish(): Generator<Uint8Array> {
    if (this.#offset === 0) {
      const columns = this.#schema.fields.map(({ type }) => new flechette.Column([], type));
      yield flechette.tableToIPC(new flechette.Table(this.#schema, columns), { format: this.format }) as Uint8Array;
      return;
    }
    yield Uint8Array.from(END_OF_STREAM);
    if (this.format === "stream") return;
    const noRows = this.fields.map(({ type }) => buildColumn(type, 0, () => null));
    yield this.#footer.finish(this.#write(noRows, "file"));
  }

  /** What precedes the first record batch. The schema is the first message of any `stream`. */
  #start(stream: Uint8Array): Uint8Array[] {
    const schema = stream.subarray(0, metadataLength(stream));
    const chunks = this.format === "file" ? [new TextEncoder().encode(FILE_MARK), schema] : [schema];
    for (const { length } of chunks) this.#offset += length;
    return chunks;
  }

  #write(columns: readonly Column[], format: ArrowFormat): Uint8Array {
    const children = columns.map((column, at) => new flechette.Column([arrowBuffers(column, this.fields[at].type)]));
    return flechette.tableToIPC(new flechette.Table(this.#schema, children), { format }) as Uint8Array;
  }
}
