import { buildColumn } from "../../runtime/columns/builder.js";
import { type Column, makeColumn } from "../../runtime/columns/column.js";
import { quoted, SinterError } from "../../runtime/errors.js";
import { textColumn } from "../../runtime/text/text-column.js";
import { areUtf8 } from "../../runtime/text/utf8.js";
import type { DataType, Exact } from "../../runtime/types.js";
import { timestampOf } from "../../runtime/values/calendar.js";
import { addExact, exact, fitBits, fromHalves, multiplyExact, wrapBits } from "../../runtime/values/exact.js";
import type { StoredValues } from "./encodings.js";
import type { SchemaNode } from "./schema.js";

const JULIAN_DAY_OF_1970 = 2_440_588;

function bigEndianInteger(bytes: Uint8Array, start: number, end: number): Exact {
  let value = (bytes[start] << 24) >> 24;
  let at = start + 1;
  for (; at < end && Math.abs(value) < 2 ** 44; at++) value = value * 256 + bytes[at];
  if (at >= end) return end > start ? value : 0;
  let large = BigInt(value);
  for (; at < end; at++) large = (large << 8n) + BigInt(bytes[at]);
  return exact(large);
}

/** Divides by 1,000, rounding down, without the BigInt that today's nanoseconds would need. */
function nanosToMicros(low: number, high: number): Exact {
  const upper = Math.floor(high / 1000);
  return fromHalves(Math.floor(((high - upper * 1000) * 2 ** 32 + (low >>> 0)) / 1000), upper);
}

function millisToMicros(low: number, high: number): Exact {
  const micros = fitBits(multiplyExact(fromHalves(low, high), 1000), 64);
  if (micros === null) throw new SinterError("INVALID_VALUE", "A timestamp is more than 290,000 years from 1970.");
  return micros;
}

const uuidText = (bytes: Uint8Array): string =>
  Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0"))
    .join("")
    .replace(/^(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");

function byteArrayColumn({ bytes, count, spans }: StoredValues, { name, physical, width, type }: SchemaNode): Column {
  const edge = (index: number, side: number): number => (spans ? spans[2 * index + side] : (index + side) * width);
  if (type.kind === "decimal")
    return buildColumn(type, count, (at) => bigEndianInteger(bytes, edge(at, 0), edge(at, 1)));
  if (physical !== "BYTE_ARRAY" || !spans)
    return buildColumn(type, count, (at) => uuidText(bytes.subarray(edge(at, 0), edge(at, 1))));
  if (areUtf8(bytes, spans)) return textColumn(spans, null, { bytes });
  const reason = `Column ${quoted(name)} is damaged, or holds bytes that are not UTF-8 text. Leave it out of the query.`;
  throw new SinterError("INVALID_ENCODING", reason);
}

function longColumn(words: Int32Array, annotation: string | undefined, type: DataType): Column {
  const convert = (value: (low: number, high: number) => Exact): Column =>
    buildColumn(type, words.length / 2, (at) => value(words[2 * at], words[2 * at + 1]));
  if (annotation === "TIMESTAMP_MILLIS") return convert(millisToMicros);
  if (annotation === "TIMESTAMP_NANOS") return convert(nanosToMicros);
  if (annotation !== "UINT_64") return makeColumn(type, words, null, "int64");
  const wide = new Int32Array(2 * words.length);
  for (let at = 0; at < words.length; at++) wide[2 * at - (at & 1)] = words[at];
  return makeColumn(type, wide, null, "int128");
}

/** A column without NULLs, viewing the stored bytes where it can. */
export function storedColumn(stored: StoredValues, node: SchemaNode): Column {
  const { type } = node;
  const { buffer, byteOffset, length } = stored.bytes;
  const { count } = stored;
  const words = (): Int32Array => new Int32Array(buffer, byteOffset, length / 4);
  switch (node.physical) {
    case "BOOLEAN":
      return makeColumn(type, stored.bytes);
    case "FLOAT":
      return makeColumn(type, new Float32Array(buffer, byteOffset, count));
    case "DOUBLE":
      return makeColumn(type, new Float64Array(buffer, byteOffset, count));
    case "INT32":
      if (type.kind === "bigint") return makeColumn(type, new Float64Array(new Uint32Array(buffer, byteOffset, count)));
      return makeColumn(type, words());
    case "INT64":
      return longColumn(words(), node.annotation, type);
    case "INT96": {
      const parts = words();
      // Spark lets far dates overflow as it writes them, and the same overflow restores them.
      const micros = (at: number): Exact => nanosToMicros(parts[at], parts[at + 1]);
      return buildColumn(type, count, (at) =>
        wrapBits(addExact(timestampOf(parts[3 * at + 2] - JULIAN_DAY_OF_1970, 0), micros(3 * at)), 64),
      );
    }
    default:
      return byteArrayColumn(stored, node);
  }
}
