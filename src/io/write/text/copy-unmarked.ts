import type { ByteBuffer } from "../byte-buffer.js";
import type { TextSpans } from "../text-spans.js";

/** For each byte, 1 if it is marked. */
export const markBytes = (isMarked: (byte: number) => boolean): Uint8Array =>
  new Uint8Array(256).map((_, byte) => Number(isMarked(byte)));

/**
 * Appends the bytes from `start` up to the first that is marked, or else up to `end`. Returns where it stopped. It takes
 * four bytes a step, since most text has nothing to escape.
 */
export function copyUnmarked(text: TextSpans, start: number, end: number, marks: Uint8Array, out: ByteBuffer): number {
  out.reserve(end - start);
  const { bytes, view } = text;
  const target = out.view;
  let from = start;
  let to = out.length;
  for (; from + 4 <= end; from += 4, to += 4) {
    const word = view.getInt32(from, true);
    if (marks[word & 255] | marks[(word >> 8) & 255] | marks[(word >> 16) & 255] | marks[word >>> 24]) break;
    target.setInt32(to, word, true);
  }
  for (; from < end && marks[bytes[from]] === 0; from++, to++) target.setUint8(to, bytes[from]);
  out.length = to;
  return from;
}
