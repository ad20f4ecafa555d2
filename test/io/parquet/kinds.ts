// Every type that the reader takes. `draw` gives a value, `bytes` stores it, and `read` is what a scan should give.
import { little } from "./bytes.js";

const exact = (value) => (Number.isSafeInteger(Number(value)) ? Number(value) : value);
const floorDivide = (value, by) => (value - (((value % by) + by) % by)) / by;
const DAY_MICROS = 86_400_000_000n;

/** `bits` is how widely a column's values spread. */
const between = (least, most) => (roll, bits) => {
  if (bits > 8 && roll.chance(0.02)) return roll.pick([least, least + 1n, most - 1n, most]);
  const edge = roll.chance(0.1) ? roll.pick([1n, -1n]) << BigInt(bits - 1) : undefined;
  const value = edge === undefined ? roll.bits(bits) : edge + roll.bits(2);
  const range = most - least + 1n;
  return least + ((((value - least) % range) + range) % range);
};

function integer(width, least, most, schema = {}, read = exact) {
  const bytes = (value) => Buffer.from(little(value, width));
  return { schema: { 1: width / 4, ...schema }, draw: between(least, most), bytes, read };
}

function sized(bits, isSigned) {
  const [range, step] = [1n << BigInt(bits), Math.log2(bits / 8)];
  const least = isSigned ? -range / 2n : 0n;
  const schema = { 6: (isSigned ? 15 : 11) + step, 10: { 10: { 1: { byte: bits }, 2: isSigned } } };
  return integer(bits === 64 ? 8 : 4, least, least + range - 1n, schema);
}

const timestamp = (unit, most, read) => integer(8, -most, most, { 10: { 8: { 1: true, 2: { [unit]: {} } } } }, read);

/** `width` is for the two storages in bytes, and is 0 if it varies. */
function decimal(physical, precision, scale, width) {
  const most = 10n ** BigInt(precision) - 1n;
  const kind = integer(4 * physical, -most, most, { 1: physical, 2: width || undefined, 6: 5, 7: scale, 8: precision });
  const bytes = (value) => Buffer.from(little(value, width || (value.toString(2).length >> 3) + 1).reverse());
  return physical < 6 ? kind : { ...kind, bytes };
}

const floating = (physical, Type) => ({
  schema: { 1: physical },
  draw: (roll, bits) =>
    roll.chance(bits % 2 ? 0.1 : 0)
      ? roll.pick([Number.NaN, -0, 0, Infinity, -Infinity])
      : Type.of(Number(roll.bits(bits)) / 10)[0],
  bytes: (value) => Buffer.from(Type.of(value).buffer),
});

export const LETTERS = [
  "a",
  "a",
  "b",
  "z",
  "0",
  "\0",
  "\x7f",
  "é",
  "ÿ",
  "€",
  "\uffee",
  "\ufeff",
  "😀",
  "abababababababab",
];

export const drawText = (roll, most, letters = LETTERS) =>
  Array.from({ length: roll.below(most + 1) }, () => roll.pick(letters)).join("");

const text = (schema) => ({
  schema: { 1: 6, ...schema },
  draw: (roll, bits) => drawText(roll, 1 + (bits >> 3), bits % 2 ? LETTERS : ["a", "b", "c"]),
  bytes: (value) => Buffer.from(value),
});

const LONG = 2n ** 63n - 1n;

export const KINDS = {
  boolean: { schema: { 1: 0 }, draw: (roll) => roll.chance(0.5), bytes: (value) => Buffer.of(+value) },
  int: integer(4, -(2n ** 31n), 2n ** 31n - 1n),
  long: integer(8, -LONG - 1n, LONG),
  ...Object.fromEntries(
    [8, 16, 32, 64].flatMap((bits) => [
      [`int${bits}`, sized(bits, true)],
      [`uint${bits}`, sized(bits, false)],
    ]),
  ),
  float: floating(4, Float32Array),
  double: floating(5, Float64Array),
  date: integer(4, -700_000n, 2_900_000n, { 6: 6 }),
  millis: timestamp(1, LONG / 1000n, (value) => exact(1000n * value)),
  micros: timestamp(2, LONG, exact),
  nanos: timestamp(3, LONG, (value) => exact(floorDivide(value, 1000n))),
  oldMillis: integer(8, -(2n ** 45n), 2n ** 45n, { 6: 9 }, (value) => exact(1000n * value)),
  int96: {
    ...integer(12, -(2n ** 52n), 2n ** 53n + 9n),
    bytes(micros) {
      const day = floorDivide(micros, DAY_MICROS);
      return Buffer.from([...little(1000n * (micros - day * DAY_MICROS), 8), ...little(day + 2_440_588n, 4)]);
    },
  },
  decimal32: decimal(1, 9, 2),
  decimal64: decimal(2, 18, 3),
  decimalBytes: decimal(6, 30, 4, 0),
  decimalFixed3: decimal(7, 6, 1, 3),
  decimalFixed8: decimal(7, 18, 0, 8),
  decimalFixed11: decimal(7, 25, 2, 11),
  decimalFixed16: decimal(7, 38, 10, 16),
  string: text({ 6: 0, 10: { 1: {} } }),
  binary: text({}),
  enum: text({ 6: 4 }),
  json: text({ 6: 19 }),
  uuid: {
    schema: { 1: 7, 2: 16, 10: { 14: {} } },
    draw: (roll, bits) => BigInt.asUintN(128, roll.bits(bits)).toString(16).padStart(32, "0"),
    bytes: (value) => Buffer.from(value, "hex"),
    read: (value) => value.replace(/(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-"),
  },
};

/** Parquet's order, in which text goes by its bytes. */
export const compare = (a, b) =>
  typeof a === "string" ? Buffer.compare(Buffer.from(a), Buffer.from(b)) : Number(a > b) - Number(a < b);

export function drawColumn(roll, name, kind, rows, isSorted = roll.chance(0.3)) {
  const bits = roll.pick([2, 5, 8, 17, 31, 32, 33, 53, 54, 55, 64, 65, 127]);
  const draw = () => KINDS[kind].draw(roll, bits);
  const few = roll.chance(0.4) && Array.from({ length: roll.pick([1, 3, 40]) }, draw);
  const values = Array.from({ length: rows }, () => (few ? roll.pick(few) : draw()));
  if (isSorted) values.sort(compare);
  if (roll.chance(0.3)) values.reverse();
  const stretch = 1 + roll.below(rows);
  const isNull = roll.pick([
    undefined,
    undefined,
    () => false,
    () => roll.chance(0.02),
    () => roll.chance(0.5),
    () => roll.chance(0.98),
    (row) => Math.floor(row / stretch) % 2 === 0,
  ]);
  return { name, kind, isOptional: !!isNull, values: values.map((value, row) => (isNull?.(row) ? null : value)) };
}

/** The rows that a scan of the columns should give. */
export const expectedRows = (columns) =>
  columns[0].values.map((_, row) =>
    columns.map(({ kind, values }) => (values[row] === null ? null : (KINDS[kind].read?.(values[row]) ?? values[row]))),
  );
