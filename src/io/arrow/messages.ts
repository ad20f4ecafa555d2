import { type ByteSource, concatenate, viewOf, type Watch } from "../bytes/source.js";
import { ByteReader } from "./byte-reader.js";
import { checkRecordBatch, checkSchema } from "./checks.js";
import { FlatTable } from "./flat-table.js";

/** One IPC message, whole, as flechette reads it. `codec` is Arrow's number for it, if the body is compressed. */
export type Message = { readonly bytes: Uint8Array } & (
  | { readonly kind: "schema" }
  | { readonly kind: "rows"; readonly length: number; readonly codec: number | undefined }
  | { readonly kind: "dictionary"; readonly id: number; readonly isDelta: boolean; readonly codec: number | undefined }
);

const LONGEST_METADATA = 256 << 20;
const LONGEST_BODY = 2 ** 32 - LONGEST_METADATA;

/** Undefined at the end marker. */
export async function readMessage(reader: ByteReader): Promise<Message | undefined> {
  const first = await reader.take(4);
  // Before Arrow 0.15 the length had no marker in front of it.
  const marker = new Uint8Array(4).fill(255);
  const lengthBytes = viewOf(first).getInt32(0, true) === -1 ? await reader.take(4) : first;
  const length = viewOf(lengthBytes).getUint32(0, true);
  if (length === 0) return undefined;
  if (length > LONGEST_METADATA) throw new Error("a message's length is out of range");
  const metadata = await reader.take(length);
  const message = new FlatTable(viewOf(metadata), 0);
  const [kind, header, bodyLength] = [message.byte(1), message.table(2), message.long(3)];
  if (bodyLength < 0 || bodyLength > LONGEST_BODY) throw new Error("a batch's length is out of range");
  // Kind 1 is a schema, 2 a dictionary and 3 a record batch.
  if (kind === 1) checkSchema(header);
  // The body must start on a multiple of 8 for typed arrays to view it.
  const head = concatenate([marker, lengthBytes, metadata, new Uint8Array(-length & 7)]);
  viewOf(head).setUint32(4, head.length - 8, true);
  const bytes = await reader.take(bodyLength, head);
  if (kind === 1) return { kind: "schema", bytes };
  const batch = kind === 2 ? header.table(1) : header;
  checkRecordBatch(message, batch);
  const codec = batch.locate(3) === 0 ? undefined : batch.table(3).byte(0);
  if (kind === 2) return { kind: "dictionary", bytes, id: header.long(0), isDelta: header.byte(2) !== 0, codec };
  if (kind === 3) return { kind: "rows", bytes, length: header.long(0), codec };
  throw new Error("a message is of an unknown kind");
}

/** The format allows a stream to end without its marker, though only between two messages. */
export async function* streamMessages(
  source: ByteSource,
  watch?: Watch,
  onNoMarker?: () => void,
): AsyncGenerator<Message, void> {
  const reader = new ByteReader(source.chunks(watch));
  try {
    while (await reader.hasMore()) {
      const message = await readMessage(reader);
      if (!message && (await reader.hasMore())) throw new Error("bytes follow its end marker");
      if (!message) return;
      yield message;
    }
    onNoMarker?.();
  } finally {
    await reader.close();
  }
}
