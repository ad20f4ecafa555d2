import { grown } from "../../runtime/columns/typed-arrays.js";
import { SinterError } from "../../runtime/errors.js";
import { viewOf } from "../bytes/source.js";
import { readDeltas } from "./delta.js";
import { readHybrid } from "./hybrid.js";
import type { SchemaNode } from "./schema.js";
import { ByteCursor } from "./thrift.js";

/** A page's values before their meaning is applied: `count` of them in `bytes`, a boolean taking a byte. */
export interface StoredValues {
  /** For values of one width, aligned so that a typed array can view them. */
  readonly bytes: Uint8Array;
  readonly count: number;
  /** For byte arrays of any length: a start and an end for each. */
  readonly spans?: Int32Array;
}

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

/** DELTA_LENGTH_BYTE_ARRAY: the lengths, and then the bytes. */
function lengthSpans(cursor: ByteCursor, count: number): Required<StoredValues> {
  const spans = new Int32Array(2 * count);
  for (const [index, length] of readDeltas(cursor, count, 1).entries()) {
    spans[2 * index] = cursor.at;
    cursor.at += length >>> 0;
    if (cursor.at > cursor.bytes.length) throw new Error("a page ends early");
    spans[2 * index + 1] = cursor.at;
  }
  return { bytes: cursor.bytes, count, spans };
}

/** DELTA_BYTE_ARRAY: how much each value shares with the one before it, and then the rest of each. */
function prefixSpans(page: Uint8Array, count: number): StoredValues {
  const cursor = new ByteCursor(page);
  const shared = readDeltas(cursor, count, 1);
  const { spans } = lengthSpans(cursor, count);
  let bytes = new Uint8Array(page.length);
  for (let index = 0, previous = 0, at = 0; index < count; index++) {
    const rest = page.subarray(spans[2 * index], spans[2 * index + 1]);
    const end = at + shared[index] + rest.length;
    if (shared[index] >>> 0 > at - previous || end >= 2 ** 31) throw new Error("a prefix is too long");
    bytes = grown(bytes, end).copyWithin(at, previous, previous + shared[index]);
    bytes.set(rest, at + shared[index]);
    spans.set([at, end], 2 * index);
    previous = at;
    at = end;
  }
  return { bytes: bytes.subarray(0, spans[2 * count - 1]), count, spans };
}

function joinStreams(page: Uint8Array, count: number, width: number): Uint8Array {
  const bytes = new Uint8Array(firstBytes(page, count * width).length);
  for (let stream = 0; stream < width; stream++) {
    for (let index = 0; index < count; index++) bytes[index * width + stream] = page[stream * count + index];
  }
  return bytes;
}

function booleans(page: Uint8Array, count: number, encoding: string): Uint8Array {
  if (encoding === "RLE") {
    const values = readHybrid(page.subarray(4), 1, count);
    for (let index = 0; index < count; index++) if (values[index] > 1) throw new Error("a boolean is out of range");
    return new Uint8Array(values);
  }
  const bits = firstBytes(page, Math.ceil(count / 8));
  return new Uint8Array(count).map((_, index) => (bits[index >> 3] >> (index & 7)) & 1);
}

/** The values of a page that is not dictionary-encoded. Only byte arrays view the page. */
export function readValues(
  page: Uint8Array,
  count: number,
  encoding: string,
  { physical, width }: SchemaNode,
): StoredValues {
  if (count === 0) return { bytes: new Uint8Array(0), count, spans: new Int32Array(0) };
  if (physical === "BOOLEAN") return { bytes: booleans(page, count, encoding), count };
  const isInteger = physical === "INT32" || physical === "INT64";
  if (encoding === "PLAIN")
    return physical === "BYTE_ARRAY"
      ? plainSpans(page, count)
      : { bytes: firstBytes(page, count * width).slice(), count };
  if (encoding === "BYTE_STREAM_SPLIT" && width > 0) return { bytes: joinStreams(page, count, width), count };
  if (encoding === "DELTA_BINARY_PACKED" && isInteger)
    return { bytes: new Uint8Array(readDeltas(new ByteCursor(page), count, width / 4).buffer), count };
  if (encoding === "DELTA_LENGTH_BYTE_ARRAY" && physical === "BYTE_ARRAY")
    return lengthSpans(new ByteCursor(page), count);
  if (encoding === "DELTA_BYTE_ARRAY" && physical.endsWith("BYTE_ARRAY")) return prefixSpans(page, count);
  const reason = `The Parquet encoding ${encoding} cannot be read. Write the file with its writer's default encodings.`;
  throw new SinterError("UNSUPPORTED_FORMAT", reason);
}
