import { CompressionType, getCompressionCodec, setCompressionCodec, tableFromIPC } from "@uwdata/flechette";
import type { Batch } from "../../runtime/columns/column.js";
import { arrowBatches, arrowFields } from "../../runtime/tables/arrow.js";
import type { Field } from "../../runtime/types.js";
import { damaged } from "../failures.js";
import type { BinaryContent, Format } from "../layout.js";
import { decodeLz4Frame } from "./lz4-frame.js";
import { type Message, readMessages } from "./messages.js";

/** flechette keeps its codecs in one registry. They are lent to it for one call, and a program's own are left alone. */
async function decodeCompressed(messages: Uint8Array[]): Promise<ReturnType<typeof tableFromIPC>> {
  const { decompressZstd } = await import("hyparquet-compressors");
  const decoders = [
    [CompressionType.LZ4_FRAME, decodeLz4Frame],
    [CompressionType.ZSTD, (bytes: Uint8Array) => new Uint8Array(decompressZstd(bytes))],
  ] as const;
  const lent = decoders.filter(([type]) => !getCompressionCodec(type));
  for (const [type, decode] of lent) setCompressionCodec(type, { decode, encode: (bytes) => bytes });
  try {
    return tableFromIPC(messages);
  } finally {
    for (const [type] of lent) setCompressionCodec(type, null as never);
  }
}

/** The messages that the next rows depend on, and rows that wait to be decoded with them. */
class PendingRows {
  private context: Message[] = [];
  private contextBytes = 0;
  private rows: (Message & { kind: "rows" })[] = [];
  private rowBytes = 0;

  /** Dictionaries are decoded again with each run of rows, so a run must outweigh them for the work to stay linear. */
  get isWorthDecoding(): boolean {
    return this.rowBytes >= 4 * this.contextBytes;
  }

  add(message: Message): void {
    if (message.kind === "rows") {
      this.rows.push(message);
      this.rowBytes += message.bytes.length;
      return;
    }
    if (message.kind === "dictionary" && !message.isDelta) {
      this.context = this.context.filter((old) => old.kind !== "dictionary" || old.id !== message.id);
    }
    this.context.push(message);
    this.contextBytes = this.context.reduce((sum, { bytes }) => sum + bytes.length, 0);
  }

  async decode(fields: readonly Field[]): Promise<Iterable<Batch>> {
    const { rows } = this;
    this.rows = [];
    this.rowBytes = 0;
    if (fields.length === 0 || rows.length === 0) return rows.map(({ length }) => ({ length, columns: [] }));
    const messages = [...this.context, ...rows].map(({ bytes }) => bytes);
    const table = rows.some(({ isCompressed }) => isCompressed)
      ? await decodeCompressed(messages)
      : tableFromIPC(messages);
    return arrowBatches(table, fields);
  }
}

export const arrow: Format<BinaryContent> = {
  async inspect(source) {
    try {
      for await (const { kind, bytes } of readMessages(source)) {
        if (kind !== "schema") break;
        return { format: "arrow", fields: arrowFields(tableFromIPC([bytes])) };
      }
      throw new Error("it does not begin with a schema");
    } catch (cause) {
      throw damaged(source.name, "Arrow", cause);
    }
  },

  async *scan(source, content, { columns, watch }) {
    const fields = columns.map(({ name }) => content.fields.find((field) => field.name === name) as Field);
    const pending = new PendingRows();
    try {
      for await (const message of readMessages(source, watch)) {
        // Rows before a delta read the same with it; rows before a replacement do not.
        if (message.kind === "dictionary" && !message.isDelta) yield* await pending.decode(fields);
        pending.add(message);
        if (pending.isWorthDecoding) yield* await pending.decode(fields);
      }
      yield* await pending.decode(fields);
    } catch (cause) {
      throw damaged(source.name, "Arrow", cause);
    }
  },
};
