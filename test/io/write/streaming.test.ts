import { tableFromIPC } from "apache-arrow";
import { describe, expect, test } from "vitest";
import { sqlAsync } from "../../../src/index.js";
import { readTable } from "../../../src/io/index.js";
import { writeTable } from "../../../src/io/write/index.js";
import { type Batch, dictionaryColumn, makeColumn } from "../../../src/runtime/columns/column.js";
import { textColumn } from "../../../src/runtime/text/text-column.js";
import { INT, STRING } from "../../../src/runtime/types.js";
import { writtenBytes } from "./written.js";

const FIELDS = [
  { name: "n", type: INT, nullable: true },
  { name: "s", type: STRING, nullable: true },
];

const ask = async (query: string, bytes: Uint8Array) =>
  (await sqlAsync(query, { tables: { t: readTable(bytes) } })).toText();

/** Batches that all view the same memory, with empty ones between them. */
async function* lentBatches(count: number, length: number): AsyncGenerator<Batch> {
  const numbers = new Int32Array(length);
  const bytes = new Uint8Array(1);
  const spans = new Int32Array(2 * length).map((_, at) => at % 2);
  const columns = [makeColumn(INT, numbers), textColumn(spans, null, { bytes })];
  for (let at = 0; at < count; at++) {
    numbers.fill(at);
    bytes[0] = "a".charCodeAt(0) + at;
    yield { length, columns };
    yield { length: 0, columns };
  }
  bytes.fill(0);
}

describe.each(["csv", "json", "jsonl", "arrow", "parquet"] as const)("%s", (format) => {
  test("copies what it keeps of a batch", async () => {
    const bytes = await writtenBytes(format, FIELDS, lentBatches(3, 50_000));
    expect(await ask("SELECT n, s, count(*) FROM t GROUP BY n, s ORDER BY n", bytes)).toEqual([
      ["0", "a", "50000"],
      ["1", "b", "50000"],
      ["2", "c", "50000"],
    ]);
  });

  test("writes rows that have no columns", async () => {
    expect((await writtenBytes(format, [], [{ length: 2, columns: [] }])).length).toBeGreaterThan(0);
  });

  test("writes nothing if the input fails before its first row", async () => {
    async function* failing(): AsyncGenerator<Batch> {
      yield* lentBatches(1, 0);
      throw new Error("no rows");
    }
    await expect(writeTable(format, FIELDS, failing()).next()).rejects.toThrow("no rows");
  });

  test("gives bounded chunks of endless long texts, and closes the input when it is left", async () => {
    const length = 65_536;
    const long = textColumn(Int32Array.of(0, 100_000), null, { bytes: new Uint8Array(100_000).fill(97) });
    const columns = [makeColumn(INT, new Int32Array(length)), dictionaryColumn(new Int32Array(length), null, long)];
    let isClosed = false;
    function* endless(): Generator<Batch> {
      try {
        while (true) yield { length, columns };
      } finally {
        isClosed = true;
      }
    }
    let count = 0;
    for await (const chunk of writeTable(format, FIELDS, endless())) {
      expect(chunk.length).toBeLessThan(10e6);
      if (++count === 3) break;
    }
    expect(isClosed).toBe(true);
  });
});

test("Parquet's footer lists many row groups", async () => {
  const bytes = await writtenBytes("parquet", FIELDS, lentBatches(32, 65_536));
  expect(await ask("SELECT count(*), sum(n) FROM t WHERE n >= 29", bytes)).toEqual([["196608", "5898240"]]);
});

test("Arrow's footer lists every record batch", async () => {
  const { batches } = tableFromIPC(await writtenBytes("arrow", FIELDS, lentBatches(3, 5)));
  expect(batches.map((batch) => [batch.numRows, batch.get(0).s])).toEqual([
    [5, "a"],
    [5, "b"],
    [5, "c"],
  ]);
});
