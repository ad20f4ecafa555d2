import { SinterError } from "../runtime/errors.js";
import type { StreamingTable } from "../runtime/tables/streaming.js";
import { memorySource } from "./bytes/memory-source.js";
import type { ByteSource } from "./bytes/source.js";
import { streamSource } from "./bytes/stream-source.js";
import { FileTable } from "./file-table.js";
import { checkedOptions, type ReadOptions } from "./options.js";

type TableBytes = Blob | Uint8Array | ArrayBuffer | ReadableStream;

/** Not every browser can iterate a stream itself. */
async function* chunksOf(stream: ReadableStream): AsyncGenerator<unknown> {
  const reader = stream.getReader();
  try {
    for (let step = await reader.read(); !step.done; step = await reader.read()) yield step.value;
  } finally {
    await reader.cancel().catch(() => undefined);
  }
}

function sourceOf(data: TableBytes): ByteSource {
  const name = "the input";
  if (ArrayBuffer.isView(data))
    return memorySource(name, new Uint8Array(data.buffer, data.byteOffset, data.byteLength));
  if (data instanceof ArrayBuffer) return memorySource(name, new Uint8Array(data));
  if (data instanceof Blob) return memorySource("name" in data ? String(data.name) : name, data);
  if (data instanceof ReadableStream) return streamSource(name, () => chunksOf(data));
  const reason =
    "readTable takes a Blob, a Uint8Array, an ArrayBuffer or a ReadableStream. " +
    'For text, pass new Blob([text]); for a path, use readFile from "sinter/node".';
  throw new SinterError("INVALID_TABLE", reason);
}

/** CSV, JSON, Arrow or Parquet bytes, gzipped or not, as a table for `sqlAsync` and `runAsync`. */
export function readTable(source: TableBytes, options: ReadOptions = {}): StreamingTable {
  const bytes = sourceOf(source);
  return FileTable.over(async () => [{ source: bytes }], checkedOptions(options), false);
}
