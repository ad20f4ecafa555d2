// Columns of given cells, in each encoding that their type can have.
import { dictionaryColumn, makeColumn, rowCount, valueAt } from "../../../src/runtime/columns/column.js";
import { textColumn } from "../../../src/runtime/text/text-column.js";
import { encodeText } from "../../../src/runtime/text/utf8.js";
import { BIGINT, BOOLEAN, DOUBLE, INT, STRING } from "../../../src/runtime/types.js";
import { validityOf } from "../../support/random.js";

const bitsOf = (cells) => (cells.includes(null) ? validityOf(cells) : null);

const plain = (type, Values, filler) => (cells) =>
  makeColumn(type, Values.from(cells.map((cell) => cell ?? filler)), bitsOf(cells));

const words = (type, count) => (cells) => {
  const wordsOf = (cell) =>
    Array.from({ length: count }, (_, at) => Number(BigInt.asIntN(32, BigInt(cell ?? -77) >> BigInt(32 * at))));
  return makeColumn(type, Int32Array.from(cells.flatMap(wordsOf)), bitsOf(cells), `int${32 * count}`);
};

/** The texts lie `gap` bytes apart, the last one first. */
const bytes = (gap) => (cells) => {
  const buffer = new Uint8Array(cells.length * (gap + 200) + 1).fill(63).subarray(1);
  const spans = new Int32Array(2 * cells.length);
  for (let row = cells.length - 1, end = 0; row >= 0; row--) {
    spans[2 * row] = end + gap;
    end = encodeText(cells[row] ?? "junk", buffer, end + gap);
    spans[2 * row + 1] = end;
  }
  return textColumn(spans, bitsOf(cells), { bytes: buffer });
};

/** Columns of one maker share its entries. A NULL row has a code that is out of range. */
function dictionary(makeEntries, values, Codes) {
  const entries = makeEntries(values);
  const codesOf = (cells) => Codes.from(cells, (cell) => (cell === null ? 100 : values.indexOf(cell)));
  return { values, make: (cells) => dictionaryColumn(codesOf(cells), bitsOf(cells), entries) };
}

const TEXTS = ["", "a", "żółw", "\ud800", "😀 and more than thirty-two bytes of text", "b"];
const SMALL = [0, 1, -1, 127, -128];
const SAFE = [...SMALL, 2 ** 31, -(2 ** 31) - 1, 2 ** 53 - 1, 1 - 2 ** 53];
const LONG = [...SAFE, 2n ** 63n - 1n, -(2n ** 63n)];
const WIDE = [...LONG, 10n ** 37n, -(10n ** 37n)];
const DOUBLES = [0, -0, 1.5, Infinity];
const DECIMAL = { kind: "decimal", precision: 38, scale: 0 };
const ARRAY = { kind: "array", element: INT, containsNull: true };

/** By type and by encoding: the values that it can hold, and a maker of columns. */
export const ENCODINGS = {
  string: {
    strings: { values: TEXTS, make: plain(STRING, Array, null) },
    "close bytes": { values: TEXTS, make: bytes(1) },
    "scattered bytes": { values: TEXTS, make: bytes(300) },
    "dictionary of strings": dictionary(plain(STRING, Array, ""), TEXTS, Uint8Array),
    "dictionary of bytes": dictionary(bytes(50), TEXTS.toReversed(), Int32Array),
  },
  bigint: {
    int8: { values: SMALL, make: plain(BIGINT, Int8Array, 9) },
    uint32: { values: [0, 2 ** 32 - 1], make: plain(BIGINT, Uint32Array, 9) },
    doubles: { values: SAFE, make: plain(BIGINT, Float64Array, Number.NaN) },
    bigints: { values: LONG, make: plain(BIGINT, Array, 0) },
    int64: { values: LONG, make: words(BIGINT, 2) },
    dictionary: dictionary(plain(BIGINT, Float64Array, 0), SAFE, Int16Array),
    "dictionary of bigints": dictionary(plain(BIGINT, Array, 0), LONG, Int32Array),
  },
  decimal: {
    int32: { values: SMALL, make: plain(DECIMAL, Int32Array, 9) },
    bigints: { values: WIDE, make: plain(DECIMAL, Array, 0) },
    int64: { values: LONG, make: words(DECIMAL, 2) },
    int128: { values: WIDE, make: words(DECIMAL, 4) },
  },
  int: {
    int8: { values: SMALL, make: plain(INT, Int8Array, 9) },
    uint16: { values: [0, 65_535], make: plain(INT, Uint16Array, 9) },
    int32: { values: [...SMALL, -(2 ** 31)], make: plain(INT, Int32Array, 9) },
    dictionary: dictionary(plain(INT, Int32Array, 0), SMALL, Uint8Array),
  },
  double: {
    floats: { values: DOUBLES, make: plain(DOUBLE, Float32Array, 9) },
    doubles: { values: [...DOUBLES, 0.1, Number.NaN], make: plain(DOUBLE, Float64Array, 9) },
    dictionary: dictionary(plain(DOUBLE, Float64Array, 0), [0.1, 2], Int32Array),
  },
  boolean: {
    bytes: { values: [true, false], make: plain(BOOLEAN, Uint8Array, 1) },
    dictionary: dictionary(plain(BOOLEAN, Uint8Array, 0), [true, false], Int32Array),
  },
  array: {
    arrays: { values: [[], [1, null]], make: plain(ARRAY, Array, "") },
    dictionary: dictionary(plain(ARRAY, Array, ""), [[2], []], Int32Array),
  },
};

export const randomCells = ({ values }, length, nullShare, random) =>
  Array.from({ length }, () => (random() < nullShare ? null : values[Math.floor(random() * values.length)]));

export const cellsOf = (column) => Array.from({ length: rowCount(column) }, (_, row) => valueAt(column, row));
