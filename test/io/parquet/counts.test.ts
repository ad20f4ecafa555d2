import { expect, test } from "vitest";
import { analyzeRun } from "../../../src/api/analyze.js";
import { memorySource } from "../../../src/io/bytes/memory-source.js";
import { FileTable } from "../../../src/io/file-table.js";
import { readTable } from "../../../src/io/index.js";
import { FileSource } from "../../../src/runtime/sources/file-source.js";
import { Sources } from "../../../src/runtime/sources/source.js";
import { bytesOf, lines, streamOf } from "../read.js";
import { dice } from "./bytes.js";
import { planOver, tableOver } from "./scans.js";
import { writeParquet } from "./writer.js";

/** `a` counts up from `first`, and `b` has only even numbers. */
function fileOf(first, groupRows = 4000) {
  const column = (name, value) => ({
    name,
    kind: "long",
    isOptional: false,
    values: Array.from({ length: 16_000 }, (_, row) => BigInt(value(row))),
  });
  const options = {
    codec: "UNCOMPRESSED",
    encoding: "PLAIN",
    statistics: ["chunks", "index"],
    groupRows,
    pageRows: 1000,
  };
  return writeParquet([column("a", (row) => first + row), column("b", (row) => 2 * (row % 50))], dice(1), options);
}

const FILES = [fileOf(0), fileOf(16_000)];
const SIZE = FILES[0].length + FILES[1].length;

/** The "Scan" section, as what was read and skipped by unit. */
async function scanSection(table, query) {
  const [{ title, lines }] = await analyzeRun(
    await planOver(table, query),
    Sources.of("t", new FileSource(table, true)),
    {},
  );
  expect([title, lines[0]]).toEqual(["Scan", expect.stringMatching(/^ +read +skipped$/)]);
  const cells = lines.slice(1).map((line) => line.trim().split(/ {2,}/));
  return Object.fromEntries(cells.map(([read, skipped, unit]) => [unit, [Number(read), Number(skipped)]]));
}

test.each([
  ["SELECT sum(b) FROM t", { files: [2, 0], "row groups": [8, 0], pages: [32, 0] }, 32],
  ["SELECT sum(b) FROM t WHERE a = 7500", { files: [1, 1], "row groups": [1, 7], pages: [2, 6] }, 2],
  ["SELECT sum(a) FROM t WHERE b = 3", { files: [2, 0], "row groups": [8, 0], pages: [32, 32] }, 32],
  ["SELECT count(*) FROM t", { files: [0, 2], "row groups": [0, 8] }, 0],
  ["SELECT a FROM t LIMIT 5", { files: [1, 1], "row groups": [1, 3], pages: [1, 0] }, 1],
])("explain --analyze counts the scan of %s", async (query, expected, pages) => {
  const { bytes, ...counts } = await scanSection(tableOver(FILES), query);
  expect(counts).toEqual(expected);
  expect(bytes[0] + bytes[1]).toBe(SIZE);
  expect(bytes[0]).toBeGreaterThan(8000 * pages);
  // The footers, and a little ahead of each header.
  expect(bytes[0]).toBeLessThan(11_000 * pages + 20_000);
});

test("explain --analyze counts the bytes of CSV, also when a LIMIT stops the scan", async () => {
  const file = bytesOf(`a,b\n${lines(300_000, (row) => `${row},${row}`)}`);
  const table = tableOver([file, file]);
  expect(await scanSection(table, "SELECT sum(a) FROM t")).toEqual({ files: [2, 0], bytes: [2 * file.length, 0] });
  const firstRead = 2 ** 18 - "a,b\n".length;
  expect(await scanSection(table, "SELECT a FROM t LIMIT 5")).toEqual({
    files: [1, 1],
    bytes: [firstRead, 2 * file.length - firstRead],
  });
  expect(await scanSection(readTable(streamOf(file, 65_536)), "SELECT sum(a) FROM t")).toEqual({
    files: [1, 0],
    bytes: [file.length, 0],
  });
});

test.each([4000, 16_000])("a signal stops a scan in which no row passes, in row groups of %d", async (groupRows) => {
  const source = memorySource("slow", fileOf(0, groupRows));
  const controller = new AbortController();
  let [isScanning, reads] = [false, 0];
  // Reads block, as those of a file do, so the timer fires only if the scan gives it a turn.
  const read = (target, position) => {
    if (isScanning && reads++ === 0) setTimeout(() => controller.abort());
    if (isScanning) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 40);
    source.open().read(target, position);
  };
  const t = FileTable.over(async () => [{ source: { ...source, open: () => ({ read, close() {} }) } }], {}, false);
  const plan = await planOver(t, "SELECT sum(a) FROM t WHERE b = 3");
  await plan.runAsync({ t });
  isScanning = true;
  await expect(plan.runAsync({ t }, { signal: controller.signal })).rejects.toMatchObject({ code: "CANCELLED" });
  expect(reads).toBeLessThan(14);
});
