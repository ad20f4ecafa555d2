import { type ByteSource, CHUNK_BYTES, type RandomReader } from "../bytes/source.js";
import { TextFault } from "../failures.js";
import type { FileScan } from "../layout.js";
import { option } from "../options.js";
import type { Machine } from "../wasm/machine.js";
import type { Window } from "./window.js";
import { WindowBuffer } from "./window-buffer.js";

const LONGEST_RECORD = 64 << 20;
/** So few that they are still in the processor's cache when they are scanned. */
const READ_BYTES = 256 << 10;

/** Lets signals and timers have their turn, on a host where that is cheap. */
const giveWay = (): Promise<unknown> | undefined =>
  typeof setImmediate === "function" ? new Promise((resolve) => setImmediate(resolve)) : undefined;

/** Reads straight into the buffer, and pauses after each piece. */
async function* readInto(buffer: WindowBuffer, reader: RandomReader, start: number, end: number, scan: FileScan) {
  try {
    for (let at = start, size = READ_BYTES; at < end; ) {
      const target = buffer.extend(Math.min(size - (at % size), end - at));
      const waiting = reader.read(target, at);
      at += target.length;
      // A reader that must be awaited gets larger reads: each wait costs more than the cache saves.
      if (waiting) size = CHUNK_BYTES;
      await waiting;
      yield;
      if (at % CHUNK_BYTES !== 0 && at < end) continue;
      await giveWay();
      scan.watch(at);
    }
  } finally {
    reader.close();
  }
}

/** Copies into the buffer, and pauses after each piece. */
async function* copyInto(buffer: WindowBuffer, chunks: AsyncIterable<Uint8Array>, skip: number) {
  let toSkip = skip;
  for await (const chunk of chunks) {
    for (let at = toSkip; at < chunk.length; at += READ_BYTES) {
      const piece = chunk.subarray(at, at + READ_BYTES);
      buffer.extend(piece.length).set(piece);
      yield;
    }
    toSkip = Math.max(0, toSkip - chunk.length);
  }
}

/**
 * A file or a range of it, less its first `skip` bytes. The receiver says how much of each window it used, and the
 * rest, which is an unfinished record, begins the next.
 */
export async function* windows(
  source: ByteSource,
  scan: FileScan,
  skip: number,
  machine: Machine | undefined,
): AsyncGenerator<Window, void, number> {
  const { range } = scan;
  const buffer = new WindowBuffer(machine);
  const pieces =
    source.open && source.size !== undefined
      ? readInto(buffer, source.open(), (range?.start ?? 0) + skip, range?.end ?? source.size, scan)
      : copyInto(buffer, source.chunks(scan.watch, range?.start, range?.end), skip);
  let carried = 0;
  for await (const _ of pieces) {
    // Waiting for a long record to double keeps the total work linear.
    if (buffer.length < Math.min(2 * carried, LONGEST_RECORD)) continue;
    buffer.drop(yield buffer.window("bytes"));
    carried = buffer.length;
    if (carried > LONGEST_RECORD) {
      const reason = `The record is longer than the limit of ${LONGEST_RECORD >> 20} MiB. Look for a quote that is never closed. If JSON has its rows under a key, set ${option("records")}.`;
      throw new TextFault("RECORD_TOO_LONG", reason);
    }
  }
  yield buffer.window(range && range.end !== source.size ? "range" : "nothing");
}
