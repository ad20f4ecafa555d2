// The least and the greatest value of a column chunk, in the forms that the library takes for statistics.
import type { SchemaElement } from "hyparquet-writer";
import { compareBytes } from "../../../runtime/text/utf8.js";
import { viewOf } from "../../bytes/source.js";
import { LENGTH_BYTES, type SpannedValues } from "./plain-values.js";

type Bound = boolean | number | bigint | Uint8Array;

/** Undefined if no value has a place in the order. */
export type Bounds = readonly [least: Bound, greatest: Bound] | undefined;

/** Leaves NaN out. A zero counts as both zeros, as the format asks. */
function numberBounds(numbers: Int32Array | Float32Array | Float64Array): Bounds {
  let least = Infinity;
  let greatest = -Infinity;
  for (let at = 0; at < numbers.length; at++) {
    if (numbers[at] < least) least = numbers[at];
    if (numbers[at] > greatest) greatest = numbers[at];
  }
  if (least > greatest) return undefined;
  return [least === 0 ? -0 : least, greatest === 0 ? 0 : greatest];
}

/** The positions of the least and the greatest of `count` values. */
function extremes(count: number, compare: (a: number, b: number) => number): [number, number] {
  let least = 0;
  let greatest = 0;
  for (let at = 1; at < count; at++) {
    if (compare(at, least) < 0) least = at;
    else if (compare(at, greatest) > 0) greatest = at;
  }
  return [least, greatest];
}

function longBounds({ buffer, byteOffset, length }: Uint8Array): Bounds {
  const words = new Int32Array(buffer, byteOffset, length / 4);
  const longs = new BigInt64Array(buffer, byteOffset, length / 8);
  const [least, greatest] = extremes(
    longs.length,
    (a, b) => words[2 * a + 1] - words[2 * b + 1] || (words[2 * a] >>> 0) - (words[2 * b] >>> 0),
  );
  return [longs[least], longs[greatest]];
}

/** Sixteen bytes each, the highest first. */
function decimalBounds(bytes: Uint8Array): Bounds {
  const view = viewOf(bytes);
  const [least, greatest] = extremes(
    bytes.length / 16,
    (a, b) =>
      view.getInt8(16 * a) - view.getInt8(16 * b) ||
      compareBytes(bytes, 16 * a, 16 * a + 16, bytes, 16 * b, 16 * b + 16),
  );
  const decimalAt = (at: number): bigint => (view.getBigInt64(16 * at) << 64n) + view.getBigUint64(16 * at + 8);
  return [decimalAt(least), decimalAt(greatest)];
}

function textBounds({ bytes, spans }: SpannedValues): Bounds {
  const startOf = (at: number): number => spans[2 * at] + LENGTH_BYTES;
  const endOf = (at: number): number => spans[2 * at + 1];
  const [least, greatest] = extremes(spans.length / 2, (a, b) =>
    compareBytes(bytes, startOf(a), endOf(a), bytes, startOf(b), endOf(b)),
  );
  return [bytes.subarray(startOf(least), endOf(least)), bytes.subarray(startOf(greatest), endOf(greatest))];
}

/** The bounds of texts are views. */
export function boundsOf(values: SpannedValues, type: SchemaElement["type"]): Bounds {
  const { bytes } = values;
  const { buffer, byteOffset } = bytes;
  const count = values.spans.length / 2;
  if (count === 0) return undefined;
  switch (type) {
    case "BOOLEAN":
      return [!bytes.includes(0), bytes.some((byte) => byte !== 0)];
    case "INT32":
      return numberBounds(new Int32Array(buffer, byteOffset, count));
    case "FLOAT":
      return numberBounds(new Float32Array(buffer, byteOffset, count));
    case "DOUBLE":
      return numberBounds(new Float64Array(buffer, byteOffset, count));
    case "INT64":
      return longBounds(bytes);
    case "BYTE_ARRAY":
      return textBounds(values);
    default:
      return decimalBounds(bytes);
  }
}

/** A reader that finds no NaN in a chunk can trust its greatest value. Undefined for types that have no NaN. */
export function nanCount({ bytes, spans }: SpannedValues, type: SchemaElement["type"]): bigint | undefined {
  if (type !== "FLOAT" && type !== "DOUBLE") return undefined;
  const Floats = type === "FLOAT" ? Float32Array : Float64Array;
  const numbers = new Floats(bytes.buffer as ArrayBuffer, bytes.byteOffset, spans.length / 2);
  let count = 0;
  for (let at = 0; at < numbers.length; at++) if (Number.isNaN(numbers[at])) count++;
  return BigInt(count);
}
