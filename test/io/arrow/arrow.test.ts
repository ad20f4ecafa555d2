import { join } from "node:path";
import * as flechette from "@uwdata/flechette";
import * as arrow from "apache-arrow";
import fc from "fast-check";
import { expect, test } from "vitest";
import { sqlAsync } from "../../../src/index.js";
import { readTable } from "../../../src/io/index.js";
import { openFiles } from "../../../src/node/read-file.js";
import { contentsOf, failureOf, folderWith, inParts, read, resultOrRefusal, rowsOf, streamOf } from "../read.js";

const sample = () =>
  new arrow.Table({
    k: arrow.vectorFromArray(["a", null, "b", "a"], new arrow.Dictionary(new arrow.Utf8(), new arrow.Int32())),
    n: arrow.vectorFromArray([1n, 2n ** 62n, null, -4n], new arrow.Int64()),
  });

test.each(["file", "stream"] as const)("reads a sliced table from the %s format in small chunks", async (format) => {
  expect(await contentsOf(readTable(streamOf(arrow.tableToIPC(sample().slice(1), format), 5)))).toEqual({
    schema: "k string, n bigint",
    rows: [
      [null, 2n ** 62n],
      ["b", null],
      ["a", -4],
    ],
  });
});

test("follows dictionaries that are replaced or extended between batches", async () => {
  const type = new arrow.Dictionary(new arrow.Utf8(), new arrow.Int32(), 0);
  const builder = arrow.makeBuilder({ type });
  const extended = [
    ["d", "e"],
    ["f", "d"],
  ].map((words) => {
    for (const word of words) builder.append(word);
    return new arrow.Vector([builder.flush()]);
  });
  const vectors = [arrow.vectorFromArray(["a", "b"], type), arrow.vectorFromArray(["c", "a"], type), ...extended];
  const writer = new arrow.RecordBatchStreamWriter();
  for (const k of vectors) writer.write(new arrow.Table({ k }).batches[0]);
  expect((await read(writer.finish().toUint8Array(true))).rows.join("")).toBe("abcadefd");
});

test("minds an unsupported column only when it is wanted", async () => {
  const table = readTable(flechette.tableToIPC(flechette.tableFromArrays({ x: [1.5], nested: [{ a: 1 }] }), {}));
  expect(await rowsOf(table, (await table.fields()).slice(0, 1))).toEqual([[1.5]]);
  expect((await failureOf(rowsOf(table))).code).toBe("UNSUPPORTED_DATATYPE");
});

test("converts to a declared type exactly or not at all", async () => {
  const bytes = flechette.tableToIPC(flechette.tableFromArrays({ x: [1.5, 2.25] }), {});
  expect((await read(bytes, { types: { x: "decimal(5,2)" } })).rows).toEqual([["1.50"], ["2.25"]]);
  expect((await failureOf(read(bytes, { types: { x: "decimal(5,1)" } }))).code).toBe("INVALID_VALUE");
});

test.each(["file", "stream"] as const)("refuses the %s format cut short anywhere", async (format) => {
  const bytes = arrow.tableToIPC(sample(), format);
  const codes = [];
  for (let length = 8; length < bytes.length; length++) {
    const t = readTable(bytes.subarray(0, length));
    const failure = await failureOf(sqlAsync("SELECT * FROM t", { tables: { t }, strict: true }));
    expect(failure.file).toBe("the input");
    codes.push(failure.code);
  }
  // A stream may end between two messages, with a warning.
  const others = codes.filter((code) => code !== "DAMAGED_FILE");
  expect(new Set(others)).toEqual(new Set(format === "file" ? [] : ["MISSING_END_MARKER"]));
  expect(others.length).toBeLessThan(8);
});

test("splits a file by batches", async () => {
  const x = Array.from({ length: 4000 }, (_, index) => index / 2);
  const bytes = flechette.tableToIPC(flechette.tableFromArrays({ x }, { maxBatchRows: 1000 }), { format: "file" });
  const parts = await inParts(openFiles(join(folderWith({ a: bytes }), "a")), 2);
  expect(parts.map((part) => part.flat())).toEqual([x.slice(0, 2000), x.slice(2000)]);
});

test.each(["file", "stream"] as const)(
  "gives real values or a coded error for damage to the %s format",
  async (format) => {
    const bytes = arrow.tableToIPC(sample().assign(arrow.tableFromArrays({ x: Float64Array.of(1, 2, 3, 4) })), format);
    for (const [at, byte] of fc.sample(fc.tuple(fc.nat(bytes.length - 1), fc.nat(255)), { seed: 8, numRuns: 600 })) {
      const result = await resultOrRefusal(read(bytes.slice().fill(byte, at, at + 1)));
      expect(result?.rows.flat() ?? []).not.toContain(undefined);
    }
  },
);
