import { closeSync, createReadStream, openSync, readSync, type Stats } from "node:fs";
import { type ByteSource, CHUNK_BYTES, type RandomReader } from "../io/bytes/source.js";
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

/** Reads synchronously, which is quicker than through Node's thread pool. */
function openReader(path: string): RandomReader {
  const descriptor = reading(path, () => openSync(path, "r"));
  return {
    read(target, position) {
      for (let at = 0; at < target.length; ) {
        const count = reading(path, () => readSync(descriptor, target, at, target.length - at, position + at));
        if (count === 0) {
          const reason = "The file became shorter while it was in use. Open it again once it is complete.";
          throw new SinterError("DAMAGED_FILE", reason, { file: path });
        }
        at += count;
      }
    },
    close: () => closeSync(descriptor),
  };
}

/** The first `size` bytes of a regular file. Rows that are added while it is read are left out. */
export function fileSource(path: string, size: number): ByteSource {
  return {
    name: path,
    size,
    canRestart: () => true,
    open: () => openReader(path),
    async *chunks(watch, start = 0, end = size) {
      const reader = openReader(path);
      try {
        const buffer = new Uint8Array(Math.min(CHUNK_BYTES, end - start));
        for (let at = start; at < end; ) {
          const chunk = buffer.subarray(0, end - at);
          reader.read(chunk, at);
          yield chunk;
          at += chunk.length;
          // Signals and timers need their turn.
          await new Promise(setImmediate);
          watch?.(at);
        }
      } finally {
        reader.close();
      }
    },
  };
}

/** Pipes, devices and files that report no size are read as streams. */
export function pathSource(path: string, stats: Stats): ByteSource {
  if (stats.isFile() && stats.size > 0) return fileSource(path, stats.size);
  return streamSource(path, () => createReadStream(path)[Symbol.asyncIterator]());
}
