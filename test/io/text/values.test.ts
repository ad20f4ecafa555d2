import fc from "fast-check";
import { expect, test } from "vitest";
import { readTable } from "../../../src/io/index.js";
import { valueAt } from "../../../src/runtime/columns/column.js";
import { exact } from "../../../src/runtime/values/exact.js";
import { bytesOf, contentsOf, failureOf, lines, read, rowsOf, streamOf } from "../read.js";

const column = async (cells: string[], type?: string) => {
  const { schema, rows } = await read(`x\n${cells.join("\n")}\n`, {
    delimiter: "|",
    header: true,
    types: type ? { x: type } : undefined,
  });
  return [schema.slice(2), ...rows.flat()];
};

test.each([
  [
    ["007", "7"],
    ["string", "007", "7"],
  ],
  [
    ["1234567890123456789", "1234567890123456788", "-5"],
    ["bigint", 1234567890123456789n, 1234567890123456788n, -5],
  ],
  [
    ["9223372036854775808", "1"],
    ["decimal(38,0)", "9223372036854775808", "1"],
  ],
  [
    ["1234567890123456789", "0.5"],
    ["string", "1234567890123456789", "0.5"],
  ],
  [
    ["100000000000000000000", "0.5", "-0.0", "NaN", "-inf"],
    ["double", 1e20, 0.5, -0, Number.NaN, -Infinity],
  ],
  [
    ["TRUE", "false", "n/a"],
    ["boolean", true, false, null],
  ],
  [
    ["(1)", "(2)"],
    ["string", "(1)", "(2)"],
  ],
  [
    ["2 Jan 2024", "March 5, 2024"],
    ["date", "2024-01-02", "2024-03-05"],
  ],
  [["2024-02-30"], ["string", "2024-02-30"]],
  [
    [
      "2024-01-02",
      "2024-01-02T03:04:05.25Z",
      "2024-01-02 03:04:05+01:00",
      "1/13/2024 12:30 AM",
      "9999-12-31 23:59:59.999999",
    ],
    [
      "timestamp",
      "2024-01-02 00:00:00",
      "2024-01-02 03:04:05.25",
      "2024-01-02 02:04:05",
      "2024-01-13 00:30:00",
      "9999-12-31 23:59:59.999999",
    ],
  ],
])("detects %j", async (cells, expected) => expect(await column(cells)).toEqual(expected));

test.each([
  ["decimal(10,2)", ["1.5", "-0.07", "3", "1.500", "1e2"], ["1.50", "-0.07", "3.00", "1.50", "100.00"]],
  ["decimal(38,10)", ["-12345678901234567890.0123456789", "1"], ["-12345678901234567890.0123456789", "1.0000000000"]],
  ["tinyint", ["-128", "127", "007", "12.0"], [-128, 127, 7, 12]],
  ["float", ["0.1"], [Math.fround(0.1)]],
  ["string", ["1.50"], ["1.50"]],
  ["boolean", ["yes", "0"], [true, false]],
  ["date", ["45292", "20240102"], ["2024-01-01", "2024-01-02"]],
])("delivers a declared %s", async (type, cells, values) =>
  expect(await column(cells, type)).toEqual([type, ...values]),
);

test.each([
  ["decimal(10,2)", "1.005"],
  ["decimal(4,2)", "100"],
  ["bigint", "1.5"],
  ["bigint", "9223372036854775808"],
  ["tinyint", "128"],
  ["float", "1e300"],
  ["double", "12 kg"],
  ["date", "2024-01-02 10:00:00"],
])("refuses to fit a declared %s to %s", async (type, cell) => {
  expect(await failureOf(column([cell], type))).toMatchObject({ code: "INVALID_VALUE", line: 2, column: 1 });
});

test("takes a number for NULL when told to", async () => {
  expect((await read("x\n-999\n5\n", { nulls: ["-999"] })).rows).toEqual([[null], [5]]);
});

test("rounds doubles correctly", async () => {
  const digits = (most: number) => fc.bigInt(0n, 10n ** BigInt(most)).map(String);
  const numeral = fc.oneof(
    fc.double({ noNaN: true, noDefaultInfinity: true }).map(String),
    fc.tuple(fc.nat(), fc.integer({ min: 1, max: 1e6 })).map(([a, b]) => String(a / b)),
    fc.tuple(digits(14), digits(24)).map(([whole, fraction]) => `${whole}.${fraction}`),
    fc.tuple(digits(3), digits(17), fc.integer({ min: -30, max: 30 })).map(([a, b, power]) => `-${a}.${b}e${power}`),
    // Exactly halfway between two doubles, and a hair to each side.
    fc
      .tuple(fc.bigInt(2n ** 52n, 2n ** 53n), fc.bigInt(-1n, 1n), fc.integer({ min: 4, max: 9 }))
      .map(([mantissa, nudge, shift]) => {
        const text = String((2n * mantissa + 1n) * 5n ** BigInt(shift) + nudge);
        return `${text.slice(0, -shift)}.${text.slice(-shift)}`;
      }),
  );
  const cells = fc.sample(numeral, { seed: 1, numRuns: 40_000 });
  const values = (await column(cells, "double")).slice(1);
  expect(cells.filter((cell, index) => !Object.is(values[index], Number(cell)))).toEqual([]);
});

