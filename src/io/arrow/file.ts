import { type SeekableSource, seekable } from "../bytes/seekable.js";
import { type ByteSource, concatenate, hasMark, readRange, viewOf, type Watch } from "../bytes/source.js";
import type { ByteRange } from "../layout.js";
import { ByteReader } from "./byte-reader.js";
import { checkSchema } from "./checks.js";
import { FlatTable } from "./flat-table.js";
import { type Message, readMessage } from "./messages.js";

/** A file ends with its footer's length in four bytes, and then "ARROW1". */
const TRAILER_BYTES = 10;
/** A block is the footer's entry for one message: its offset, and the lengths of its metadata and its body. */
const BLOCK_BYTES = 24;

interface Footer {
  readonly schema: Message;
  readonly dictionaries: readonly ByteRange[];
  readonly batches: readonly ByteRange[];
}

/** Some writers keep the schema only in the footer. This wraps the footer in a message whose header points at it. */
function schemaMessage(footer: Uint8Array, table: FlatTable): Message {
  const padding = new Uint8Array(-footer.length & 7);
  const frame = Int32Array.of(-1, 32 + footer.length + padding.length);
  // A root offset; the table's layout, placing version, kind and header; then the table, 16 bytes before the footer.
  const layout = Uint16Array.of(16, 0, 10, 12, 8, 10, 4, 0);
  const message = Int32Array.of(12, 12 + table.table(1).start, table.byte(0) | (1 << 16), 0);
  const head = [frame, layout, message].map(({ buffer }) => new Uint8Array(buffer));
  return { kind: "schema", bytes: concatenate([...head, footer, padding]) };
}

async function readFooter(source: SeekableSource): Promise<Footer> {
  const end = Math.max(0, source.size - TRAILER_BYTES);
  const trailer = await readRange(source, end, source.size);
  const length = hasMark(trailer, "ARROW1", 4) ? viewOf(trailer).getUint32(0, true) : Infinity;
  if (length > end) throw new Error("its footer is missing");
  const footer = await readRange(source, end - length, end);
  const view = viewOf(footer);
  const table = new FlatTable(view, 0);
  checkSchema(table.table(1));
  const blocks = (field: number): ByteRange[] =>
    table.structs(field, BLOCK_BYTES).map((at) => {
      const start = Number(view.getBigUint64(at, true));
      if (start >= end) throw new Error("a batch lies outside the file");
      // Writers differ on whether a block's length counts its eight bytes of framing.
      const size = 8 + view.getUint32(at + 8, true) + Number(view.getBigUint64(at + 16, true));
      return { start, end: Math.min(end, start + size) };
    });
  return { schema: schemaMessage(footer, table), dictionaries: blocks(2), batches: blocks(3) };
}

async function readBlock(source: ByteSource, { start, end }: ByteRange, kind: Message["kind"]): Promise<Message> {
  const reader = new ByteReader(source.chunks(undefined, start, end));
  const message = await readMessage(reader).finally(() => reader.close());
  if (message?.kind !== kind) throw new Error("its footer does not match its batches");
  return message;
}

/** The schema, the dictionaries, and the record batches that begin in `range`, of a file in the IPC file format. */
export async function* fileMessages(stored: ByteSource, watch?: Watch, range?: ByteRange): AsyncGenerator<Message> {
  const source = await seekable(stored, watch);
  const { schema, dictionaries, batches } = await readFooter(source);
  yield schema;
  for (const block of dictionaries) yield await readBlock(source, block, "dictionary");
  for (const block of batches) {
    if (range && (block.start < range.start || block.start >= range.end)) continue;
    yield await readBlock(source, block, "rows");
    if (source === stored) watch?.(Math.min(block.end, range?.end ?? block.end));
  }
}

/** Where the batches after the first begin, if the file holds them in order. */
export async function batchOffsets(source: ByteSource): Promise<number[]> {
  const starts = (await readFooter(await seekable(source))).batches.map(({ start }) => start);
  return starts.every((start, index) => index === 0 || start > starts[index - 1]) ? starts.slice(1) : [];
}
