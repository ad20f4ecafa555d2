// Compares every value that sinter reads from Parquet with DuckDB's: in the files of a folder, and in files that DuckDB
// writes here with each codec and format version.
// Usage: npx tsx bench/check-parquet.ts [folder]
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { DuckDBInstance } from "@duckdb/node-api";
import { readFile } from "../src/node/read-file.js";
import { valueAt } from "../src/runtime/columns/column.js";
import type { Field } from "../src/runtime/types.js";

const ALL_TYPES = `
  SELECT CASE WHEN i % 11 <> 3 THEN COLUMNS(* EXCLUDE i) END, i FROM (
    SELECT i, i % 3 = 0 AS flag, (i % 256 - 128)::TINYINT AS tiny, (i % 256)::UTINYINT AS unsigned_tiny,
      (i - 15000)::INTEGER AS whole, (4294967295 - i)::UINTEGER AS unsigned_whole, hash(i) AS unsigned_long,
      (hash(i)::HUGEINT - 9223372036854775808)::BIGINT AS long, (i % 5) * 1000000000000000001 AS repeated_long,
      (i / 7)::FLOAT AS single, i / 7 - 99 AS fraction, (i % 9) / 7 AS repeated_fraction,
      ((i - 15000) / 100)::DECIMAL(9, 2) AS small_decimal, ((i - 15000) * 12345678.901)::DECIMAL(18, 3) AS decimal,
      ((i - 15000)::DECIMAL(38, 10) * 12345678901234567890 + 0.0000000001)::DECIMAL(38, 10) AS wide_decimal,
      'é' || i % 50 AS repeated_text, 'key ' || hash(i) AS text, md5(i::VARCHAR)::UUID AS id,
      DATE '1950-01-01' + i::INTEGER AS day, make_timestamp((i - 15000) * 1234567890123) AS micros,
      make_timestamp((i - 15000) * 1234567000)::TIMESTAMP_MS AS millis,
      make_timestamp_ns((i - 15000) * 123456789012345) AS nanos, NULL::DOUBLE AS empty, [i] AS list
    FROM range(30000) AS t(i))`;

/** Rows where DuckDB differs from the value that apache/parquet-testing documents for its file. */
const CORRECTIONS: Record<string, [row: number, value: string][]> = {
  // The year 290000, which overflowed as Spark wrote it.
  "int96_from_spark.parquet a": [[5, "9089380393200000000"]],
};

const duckdb = await (await DuckDBInstance.create(":memory:")).connect();
const literal = (text: string): string => `'${text.replaceAll("'", "''")}'`;

/** The column in DuckDB, as the number or text that sinter holds for it. */
function asHeld({ name, type }: Field, duckdbType: string): string {
  const column = `"${name.replaceAll('"', '""')}"`;
  if (type.kind === "decimal") return `replace(${column}::VARCHAR, '.', '')::HUGEINT`;
  if (type.kind === "date") return `${column} - DATE '1970-01-01'`;
  if (duckdbType === "TIMESTAMP_NS")
    return `(epoch_ns(${column}) - (epoch_ns(${column}) % 1000 + 1000) % 1000) // 1000`;
  if (type.kind === "timestamp") return `epoch_us(${column})`;
  return duckdbType === "BLOB" ? `decode(${column})` : duckdbType === "UUID" ? `${column}::VARCHAR` : column;
}

/** As DuckDB's client prints a value. */
const textOf = (value: unknown): string =>
  Array.isArray(value) ? `[${value.map((item) => (item === null ? "NULL" : item)).join(", ")}]` : String(value);

/** What differs, if anything. */
async function compare(path: string): Promise<string[]> {
  const table = readFile(path);
  const described = (await duckdb.runAndReadAll(`DESCRIBE FROM read_parquet(${literal(path)})`)).getRows();
  const problems: string[] = [];
  let compared = 0;
  for (const [index, field] of (await table.fields()).entries()) {
    const duckdbType = String(described[index][1]);
    if (field.type.kind === "unsupported") {
      if (!/\[\]$|^(STRUCT|MAP)/.test(duckdbType)) problems.push(`${field.name}: ${duckdbType} is not read`);
      continue;
    }
    const query = `SELECT ${asHeld(field, duckdbType)} FROM read_parquet(${literal(path)})`;
    const expected = (await duckdb.runAndReadAll(query)).getRows().map(([value]) => String(value));
    for (const [row, value] of CORRECTIONS[`${basename(path)} ${field.name}`] ?? []) expected[row] = value;
    const actual: string[] = [];
    for await (const { length, columns } of table.scan({ fields: [field] })) {
      for (let row = 0; row < length; row++) actual.push(textOf(valueAt(columns[0], row)));
    }
    if (actual.length !== expected.length)
      problems.push(`${field.name}: ${actual.length} rows, not ${expected.length}`);
    const row = expected.findIndex((value, at) => value !== actual[at]);
    if (row >= 0) problems.push(`${field.name}, row ${row}: ${actual[row]}, not ${expected[row]}`);
    compared += expected.length;
  }
  return compared > 0 ? problems : [...problems, "nothing was compared"];
}

const folder = process.argv[2];
const paths = folder
  ? readdirSync(folder)
      .filter((name) => name.endsWith(".parquet"))
      .map((name) => join(folder, name))
  : [];
if (folder && paths.length === 0) throw new Error(`There is no Parquet file in ${folder}`);
const scratch = mkdtempSync(join(tmpdir(), "sinter-parquet-"));
try {
  await duckdb.run(`CREATE TABLE all_types AS ${ALL_TYPES}`);
  for (const [index, codec] of ["uncompressed", "snappy", "gzip", "zstd", "brotli", "lz4_raw"].entries()) {
    const version = `V${1 + (index % 2)}`;
    const path = join(scratch, `${codec}-${version}.parquet`);
    await duckdb.run(
      `COPY all_types TO ${literal(path)} (COMPRESSION ${codec}, PARQUET_VERSION ${version}, ROW_GROUP_SIZE 20000)`,
    );
    paths.push(path);
  }
  for (const path of paths) {
    const problems = await compare(path).catch((error) => [String(error)]);
    console.log(`${problems.length === 0 ? "same     " : "DIFFERENT"} ${[basename(path), ...problems].join("\n  ")}`);
    if (problems.length > 0) process.exitCode = 1;
  }
} finally {
  rmSync(scratch, { recursive: true });
}