test("reads every 64-bit integer exactly", async () => {
  const edges = [2n ** 63n - 1n, -(2n ** 63n), 2n ** 53n, 2n ** 53n + 1n, -(2n ** 60n), 0n];
  const values = [...edges, ...fc.sample(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), { seed: 2, numRuns: 10_000 })];
  expect(await column(values.map(String))).toEqual(["bigint", ...values.map(exact)]);
});

const padding = "p".repeat(100);
const late = (usual: string, last: string) => `x;padding\n${lines(4000, () => `${usual};${padding}`)}${last};p\n`;

test.each([
  ["1", "2.5", "double", 1, 2.5],
  ["7", "007", "string", "7", "007"],
  ["7", "9223372036854775808", "decimal(38,0)", "7", "9223372036854775808"],
  ["0.5", "1234567890123456789", "string", "0.5", "1234567890123456789"],
  ["", "5", "bigint", null, 5],
  ["2024-01-02", "2024-01-02 03:04:05", "timestamp", "2024-01-02 00:00:00", "2024-01-02 03:04:05"],
  ["01/02/2024", "01/13/2024", "date", "2024-01-02", "2024-01-13"],
  ["1.234", "0,5", "double", 1234, 0.5],
])("widens a column of %j that ends in %j", async (usual, last, type, firstValue, lastValue) => {
  const table = readTable(bytesOf(late(usual, last)));
  expect(await failureOf(rowsOf(table))).toMatchObject({ code: "COLUMN_TYPE_CHANGED", line: 4002, column: 1 });
  const { schema, rows } = await contentsOf(table);
  expect([schema, rows.length, rows[0][0], rows[4000][0]]).toEqual([
    `x ${type}, padding string`,
    4001,
    firstValue,
    lastValue,
  ]);
});

test("doubts a late number that can be read two ways", async () => {
  expect(await failureOf(read(late("1", "1.234")))).toMatchObject({ code: "AMBIGUOUS_NUMBER", line: 4002 });
});

test("stops with a remedy when a long stream cannot be read again", async () => {
  const data = `x,y\n${`1,${"p".repeat(1000)}\n`.repeat(36_000)}2.5,p\n`;
  const table = readTable(streamOf(data, 1 << 16));
  const fields = (await table.fields()).slice(0, 1);
  const error = await failureOf(rowsOf(table, fields));
  expect(error).toMatchObject({ code: "COLUMN_TYPE_CHANGED", line: 36_002, revised: undefined });
  expect(error.message).toContain("--schema");
  expect((await failureOf(rowsOf(table, fields))).code).toBe("INPUT_ALREADY_READ");
});

test("does not decode the columns that are not wanted", async () => {
  const table = readTable(Buffer.from("a,b,c\n1,\xff\xfe\xfd\xfc,01/02/2024\n", "latin1"));
  expect(await rowsOf(table, (await table.fields()).slice(0, 1))).toEqual([[1]]);
  expect(await rowsOf(table, [])).toEqual([[]]);
});

test("keeps batches even, and no text from one to the next", async () => {
  const table = readTable(streamOf(`k\n${lines(100_000, (index) => `key ${100_000 + index}`)}`, 7001));
  const sizes = [];
  for await (const { length, columns } of table.scan({ fields: await table.fields() })) {
    expect([valueAt(columns[0], 0), columns[0].text.bytes.length]).toEqual([
      `key ${100_000 + 8192 * sizes.length}`,
      10 * length,
    ]);
    sizes.push(length);
  }
  expect(sizes).toEqual([...Array(12).fill(8192), 1696]);
});

test.each([
  [["2147483647", "-2147483648"], "plain", Int32Array],
  [["2147483648", "-9007199254740991"], "plain", Float64Array],
  [["1", "-9007199254740992"], "int64", Int32Array],
  [["1", "9007199254740992"], "int64", Int32Array],
])("holds %j in the narrowest form", async (cells, encoding, array) => {
  const table = readTable(bytesOf(`x\n${cells.join("\n")}\n`));
  for await (const { columns } of table.scan({ fields: await table.fields() })) {
    expect(columns[0]).toMatchObject({ encoding, values: expect.any(array), validity: null });
    expect(cells.map((_, row) => String(valueAt(columns[0], row)))).toEqual(cells);
  }
});

test("offers WebAssembly with the text of a long file, and not of a short one", async () => {
  const offers = async (count: number) => {
    const table = readTable(bytesOf(`k\n${lines(count, () => "key")}`));
    for await (const { columns } of table.scan({ fields: await table.fields() })) return Boolean(columns[0].text.fast);
  };
  expect([await offers(1000), await offers(100_000)]).toEqual([false, true]);
});

test("stops waiting for a stalled stream when aborted", async () => {
  const table = readTable(
    new ReadableStream({ start: (controller) => controller.enqueue(bytesOf(`x\n${"1\n".repeat(200_000)}`)) }),
  );
  const fields = await table.fields();
  const drain = async () => {
    for await (const _ of table.scan({ fields, signal: AbortSignal.timeout(50) }));
  };
  await expect(drain()).rejects.toMatchObject({ name: "TimeoutError" });
});
