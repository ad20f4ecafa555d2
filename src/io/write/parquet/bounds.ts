// The least and the greatest value of a column chunk, in the forms that the library takes for statistics.
import { compareBytes } from "../../../runtime/text/utf8.js";
import { LENGTH_BYTES, type PlainValues } from "./plain-values.js";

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

/** Where the least and the greatest value start. `compare` takes the starts of two. */
function extremes(values: PlainValues, compare: (a: number, b: number) => number): [number, number] {
  let least = 0;
  let greatest = 0;
  for (let start = 0; start < values.byteCount; start = values.endOf(start)) {
    if (compare(start, least) < 0) least = start;
    else if (compare(start, greatest) > 0) greatest = start;
  }
  return [least, greatest];
}

function longBounds(values: PlainValues): Bounds {
  const { view } = values;
  const [least, greatest] = extremes(
    values,
    (a, b) =>
      view.getInt32(a + 4, true) - view.getInt32(b + 4, true) || view.getUint32(a, true) - view.getUint32(b, true),
  );
  return [view.getBigInt64(least, true), view.getBigInt64(greatest, true)];
}

/** Sixteen bytes each, the highest first. */
function decimalBounds(values: PlainValues): Bounds {
  const { bytes, view } = values;
  const [least, greatest] = extremes(
    values,
    (a, b) => view.getInt8(a) - view.getInt8(b) || compareBytes(bytes, a, a + 16, bytes, b, b + 16),
  );
  const decimalAt = (start: number): bigint => (view.getBigInt64(start) << 64n) + view.getBigUint64(start + 8);
  return [decimalAt(least), decimalAt(greatest)];
}

function textBounds(values: PlainValues): Bounds {
  const { bytes, view } = values;
  const [least, greatest] = extremes(values, (a, b) => {
    const aEnd = values.endOf(a);
    const bEnd = values.endOf(b);
    const shared = Math.min(aEnd - a, bEnd - b);
    // Texts such as URLs all start alike, and words pass over that faster than bytes.
    let at = LENGTH_BYTES;
    while (at + 4 <= shared && view.getInt32(a + at, true) === view.getInt32(b + at, true)) at += 4;
    return compareBytes(bytes, a + at, aEnd, bytes, b + at, bEnd);
  });
  const textAt = (start: number): Uint8Array => bytes.subarray(start + LENGTH_BYTES, values.endOf(start));
  return [textAt(least), textAt(greatest)];
}

const floatsOf = ({ type, bytes, count }: PlainValues): Float32Array | Float64Array =>
  type === "FLOAT" ? new Float32Array(bytes.buffer, 0, count) : new Float64Array(bytes.buffer, 0, count);

/** The bounds of texts are views. */
export function boundsOf(values: PlainValues): Bounds {
  const { type, bytes, count } = values;
  if (count === 0) return undefined;
  switch (type) {
    case "BOOLEAN":
      return [!bytes.includes(0), bytes.some((byte) => byte !== 0)];
    case "INT32":
      return numberBounds(new Int32Array(bytes.buffer, 0, count));
    case "FLOAT":
    case "DOUBLE":
      return numberBounds(floatsOf(values));
    case "INT64":
      return longBounds(values);
    case "BYTE_ARRAY":
      return textBounds(values);
    default:
      return decimalBounds(values);
  }
}

/** A reader that finds no NaN in a chunk can trust its greatest value. Undefined for types that have no NaN. */
export function nanCount(values: PlainValues): bigint | undefined {
  if (values.type !== "FLOAT" && values.type !== "DOUBLE") return undefined;
  const numbers = floatsOf(values);
  let count = 0;
  for (let at = 0; at < numbers.length; at++) if (Number.isNaN(numbers[at])) count++;
  return BigInt(count);
}
