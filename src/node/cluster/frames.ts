// The pipes block, and a task has nothing else to do, so bytes go straight between them and their arrays.
import type * as fs from "node:fs";
import { END, type PipeFrame } from "./protocol.js";

const HEADER_BYTES = 8;

export function* readFrames({ readSync }: typeof fs, descriptor: number): Generator<PipeFrame> {
  const take = (length: number): Uint8Array => {
    const bytes = new Uint8Array(length);
    for (let at = 0; at < length; ) {
      const count = readSync(descriptor, bytes, at, length - at, null);
      if (count === 0) throw new Error("The task's input was cut short.");
      at += count;
    }
    return bytes;
  };
  for (;;) {
    const header = new DataView(take(HEADER_BYTES).buffer);
    const tag = header.getInt32(0, true);
    if (tag === END) return;
    yield { tag, bytes: take(header.getUint32(4, true)) };
  }
}

/** One write for all, so that the reader wakes once for many small frames. */
export function writeFrames({ writeSync }: typeof fs, descriptor: number, frames: readonly PipeFrame[]): void {
  const all = new Uint8Array(frames.reduce((sum, { bytes }) => sum + HEADER_BYTES + bytes.length, 0));
  const view = new DataView(all.buffer);
  let end = 0;
  for (const { tag, bytes } of frames) {
    view.setInt32(end, tag, true);
    view.setUint32(end + 4, bytes.length, true);
    all.set(bytes, end + HEADER_BYTES);
    end += HEADER_BYTES + bytes.length;
  }
  for (let at = 0; at < end; ) at += writeSync(descriptor, all, at);
}
