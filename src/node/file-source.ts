import { closeSync, createReadStream, openSync, readSync, type Stats } from "node:fs";
import { type ByteSource, CHUNK_BYTES } from "../io/bytes/source.js";
import { streamSource } from "../io/bytes/stream-source.js";
import { SinterError } from "../runtime/errors.js";
import { fileFailure } from "./file-failure.js";

function reading<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (cause) {
    throw fileFailure("read", path, cause);
  }
}

/** The first `size` bytes of a regular file. Rows that are added while it is read are left out. */
export function fileSource(path: string, size: number): ByteSource {
  return {
    name: path,
    size,
    canRestart: () => true,
    async *chunks(watch, start = 0, end = size) {
      const descriptor = reading(path, () => openSync(path, "r"));
      try {
        const buffer = new Uint8Array(Math.min(CHUNK_BYTES, end - start));
        for (let at = start; at < end; ) {
          const count = reading(path, () => readSync(descriptor, buffer, 0, Math.min(buffer.length, end - at), at));
          if (count === 0) {
            const reason = "The file became shorter while it was in use. Open it again once it is complete.";
            throw new SinterError("DAMAGED_FILE", reason, { file: path });
          }
          yield buffer.subarray(0, count);
          at += count;
          // Reading in place is quicker than through the thread pool, but signals and timers need their turn.
          await new Promise(setImmediate);
          watch?.(at);
        }
      } finally {
        closeSync(descriptor);
      }
    },
  };
}

/** Pipes, devices and files that report no size flow once. */
export function pathSource(path: string, stats: Stats): ByteSource {
  if (stats.isFile() && stats.size > 0) return fileSource(path, stats.size);
  return streamSource(path, () => createReadStream(path)[Symbol.asyncIterator]());
}
