import { SinterError } from "../../runtime/errors.js";
import { type ByteSource, CHUNK_BYTES } from "./source.js";

async function readBlob(name: string, blob: Blob): Promise<Uint8Array> {
  try {
    return new Uint8Array(await blob.arrayBuffer());
  } catch (cause) {
    const reason = "The file cannot be read. If it has changed or moved, choose it again.";
    throw new SinterError("CANNOT_READ_FILE", reason, { file: name, cause });
  }
}

export function memorySource(name: string, data: Uint8Array | Blob): ByteSource {
  const size = "size" in data ? data.size : data.length;
  return {
    name,
    size,
    canRestart: () => true,
    open: () => ({
      read(target, position) {
        const end = position + target.length;
        if (!("size" in data)) return target.set(data.subarray(position, end));
        return readBlob(name, data.slice(position, end)).then((bytes) => target.set(bytes));
      },
      close() {},
    }),
    async *chunks(watch, start = 0, end = size) {
      for (let at = start; at < end; at += CHUNK_BYTES) {
        const stop = Math.min(at + CHUNK_BYTES, end);
        yield "size" in data ? await readBlob(name, data.slice(at, stop)) : data.subarray(at, stop);
        watch?.(stop);
      }
    },
  };
}
