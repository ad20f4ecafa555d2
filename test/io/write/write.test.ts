import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { tableFromIPC } from "apache-arrow";
import { expect, test } from "vitest";
import { parseScalarType } from "../../../src/io/options.js";
import { writeAtomically } from "../../../src/node/write-atomically.js";
import { buildColumn } from "../../../src/runtime/columns/builder.js";
import { arrayType, TIMESTAMP } from "../../../src/runtime/types.js";
import { failureOf, folderWith, read } from "../read.js";
import { writtenBytes } from "./written.js";

function written(format, table, options?) {
  const fields = table.map(([name, type]) => ({
    name,
    type: typeof type === "string" ? parseScalarType(type) : type,
    nullable: true,
  }));
  const length = table[0][2].length;
  const columns = fields.map(({ type }, index) => buildColumn(type, length, (row) => table[index][2][row]));
  return writtenBytes(format, fields, [{ length, columns }], options);
}

const TABLE = [
  ["s", "string", ['a,"b"\n', "", "NULL", " c", null]],
  ["n", "bigint", [2n ** 63n - 1n, -1, 0, null, 5]],
  ["d", "decimal(38,2)", [-(10n ** 37n), 5, null, 0, 100]],
  ["x", "double", [0.1, Number.NaN, -Infinity, 1e21, null]],
  ["t", "timestamp", [1_700_000_000_000_001, -1, null, 0, 0]],
  ["day", "date", [0, -1, 19_000, null, 0]],
  ["b", "boolean", [true, false, null, true, true]],
];

test.each(["csv", "json", "jsonl", "arrow"])("reads back what it writes as %s", async (format) => {
  expect(await read(await written(format, TABLE), { types: format === "arrow" ? {} : { d: "decimal(38,2)" } })).toEqual(
    {
      schema: TABLE.map(([name, type]) => `${name} ${type}`).join(", "),
      rows: [
        ['a,"b"\n', 2n ** 63n - 1n, `-1${"0".repeat(35)}.00`, 0.1, "2023-11-14 22:13:20.000001", "1970-01-01", true],
        ["", -1, "0.05", Number.NaN, "1969-12-31 23:59:59.999999", "1969-12-31", false],
        ["NULL", 0, null, -Infinity, null, "2022-01-08", null],
        [" c", null, "0.00", 1e21, "1970-01-01 00:00:00", null, true],
        [null, 5, "1.00", null, "1970-01-01 00:00:00", "1970-01-01", true],
      ],
    },
  );
});

test("keeps formulas as text in CSV, unless raw", async () => {
  const table = [
    ["=h", "string", ["=1+1", " @a", "-5", "a;=b"]],
    ["n", "int", [-1, -1, -1, -1]],
  ];
  expect(String(await written("csv", table))).toBe(`'=h,n\n'=1+1,-1\n' @a,-1\n-5,-1\n"a;'=b",-1\n`);
  expect(String(await written("csv", table, { raw: true }))).toBe('=h,n\n=1+1,-1\n" @a",-1\n-5,-1\n"a;=b",-1\n');
});

test("keeps control characters from a terminal", async () => {
  const table = [["s", "string", ["\x1b[2J\x9b"]]];
  expect(String(await written("csv", table, { terminal: true }))).toBe("s\n\\u001b[2J\\u009b\n");
  expect(String(await written("jsonl", table))).toBe('{"s":"\\u001b[2J\\u009b"}\n');
});

test("writes JSON that parses, with no column lost", async () => {
  const table = [
    ["a", "double", [Infinity]],
    ["a", arrayType(TIMESTAMP), [[0, null]]],
  ];
  expect(JSON.parse(await written("json", table))).toEqual([{ a: "Infinity", a_2: ["1970-01-01 00:00:00", null] }]);
  expect(JSON.parse(await written("json", [["a", "int", []]]))).toEqual([]);
});

test.each([true, false])("writes Arrow that apache-arrow reads (stream: %s)", async (stream) => {
  const table = tableFromIPC(await written("arrow", [["a", arrayType(TIMESTAMP), [[2000, null], null]]], { stream }));
  expect(table.toArray().map(({ a }) => a && [...a])).toEqual([[2, null], null]);
  expect(tableFromIPC(await written("arrow", [["a", "int", []]], { stream })).schema.names).toEqual(["a"]);
});

test("leaves the old file, and nothing else, after a failure", async () => {
  const folder = folderWith({ "out.csv": "old" });
  function* chunks(interrupt: () => void) {
    yield "new";
    interrupt();
  }
  await expect(
    writeAtomically(
      join(folder, "out.csv"),
      chunks(() => JSON.parse("")),
    ),
  ).rejects.toThrow(SyntaxError);
  expect([readdirSync(folder), readFileSync(join(folder, "out.csv"), "utf8")]).toEqual([["out.csv"], "old"]);
});

test.skipIf(process.platform === "win32")("writes through a link and keeps permissions", async () => {
  const folder = folderWith({ real: "old" });
  const [real, link] = [join(folder, "real"), join(folder, "link")];
  chmodSync(real, 0o640);
  symlinkSync("real", link);
  await writeAtomically(link, ["ne", Buffer.from("w")]);
  expect([readFileSync(real, "utf8"), statSync(real).mode & 0o777, lstatSync(link).isSymbolicLink()]).toEqual([
    "new",
    0o640,
    true,
  ]);
});

test.each(["missing/out.csv", "."])("names %s if it cannot be written", async (name) => {
  const file = join(folderWith({}), name);
  expect(await failureOf(writeAtomically(file, ["a"]))).toMatchObject({ code: "CANNOT_WRITE_FILE", file });
});
