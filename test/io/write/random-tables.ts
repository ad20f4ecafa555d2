// Tables of every type, in every encoding that the type can have.
import fc from "fast-check";
import { buildColumn } from "../../../src/runtime/columns/builder.js";
import { type Batch, type Column, dictionaryColumn, makeColumn } from "../../../src/runtime/columns/column.js";
import { textColumn } from "../../../src/runtime/text/text-column.js";
import { encodeText } from "../../../src/runtime/text/utf8.js";
import { arrayType, type DataType, decimalType, type Field, isExact, type Value } from "../../../src/runtime/types.js";
import { exact } from "../../../src/runtime/values/exact.js";

const PIECES = [
  ...'ab1.,;|"\\ \t\r\n\v\f=+-@＝＋－＠\0\b\x1b\x7f\x80\x9f\xa0é°\u1680\u2003\u2019\u2027\u2028\u202e\u202f\u2066\u2069\u3000あ한\ufeff\ufffd😀',
  ...["\ud800", "\udfff", "NULL", "na", "N/A", "#n/a", "<NA>", "(null)", "None", "nil", "NaT", "\\N", "12.5"],
  "a longer stretch",
];

export const texts = fc.array(fc.constantFrom(...PIECES), { maxLength: 5 }).map((pieces) => pieces.join(""));

/** Of every length up to the limit, with the neighbours of round numbers. */
function integers(least: bigint, greatest: bigint): fc.Arbitrary<Value> {
  const round = fc
    .tuple(fc.constantFrom(2n, 10n), fc.bigInt(0n, 64n), fc.bigInt(-1n, 1n), fc.constantFrom(1n, -1n))
    .map(([base, power, step, sign]) => sign * (base ** power + step));
  const shifted = fc
    .tuple(fc.bigInt(least, greatest), fc.bigInt(0n, BigInt(greatest.toString(2).length)))
    .map(([value, shift]) => value >> shift);
  return fc
    .oneof(round, shifted, fc.bigInt(least, greatest))
    .map((value) => exact(value < least ? least : value > greatest ? greatest : value));
}

const signed = (bits: bigint) => integers(-(2n ** (bits - 1n)), 2n ** (bits - 1n) - 1n);

const doubles = fc.oneof(
  fc.double(),
  fc.tuple(signed(48n), fc.nat(16)).map(([digits, power]) => Number(digits) / 10 ** power),
  fc.tuple(signed(16n), fc.nat(6)).map(([digits, power]) => Number(digits) / 10 ** power),
  fc.tuple(signed(32n), fc.integer({ min: 1, max: 1e6 })).map(([a, b]) => Number(a) / b),
  fc.constantFrom(0, -0, Number.NaN, Infinity, -Infinity, 1e-3, 1e7, 9999999.999999998),
);

export function valuesOf(type: DataType): fc.Arbitrary<Value> {
  switch (type.kind) {
    case "boolean":
      return fc.boolean();
    case "tinyint":
      return signed(8n);
    case "smallint":
      return signed(16n);
    case "int":
      return signed(32n);
    case "date":
      return signed(24n);
    case "bigint":
      return signed(64n);
    case "timestamp":
    case "timestamp_ntz":
      return signed(59n);
    case "decimal":
      return integers(1n - 10n ** BigInt(type.precision), 10n ** BigInt(type.precision) - 1n);
    case "float":
      return doubles.map(Math.fround);
    case "double":
      return doubles;
    case "string":
      return texts;
    case "array":
      return fc.array(fc.option(valuesOf(type.element)), { maxLength: 3 });
    default:
      return fc.constant(null);
  }
}

const KINDS = "void boolean tinyint smallint int bigint float double string date timestamp timestamp_ntz".split(" ");

export const SCALAR_TYPES: readonly DataType[] = [
  ...KINDS.map((kind) => ({ kind }) as DataType),
  { kind: "timestamp", zone: "America/New_York" },
  ...[decimalType(9, 2), decimalType(18, 0), decimalType(18, 18), decimalType(38, 10), decimalType(38, 37)],
];

