// DuckDB wrote the fixtures. bench/check-parquet.ts covers other writers and every codec.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readTable } from "../../../src/io/index.js";
import { readHybrid } from "../../../src/io/parquet/hybrid.js";
import { storedColumn } from "../../../src/io/parquet/values.js";
import { openFiles } from "../../../src/node/read-file.js";
import { TIMESTAMP } from "../../../src/runtime/types.js";
import { crc32 } from "../../../src/runtime/values/crc32.js";
import { bytesOf, failureOf, inParts, read, resultOrRefusal, rowsOf, streamOf } from "../read.js";

const fixture = (name: string) => fileURLToPath(new URL(`../fixtures/${name}.parquet`, import.meta.url));
const scalarRows = async (table) =>
  rowsOf(
    table,
    (await table.fields()).filter(({ type, path }) => type.kind !== "unsupported" && type.kind !== "array" && !path),
  );

test.each(["types-snappy-v1", "types-zstd-v2"])("reads %s from a file, a Blob, a stream and gzip", async (name) => {
  const bytes = readFileSync(fixture(name));
  for (const table of [
    openFiles(fixture(name)),
    ...[new Blob([bytes]), streamOf(bytes, 100), gzipSync(bytes)].map((source) => readTable(source)),
  ]) {
    expect(await scalarRows(table)).toEqual([
      [
        "é",
        "-1.50",
        "-1234567890123456789012345678.0123456789",
        2n ** 63n - 1n,
        0.1,
        "1969-12-31 23:59:59.999999",
        "2024-02-29",
        true,
      ],
      Array(8).fill(null),
      ["b", "0.07", "1.0000000000", -5, -2.5, "2024-01-02 03:04:05.123456", "1900-01-01", false],
    ]);
  }
});

test("splits by row groups", async () => {
  const parts = await inParts(openFiles(fixture("row-groups")), 2);
  expect(parts.map(({ length }) => length)).toEqual([4096, 3904]);
  expect(parts.flat()).toEqual(Array.from({ length: 8000 }, (_, i) => [i, i % 7 > 0 ? `k${i % 5}` : null]));
});

test("refuses a file that is cut short", async () => {
  expect((await failureOf(read(readFileSync(fixture("row-groups")).subarray(0, -9)))).code).toBe("DAMAGED_FILE");
});

test.each(["types-snappy-v1", "types-zstd-v2", "row-groups"])(
  "gives a result or a coded error for damage to %s",
  async (name) => {
    const bytes = readFileSync(fixture(name));
    let refused = 0;
    for (const [at, byte] of fc.sample(fc.tuple(fc.nat(bytes.length - 1), fc.nat(255)), { seed: 7, numRuns: 200 })) {
      if (!(await resultOrRefusal(scalarRows(readTable(new Uint8Array(bytes).fill(byte, at, at + 1)))))) refused++;
    }
    expect(refused).toBeGreaterThan(20);
  },
);

test("unpacks every bit width", () => {
  for (let width = 1; width <= 32; width++) {
    const values = fc.sample(fc.bigInt(0n, 2n ** BigInt(width) - 1n), { seed: width, numRuns: 16 });
    const packed = values.reduceRight((all, value) => (all << BigInt(width)) | value);
    const bytes = Array.from({ length: 2 * width }, (_, at) => Number((packed >> BigInt(8 * at)) & 255n));
    expect([...readHybrid(Uint8Array.of(5, ...bytes), width, 16)]).toEqual(values.map((value) => Number(value) | 0));
  }
});

test("reads INT96 as a Julian day and nanoseconds", () => {
  const bytes = new Uint8Array(Int32Array.of(1999, 0, 2_440_589).buffer);
  expect(storedColumn({ bytes, count: 1 }, { name: "t", physical: "INT96", type: TIMESTAMP }).values[0]).toBe(
    86_400_000_001,
  );
});

test("computes the standard CRC-32", () => expect(crc32(bytesOf("123456789")) >>> 0).toBe(0xcbf43926));
