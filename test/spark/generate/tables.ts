import type { Table } from "../cases.js";
import type { Random } from "../random.js";

interface Column {
  readonly name: string;
  readonly type: string;
  readonly usual: (random: Random) => string;
  /** Values at the type's limits, which only some tables have. */
  readonly limits: readonly string[];
}

const integer = (most: number) => (random: Random) => String(random.between(-most, most));
const oneOf = (values: readonly string[]) => (random: Random) => random.pick(values);

const fixedPoint = (whole: number, scale: number) => (random: Random) => {
  const digits = (most: number): string => random.several(1, most, () => random.between(0, 9)).join("");
  return `${random.maybe(0.3, "-")}${whole === 0 ? 0 : digits(whole)}${scale === 0 ? "" : `.${digits(scale)}`}`;
};

function decimal(name: string, [precision, scale]: readonly number[]): Column {
  // Some of Spark's casts round a long decimal first, which would carry through a long run of nines.
  const fraction = scale > 18 ? "".padEnd(scale, "9876543210") : "9".repeat(scale);
  const largest = `0${"9".repeat(precision - scale)}.${fraction}`;
  const limits = [largest, `-${largest}`, `1e-${scale}`, `-5e-${scale}`, "0"];
  return {
    name,
    type: `decimal(${precision},${scale})`,
    usual: fixedPoint(Math.min(precision - scale, 12), scale),
    limits,
  };
}

function integral(name: string, type: string, bits: bigint, most: number): Column {
  const limit = 1n << (bits - 1n);
  const unsafe = bits === 64n ? [2n ** 53n + 1n, 1n - 2n ** 53n, 2n ** 32n] : [];
  return {
    name,
    type,
    usual: integer(most),
    limits: [limit - 1n, -limit, 1n - limit, 0, -1, 1, ...unsafe].map(String),
  };
}

const moment = (length: number) => (random: Random) =>
  new Date(Date.UTC(2023, 11, 20) + random.between(0, 90 * 86_400_000)).toISOString().slice(0, length);

const NOT_FINITE = ["NaN", "Infinity", "-Infinity"];
const WORDS = ["north", "south", "North", "", " east ", "wést", "a%b", "a_b", "x,y,z"];
const ODD_WORDS = ["😀", "\uffee", "a😀b", "straße", "it's", "back\\slash", "__proto__", "line\nbreak", "null"];
const NUMERALS = [
  "1.5",
  " 7 ",
  "1e3",
  "-0",
  "",
  "abc",
  "NaN",
  "true",
  "n",
  "2147483648",
  "9223372036854775808",
  ".5",
  "1d",
];
const MOMENTS = ["2024-02-30", "2024", "2024-3-1", "2024-03-01T10:20:30.123456789Z", "2024-03-01 10:20:30+05:30", "x"];

/** k, n, y, z and m stay moderate in every table, so that sums of them do not depend on the order of additions. */
const columnsOf = (random: Random): Column[] => [
  { name: "k", type: "int", usual: integer(2), limits: [] },
  { name: "n", type: "int", usual: integer(40), limits: [] },
  { name: "y", type: "double", usual: fixedPoint(2, 2), limits: [] },
  {
    name: "z",
    type: "double",
    usual: (random) => String(random.between(-12, 12) / 4),
    limits: [...NOT_FINITE, "-0.0"],
  },
  { name: "m", type: "decimal(7,2)", usual: fixedPoint(3, 2), limits: [] },
  { name: "g", type: "string", usual: oneOf(WORDS), limits: ODD_WORDS },
  { name: "b", type: "boolean", usual: oneOf(["true", "false"]), limits: [] },
  integral("ti", "tinyint", 8n, 11),
  integral("si", "smallint", 16n, 180),
  integral("i", "int", 32n, 40_000),
  integral("l", "bigint", 64n, 5_000_000_000),
  {
    name: "f",
    type: "float",
    usual: fixedPoint(3, 2),
    limits: [...NOT_FINITE, "-0.0", "0", "3.4028235E38", "1.4E-45"],
  },
  {
    name: "x",
    type: "double",
    usual: fixedPoint(5, 4),
    limits: [...NOT_FINITE, "-0.0", "0", "1.7976931348623157E308", "4.9E-324", "2147483647.5", "-1.0E19", "2.5"],
  },
  decimal(
    "d",
    random.pick([
      [9, 2],
      [5, 0],
      [4, 4],
      [15, 3],
      [18, 6],
    ]),
  ),
  decimal(
    "w",
    random.pick([
      [30, 10],
      [38, 0],
      [38, 18],
      [20, 0],
      [38, 37],
    ]),
  ),
  { name: "s", type: "string", usual: integer(99), limits: NUMERALS },
  { name: "c", type: "string", usual: (random) => moment(19)(random).replace("T", " "), limits: MOMENTS },
  {
    name: "dt",
    type: "date",
    usual: moment(10),
    limits: ["0001-01-01", "9999-12-31", "1582-10-10", "1969-12-31", "2000-02-29", "2021-01-03"],
  },
  {
    name: "ts",
    type: "timestamp",
    usual: moment(23),
    limits: ["0001-01-01 00:00:00", "9999-12-31 23:59:59.999999", "1969-12-31 23:59:59.5", "1970-01-01"],
  },
];

/** The table `t`. Its `id` is unique, and its first row has no NULL. */
export function randomTable(random: Random): Table {
  const size = random.pick([0, 1, 2, 5, 8, 12, 12, 16, 16, 24, 24, 40]);
  const limitShare = random.pick([0, 0.1, 0.4]);
  const columns = columnsOf(random).map((column) => ({ ...column, nullShare: random.pick([0, 0.1, 0.1, 0.2, 0.7]) }));
  const rows = Array.from({ length: size }, (_, at) => [
    String((at * 17) % 41),
    ...columns.map(({ usual, limits, nullShare }) => {
      if (at > 0 && random.chance(nullShare)) return null;
      return limits.length > 0 && random.chance(limitShare) ? random.pick(limits) : usual(random);
    }),
  ]);
  return { table: "t", columns: [["id", "int"], ...columns.map(({ name, type }) => [name, type] as const)], rows };
}