const NARROW_ARRAYS = { tinyint: Int8Array, smallint: Int16Array, float: Float32Array, bigint: Int32Array };

/** Its spans are in reverse order, with other bytes between them. */
function bytesColumn(values: readonly Value[], validity: Uint8Array | null): Column {
  const bytes = new Uint8Array(3 * values.join("").length + values.length).fill(0x22);
  const spans = new Int32Array(2 * values.length);
  for (let row = values.length - 1, end = 0; row >= 0; row--) {
    spans[2 * row] = end + 1;
    end = encodeText(values[row] as string, bytes, end + 1);
    spans[2 * row + 1] = end;
  }
  return textColumn(spans, validity, { bytes });
}

function wordsColumn(type: DataType, values: readonly Value[], validity: Uint8Array | null, width: number): Column {
  const wordsOf = (value: Value) =>
    Array.from({ length: width }, (_, at) => Number(BigInt.asIntN(32, BigInt(value as number) >> BigInt(32 * at))));
  return makeColumn(type, Int32Array.from(values.flatMap(wordsOf)), validity, width === 2 ? "int64" : "int128");
}

/** The same values in each encoding. A NULL row holds another row's value, or a code that is out of range. */
export function encodingsOf(type: DataType, cells: readonly Value[]): Column[] {
  const plain = buildColumn(type, cells.length, (row) => cells[row]);
  const present = cells.filter((cell) => cell !== null);
  if (present.length === 0) return [plain];
  const { validity } = plain;
  const values = cells.map((cell) => cell ?? present[0]);
  const codes = cells.map((cell) => present.findIndex((entry) => Object.is(entry, cell)));
  const entries = buildColumn(type, present.length, (row) => present[row]);
  const columns = [plain, dictionaryColumn(Int32Array.from(codes), validity, entries)];
  if (type.kind === "string") {
    columns.push(bytesColumn(values, validity));
    columns.push(dictionaryColumn(Uint16Array.from(codes), validity, bytesColumn(present, null)));
  }
  if (isExact(type)) columns.push(wordsColumn(type, values, validity, 4));
  if (isExact(type) && !(type.kind === "decimal" && type.precision > 18))
    columns.push(wordsColumn(type, values, validity, 2));
  const narrow = NARROW_ARRAYS[type.kind]?.from(values, Number);
  if (narrow?.every((value, row) => Object.is(value, values[row]))) columns.push(makeColumn(type, narrow, validity));
  return columns;
}

export interface RandomTable {
  readonly fields: Field[];
  readonly batches: Batch[];
  readonly rows: Value[][];
}

function partOf(types: readonly DataType[], length: number) {
  const column = (type: DataType) =>
    fc.boolean().chain((hasNulls) => {
      const cell = hasNulls ? fc.option(valuesOf(type)) : valuesOf(type);
      return fc.tuple(fc.array(cell, { minLength: length, maxLength: length }), fc.nat());
    });
  return fc.tuple(...types.map(column)).map((parts) => {
    const columns = parts.map(([cells, choice], at) => {
      const encodings = encodingsOf(types[at], cells);
      return encodings[choice % encodings.length];
    });
    return { batch: { length, columns }, rows: Array.from({ length }, (_, row) => parts.map(([cells]) => cells[row])) };
  });
}

export const tablesOf = (choices: readonly DataType[]): fc.Arbitrary<RandomTable> =>
  fc.array(fc.constantFrom(...choices), { minLength: 1, maxLength: 4 }).chain((types) =>
    fc
      .array(
        fc.nat(20).chain((length) => partOf(types, length)),
        { maxLength: 3 },
      )
      .map((parts) => ({
        fields: types.map((type, at) => ({ name: `c${at}`, type, nullable: true })),
        batches: parts.map(({ batch }) => batch),
        rows: parts.flatMap(({ rows }) => rows),
      })),
  );

export const ALL_TYPES = [...SCALAR_TYPES, ...SCALAR_TYPES.map(arrayType), arrayType(arrayType({ kind: "string" }))];
