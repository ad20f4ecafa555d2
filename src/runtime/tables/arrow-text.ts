import type { Column } from "../columns/column.js";
import { textColumn, textEntries } from "../text/text-column.js";
import { areUtf8 } from "../text/utf8.js";
import type { Chunk } from "./arrow-types.js";
import { invalidTable } from "./cells.js";

/** Strings as the bytes that they are. Undefined if the chunk holds 2 GiB or more, which spans cannot reach. */
export function viewText(chunk: Chunk, validity: Uint8Array | null, isDictionary: boolean): Column | undefined {
  const offsets = (chunk.valueOffsets ?? chunk.offsets) as Int32Array | BigInt64Array;
  const base = Number(offsets[0]);
  const bytes = (chunk.values as Uint8Array).subarray(base, Number(offsets[chunk.length]));
  if (bytes.length >= 2 ** 31) return undefined;
  const step = offsets.BYTES_PER_ELEMENT / 4;
  const words = new Int32Array(offsets.buffer, offsets.byteOffset, step * (chunk.length + 1));
  const spans = new Int32Array(2 * chunk.length);
  // Ends up negative if an offset is negative or goes backwards.
  let bits = 0;
  for (let row = 0, start = 0; row < chunk.length; row++) {
    const end = (words[step * row + step] - base) | 0;
    spans[2 * row] = start;
    spans[2 * row + 1] = end;
    bits |= end | (end - start);
    start = end;
  }
  if (bits < 0 || spans[spans.length - 1] > bytes.length || !areUtf8(bytes, spans))
    throw invalidTable("An Arrow string is not valid UTF-8.");
  // A result may keep a dictionary, so that gets bytes of its own.
  return isDictionary && !validity
    ? textEntries(spans, { bytes: new Uint8Array(bytes) })
    : textColumn(spans, validity, { bytes });
}
