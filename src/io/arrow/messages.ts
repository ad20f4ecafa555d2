import { type ByteSource, concatenate, hasMark, viewOf, type Watch } from "../bytes/source.js";
import { ByteReader } from "./byte-reader.js";

/** One IPC message, whole, as flechette reads it. */
export type Message = { readonly bytes: Uint8Array } & (
  | { readonly kind: "schema" }
  | { readonly kind: "rows"; readonly length: number; readonly isCompressed: boolean }
  | { readonly kind: "dictionary"; readonly id: number; readonly isDelta: boolean }
);

const LONGEST_METADATA = 256 << 20;
const LONGEST_BODY = 2 ** 32 - LONGEST_METADATA;

/** A table in a FlatBuffer, as much of one as Arrow's Message.fbs needs. An absent field reads as 0. */
class FlatTable {
  private readonly start: number;

  constructor(
    private readonly view: DataView,
    pointer: number,
  ) {
    this.start = pointer + view.getInt32(pointer, true);
  }

  /** Where a field is, or 0. */
  locate(field: number): number {
    const layout = this.start - this.view.getInt32(this.start, true);
    const slot = 4 + 2 * field;
    const offset = slot < this.view.getUint16(layout, true) ? this.view.getUint16(layout + slot, true) : 0;
    return offset && this.start + offset;
  }

  byte(field: number): number {
    return this.locate(field) && this.view.getUint8(this.locate(field));
  }

  long(field: number): number {
    return this.locate(field) && Number(this.view.getBigInt64(this.locate(field), true));
  }

  table(field: number): FlatTable {
    return new FlatTable(this.view, this.locate(field));
  }
}

/** Undefined at the end marker. `first` is the message's first four bytes. */
async function readMessage(reader: ByteReader, first: Uint8Array): Promise<Message | undefined> {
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
  // The body must start on a multiple of 8 for typed arrays to view it.
  const head = concatenate([marker, lengthBytes, metadata, new Uint8Array(-length & 7)]);
  viewOf(head).setUint32(4, head.length - 8, true);
  const bytes = await reader.take(bodyLength, head);
  if (kind === 1) return { kind: "schema", bytes };
  if (kind === 2) return { kind: "dictionary", bytes, id: header.long(0), isDelta: header.byte(2) !== 0 };
  if (kind === 3) return { kind: "rows", bytes, length: header.long(0), isCompressed: header.locate(3) !== 0 };
  throw new Error("a message is of an unknown kind");
}

/** The messages of an IPC stream, or of a file, which is a stream between a mark and a footer. */
export async function* readMessages(source: ByteSource, watch?: Watch): AsyncGenerator<Message, void> {
  const reader = new ByteReader(source.chunks(watch));
  try {
    let first = await reader.take(4);
    const isFile = hasMark(first, "ARRO");
    if (isFile) {
      await reader.take(4);
      do first = await reader.take(4);
      while (first.every((byte) => byte === 0));
    }
    for (
      let message = await readMessage(reader, first);
      message;
      message = await readMessage(reader, await reader.take(4))
    ) {
      yield message;
    }
    const tail = await reader.tail(6);
    if (isFile && !hasMark(tail, "ARROW1")) throw new Error("its footer is missing");
    if (!isFile && tail.length > 0) throw new Error("bytes follow its end marker");
  } finally {
    await reader.close();
  }
}
