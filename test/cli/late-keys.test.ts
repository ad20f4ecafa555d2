import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { sqlAsync } from "../../dist/index.js";
import { readTable } from "../../dist/io/index.js";
import { lines } from "./command.js";

const EARLY = lines(50_000, () => '{"a":1}');
const TEXT = `${EARLY}{"a":2,"b":"x"}\n${EARLY}{"a":3,"B":"y","c":0.5}\n`;
const rows = async (query, source, options) =>
  (await sqlAsync(query, { tables: { t: readTable(source, options) } })).toRows();

test.each([
  ["a file", () => new Blob([TEXT])],
  ["gzip", () => gzipSync(TEXT)],
  ["a stream", () => new Blob([TEXT]).stream()],
])("keys after the sample of %s are columns", async (_, source) => {
  expect(await rows("SELECT * FROM t WHERE a > 1", source())).toEqual([
    { a: 2, b: "x", c: null },
    { a: 3, b: "y", c: 0.5 },
  ]);
  expect(await rows("SELECT sum(c) c, count(b) b FROM t", source())).toEqual([{ c: 0.5, b: 2 }]);
  await expect(rows("SELECT d FROM t", source())).rejects.toThrow(/UNRESOLVED_COLUMN.*'d'/);
});

test("a stream that cannot start again names the key, and declaring it works", async () => {
  const text = `${`{"a":1${" ".repeat(1000)}}\n`.repeat(40_000)}{"a":2,"b":3}\n`;
  const query = "SELECT * FROM t WHERE a > 1";
  await expect(rows(query, new Blob([text]).stream())).rejects.toThrow(/COLUMN_APPEARED.*'b'/);
  expect(await rows(query, new Blob([text]).stream(), { types: { b: "int" } })).toEqual([{ a: 2, b: 3 }]);
});
