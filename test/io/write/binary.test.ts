// Arrow and Parquet must read back as the values that were written, whatever their encoding was.
import fc from "fast-check";
import { expect, test } from "vitest";
import { sqlAsync } from "../../../src/index.js";
import { decompressSnappy } from "../../../src/io/codecs/snappy.js";
import { readTable } from "../../../src/io/index.js";
import { loadSnappy } from "../../../src/io/write/parquet/snappy.js";
import { valueAt } from "../../../src/runtime/columns/column.js";
import { arrayType, type Value } from "../../../src/runtime/types.js";
import { SCALAR_TYPES, tablesOf } from "./random-tables.js";
import { writtenBytes } from "./written.js";

const SEED = 20;
/** bench/check-parquet-output.ts covers the types that the reader does not take. */
const READ_TYPES = SCALAR_TYPES.filter(({ kind }) => kind !== "void");

const wellFormed = (value: Value): Value =>
  Array.isArray(value) ? value.map(wellFormed) : typeof value === "string" ? Buffer.from(value).toString() : value;

async function rowsOf(query: string, bytes: Uint8Array): Promise<Value[][]> {
  const { parts } = await sqlAsync(query, { tables: { t: readTable(bytes) } });
  return parts.flatMap(({ length, columns }) =>
    Array.from({ length }, (_, row) => columns.map((column) => valueAt(column, row))),
  );
}

test.each([
  ["arrow", false],
  ["arrow", true],
  ["parquet", false],
] as const)("%s reads back the same (stream: %s)", (format, stream) => {
  const property = fc.asyncProperty(tablesOf([...READ_TYPES, ...READ_TYPES.map(arrayType)]), async (table) => {
    const bytes = await writtenBytes(format, table.fields, table.batches, { stream });
    expect(await rowsOf("SELECT * FROM t", bytes)).toEqual(wellFormed(table.rows));
  });
  return fc.assert(property, { seed: SEED, numRuns: 150 });
});

test("Parquet's statistics rule out no value that is there", () => {
  const property = fc.asyncProperty(tablesOf(READ_TYPES), async ({ fields, batches }) => {
    const bytes = await writtenBytes("parquet", fields, batches);
    const tables = { t: readTable(bytes) };
    const [ends] = (await sqlAsync("SELECT string(min(c0)), string(max(c0)) FROM t", { tables })).toText();
    const [{ type }] = (await sqlAsync("SELECT c0 FROM t", { tables })).schema;
    for (const end of ends.filter((text) => text !== null)) {
      const query = `SELECT count(*) > 0 FROM t WHERE c0 = CAST(:end AS ${type})`;
      expect((await sqlAsync(query, { tables, params: { end } })).toText()).toEqual([["true"]]);
    }
  });
  return fc.assert(property, { seed: SEED, numRuns: 150 });
});

test("Snappy's output decompresses to its input", async () => {
  const compress = await loadSnappy();
  const stretch = fc.tuple(fc.uint8Array({ maxLength: 400, size: "max" }), fc.oneof(fc.nat(3), fc.nat(400)));
  const property = fc.property(fc.array(stretch), (stretches) => {
    const input = Buffer.concat(stretches.flatMap(([bytes, repeats]) => new Array(repeats).fill(bytes)));
    const output = new Uint8Array(input.length);
    decompressSnappy(compress(input), output);
    return input.equals(output);
  });
  fc.assert(property, { seed: SEED, numRuns: 200 });
  expect(compress(new Uint8Array(100_000)).length).toBeLessThan(5000);
});
