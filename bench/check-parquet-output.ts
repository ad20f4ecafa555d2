// Has the command write every type to Parquet and to Arrow. Then DuckDB must read from the Parquet file the values that
// the command prints, and pyarrow the table that the Arrow file holds.
// Usage, after npm run build: npx tsx bench/check-parquet-output.ts PYTHON, where PYTHON has pyarrow
import { deepStrictEqual } from "node:assert";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { DuckDBInstance } from "@duckdb/node-api";
import { sql } from "../src/index.js";
import { EVERY_TYPE } from "../test/io/write/every-type.js";

const ROWS = 140_000;

/** Each column as a text that both engines spell alike: in sinter's SQL, in DuckDB's, and its type there. */
const COLUMNS: readonly (readonly [ours: string, theirs: string, type: string])[] = [
  ["id", "id", "BIGINT"],
  ["nothing", "nothing", "INTEGER"],
  ["flag", "flag", "BOOLEAN"],
  ["tiny", "tiny", "TINYINT"],
  ["small", "small", "SMALLINT"],
  ["whole", "whole", "INTEGER"],
  ["long", "long", "BIGINT"],
  ["single", "single", "FLOAT"],
  ["fraction", "fraction", "DOUBLE"],
  ["text", "text", "VARCHAR"],
  ["price", "price", "DECIMAL(9,2)"],
  ["wide", "wide", "DECIMAL(38,10)"],
  ["day", "day", "DATE"],
  ["unix_micros(at)", 'epoch_us("at")', "TIMESTAMP WITH TIME ZONE"],
  ["unix_micros(timestamp(wall))", "epoch_us(wall)", "TIMESTAMP"],
  ["list", "list", "BIGINT[]"],
  ["lists", "lists", "VARCHAR[][]"],
];

/** Floats are compared as numbers, and a NULL in a list in capitals. */
function comparable(text: unknown, type: string): unknown {
  if (typeof text !== "string") return text;
  if (type === "FLOAT") return Math.fround(Number(text));
  if (type === "DOUBLE") return Number(text.replace("inf", "Infinity"));
  return type.endsWith("[]") ? text.toUpperCase() : text;
}

const folder = mkdtempSync(join(tmpdir(), "sinter-"));
try {
  const [parquet, arrow] = ["out.parquet", "out.arrow"].map((name) => join(folder, name));
  for (const path of [parquet, arrow])
    execFileSync(process.execPath, ["dist/cli.js", "query", EVERY_TYPE, "--param", `rows=${ROWS}`, "-o", path]);

  const duckdb = await (await DuckDBInstance.create(":memory:")).connect();
  const read = async (query: string) => (await duckdb.runAndReadAll(query, [parquet])).getRowsJS();
  const types = (await read("DESCRIBE SELECT * FROM read_parquet($1)")).map(([, type]) => type);
  deepStrictEqual(
    types,
    COLUMNS.map(([, , type]) => type),
  );
  const theirs = await read(
    `SELECT ${COLUMNS.map(([, column]) => `(${column.replace(/^\w+$/, '"$&"')})::VARCHAR`)} FROM read_parquet($1)`,
  );
  const ours = sql(`SELECT ${COLUMNS.map(([column]) => column)} FROM (${EVERY_TYPE})`, {
    params: { rows: ROWS },
  }).toText();
  deepStrictEqual(theirs.length, ROWS);
  const cellsOf = (row: readonly unknown[]): unknown[] => row.map((cell, at) => comparable(cell, COLUMNS[at][2]));
  for (const [at, row] of ours.entries()) deepStrictEqual(cellsOf(theirs[at]), cellsOf(row));
  // DuckDB skips row groups by their statistics.
  const filter = "long < 0 AND wide > 0 AND text > 'é' AND day > DATE '2200-01-01'";
  const [[count]] = await read(`SELECT count(*)::VARCHAR FROM read_parquet($1) WHERE ${filter}`);
  deepStrictEqual(
    [[count]],
    sql(`SELECT count(*) FROM (${EVERY_TYPE}) WHERE ${filter}`, { params: { rows: ROWS } }).toText(),
  );
  console.log(`DuckDB reads all ${ROWS} rows of ${COLUMNS.length} columns.`);

  execFileSync(process.argv[2], ["bench/check_parquet_output.py", parquet, arrow], { stdio: "inherit" });
} finally {
  rmSync(folder, { recursive: true });
}
