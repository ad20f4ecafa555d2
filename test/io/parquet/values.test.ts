import { deepStrictEqual } from "node:assert";
import { afterEach, expect, test, vi } from "vitest";
import { FastPages } from "../../../src/io/parquet/fast-pages.js";
import { loadModule, Machine } from "../../../src/io/wasm/machine.js";
import { caseCount } from "../../support/effort.js";
import { CODECS, dice } from "./bytes.js";
import { drawColumn, expectedRows, KINDS } from "./kinds.js";
import { forSeeds, scannedRows, tableOver } from "./scans.js";
import { writeParquet } from "./writer.js";

afterEach(() => vi.restoreAllMocks());

async function expectBack(columns, file) {
  for (const fastPaths of [false, true])
    deepStrictEqual(await scannedRows(tableOver([file], { fastPaths })), expectedRows(columns));
}

test("the values written come back, with WebAssembly and without", async () => {
  const kinds = Object.keys(KINDS);
  const decode = vi.spyOn(FastPages.prototype, "decode");
  const fast = new Set();
  await forSeeds(250, async (roll, seed) => {
    const rows = seed % 100 === 0 ? 20_000 : roll.pick([1, 9, 70, 300, 700]);
    const columns = [0, 1, 2].map((at) => drawColumn(roll, `c${at}`, roll.pick(kinds), rows));
    await expectBack(columns, writeParquet(columns, roll));
    for (const [at, [page]] of decode.mock.calls.entries()) if (decode.mock.results[at].value) fast.add(page.encoding);
    decode.mockClear();
  });
  expect([...fast].sort()).toEqual([
    "BYTE_STREAM_SPLIT",
    "DELTA_BINARY_PACKED",
    "DELTA_LENGTH_BYTE_ARRAY",
    "DICTIONARY",
    "PLAIN",
  ]);
}, 3_600_000);

test("dictionary codes of every width", async () => {
  for (let codeWidth = 0; codeWidth <= 32; codeWidth++) {
    const roll = dice(codeWidth);
    const values = Array.from({ length: 1001 }, () => BigInt(roll.below(2 ** codeWidth)) - 5n);
    const columns = [{ name: "a", kind: "long", isOptional: false, values }];
    await expectBack(columns, writeParquet(columns, roll, { encoding: "DICTIONARY", codeWidth }));
  }
});

test.each(Object.keys(CODECS))("%s: a page of version 2 that has only NULLs may store no bytes", async (codec) => {
  const columns = [{ name: "a", kind: "int", isOptional: true, values: new Array(20).fill(null) }];
  await expectBack(columns, writeParquet(columns, dice(1), { codec, version: 2, encoding: "PLAIN", pageRows: 1 }));
});

test("WebAssembly itself decodes every kind of Snappy tag and LZ4 sequence", async () => {
  const { exports, bytes } = Machine.create(await loadModule());
  const [input, output] = [1 << 20, 2 << 20];
  await forSeeds(200, (roll) => {
    const pieces = Array.from({ length: 1 + roll.below(20) }, () => {
      const unit = Array.from({ length: 1 + roll.below(roll.pick([3, 20, 400])) }, () => roll.below(256));
      return Array.from({ length: 1 + roll.below(600) }, (_, at) => unit[at % unit.length]);
    });
    const plain = Buffer.from([...pieces, ...pieces].flat());
    for (const [codec, decode, success] of [
      ["SNAPPY", exports.decodeSnappy, 1],
      ["LZ4_RAW", exports.decodeLz4, plain.length],
    ]) {
      const stored = CODECS[codec].compress(plain, roll);
      bytes.fill(0, output, output + plain.length).set(stored, input);
      expect(decode(input, stored.length, output, plain.length)).toBe(success);
      expect(plain.equals(bytes.subarray(output, output + plain.length))).toBe(true);
    }
  });
}, 3_600_000);

test("a machine may move to another memory at any allocation of a scan", async () => {
  const { allocate } = Machine.prototype;
  const module = await loadModule();
  await forSeeds(caseCount(4, 12), async (roll) => {
    const columns = ["string", "long", "double"].map((kind) => drawColumn(roll, kind, kind, 500));
    const file = writeParquet(columns, roll);
    // A fresh machine, since the one that the last scan left has moved already.
    vi.spyOn(WeakRef.prototype, "deref").mockReturnValue(Machine.create(module));
    const buffers = new Set();
    let left = 3 + roll.below(12);
    vi.spyOn(Machine.prototype, "allocate").mockImplementation(function (length) {
      buffers.add(this.bytes.buffer);
      if (left-- === 0) this.top = this.bytes.length;
      const start = allocate.call(this, length);
      buffers.add(this.bytes.buffer);
      return start;
    });
    await expectBack(columns, file);
    vi.restoreAllMocks();
    expect(buffers.size).toBe(left < 0 ? 2 : 1);
    for (const { byteLength } of buffers) expect(byteLength).toBeGreaterThan(0);
  });
}, 3_600_000);
