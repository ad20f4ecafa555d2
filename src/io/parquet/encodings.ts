import type { Encoding, SchemaElement } from "hyparquet";
import { deltaByteArray, deltaLengthByteArray } from "hyparquet/src/delta.js";
import { SinterError } from "../../runtime/errors.js";
import { concatenate, viewOf } from "../bytes/source.js";
import { readDeltas } from "./delta.js";
import { readHybrid } from "./hybrid.js";

/** A page's values before their meaning is applied: `count` of them in `bytes`, a boolean taking a byte. */
export interface StoredValues {
  /** For values of one width, aligned so that a typed array can view them. */
  readonly bytes: Uint8Array;
  readonly count: number;
  /** For byte arrays of any length: a start and an end for each. */
  readonly spans?: Int32Array;
}

const WIDTHS: Readonly<Record<string, number>> = { INT32: 4, FLOAT: 4, INT64: 8, DOUBLE: 8, INT96: 12 };

function firstBytes(page: Uint8Array, length: number): Uint8Array {
  if (page.length < length) throw new Error("a page ends early");
  return page.subarray(0, length);
}

function plainSpans(page: Uint8Array, count: number): StoredValues {
  const view = viewOf(page);
  const spans = new Int32Array(2 * count);
  for (let index = 0, at = 0; index < count; index++) {
    spans[2 * index] = at + 4;
    at += 4 + view.getUint32(at, true);
    if (at > page.length) throw new Error("a page ends early");
    spans[2 * index + 1] = at;
  }
  return { bytes: page, count, spans };
}

function deltaSpans(page: Uint8Array, count: number, decode: typeof deltaByteArray): StoredValues {
  const values = new Array<Uint8Array>(count);
  decode({ view: viewOf(page), offset: 0 }, count, values);
  const spans = new Int32Array(2 * count);
  for (let index = 0, at = 0; index < count; index++) {
    spans[2 * index] = at;
    at += values[index].length;
    spans[2 * index + 1] = at;
  }
  return { bytes: concatenate(values), count, spans };
}

function joinStreams(page: Uint8Array, count: number, width: number): Uint8Array {
  const bytes = new Uint8Array(firstBytes(page, count * width).length);
  for (let stream = 0; stream < width; stream++) {
    for (let index = 0; index < count; index++) bytes[index * width + stream] = page[stream * count + index];
  }
  return bytes;
}

function booleans(page: Uint8Array, count: number, encoding: Encoding): Uint8Array {
  if (encoding === "RLE") return new Uint8Array(readHybrid(page.subarray(4), 1, count));
  const bits = firstBytes(page, (count + 7) >> 3);
  return new Uint8Array(count).map((_, index) => (bits[index >> 3] >> (index & 7)) & 1);
}

/** May change `page`, and the bytes just before it in its buffer. */
function aligned(page: Uint8Array): Uint8Array {
  // Moving a page down over its header costs less than a new buffer.
  const shift = page.byteOffset & 7;
  const moved = new Uint8Array(page.buffer, page.byteOffset - shift, page.length + shift);
  return moved.copyWithin(0, shift).subarray(0, page.length);
}

/** The values of a page that is not dictionary-encoded. The page is used up. */
export function readValues(page: Uint8Array, count: number, encoding: Encoding, element: SchemaElement): StoredValues {
  const width = WIDTHS[element.type ?? ""] ?? element.type_length ?? 0;
  if (count === 0) return { bytes: new Uint8Array(0), count };
  if (element.type === "BOOLEAN") return { bytes: booleans(page, count, encoding), count };
  switch (encoding) {
    case "PLAIN":
      if (element.type === "BYTE_ARRAY") return plainSpans(page, count);
      return { bytes: aligned(firstBytes(page, count * width)), count };
    case "BYTE_STREAM_SPLIT":
      return { bytes: joinStreams(page, count, width), count };
    case "DELTA_BINARY_PACKED":
      return { bytes: new Uint8Array(readDeltas(page, count, width / 4).buffer), count };
    case "DELTA_LENGTH_BYTE_ARRAY":
      return deltaSpans(page, count, deltaLengthByteArray);
    case "DELTA_BYTE_ARRAY":
      return deltaSpans(page, count, deltaByteArray);
    default: {
      const reason = `The Parquet encoding ${encoding} cannot be read. Write the file with its writer's default encodings.`;
      throw new SinterError("UNSUPPORTED_FORMAT", reason);
    }
  }
}
