// Parquet and Arrow as their writers leave them. fixtures/exports/make.py wrote the files.
import { readFileSync } from "node:fs";
import * as flechette from "@uwdata/flechette";
import * as arrow from "apache-arrow";
import { expect, test } from "vitest";
import { sql } from "../../src/index.js";
import { writeArrow } from "../../src/io/write/arrow.js";
import { ask, failureOf, quietly } from "./read.js";

const fixture = (name) => readFileSync(new URL(`fixtures/exports/${name}.parquet`, import.meta.url));

test.each(["legacy-utc", "legacy-paris"])("Spark's old calendar, in %s", async (name) => {
  const days = ["0001-01-01", "1000-03-01", "1582-10-04", "1850-07-01", "2024-02-29"];
  expect(await ask("SELECT d, t FROM t", fixture(name))).toEqual(
    quietly(...days.map((day) => [day, `${day} 12:00:00`])),
  );
  expect(await ask("SELECT count(*) FROM t WHERE d = DATE '0001-01-01'", fixture(name))).toEqual(quietly(["1"]));
});

test.each([
  ["durations", "wait", "90000"],
  ["intervals", "wait", "172800000000"],
  ["intervals", "age", "12"],
])("%s: %s is an integer, with a warning unless it is declared", async (name, column, value) => {
  const query = `SELECT ${column} FROM t`;
  expect(await ask(query, fixture(name))).toEqual({ rows: [[value]], warnings: ["INTERVAL_AS_INTEGER"] });
  expect(await ask(query, fixture(name), { types: { [column]: "bigint" } })).toEqual(quietly([value]));
  expect(await ask("SELECT count(*) FROM t", fixture(name))).toEqual(quietly(["1"]));
});

test("columns of one name stay apart", async () => {
  const result = sql("SELECT 1 AS a, 10 AS a, 5 AS a");
  const ipc = Buffer.concat([...writeArrow(result.fields, result.parts)]);
  for (const table of [fixture("same-names"), ipc]) {
    expect(await ask("SELECT * FROM t LIMIT 1", table)).toEqual(quietly(["1", "10", "5"]));
    expect(await ask("SELECT c FROM t AS u(a, b, c) LIMIT 1", table)).toEqual(quietly(["5"]));
    expect((await failureOf(ask("SELECT a FROM t", table))).code).toBe("AMBIGUOUS_REFERENCE");
  }
  for (const t of [result, flechette.tableFromIPC(ipc)])
    expect(sql("SELECT * FROM t", { tables: { t } }).toText()).toEqual([["1", "10", "5"]]);
});

test("a dictionary of ids that no number holds", async () => {
  const types = { id: flechette.dictionary(flechette.int64()) };
  const table = flechette.tableFromArrays({ id: [1234567890123456789n], x: [3] }, { types, useBigInt: true });
  expect(await ask("SELECT id, x FROM t", flechette.tableToIPC(table, {}))).toEqual(
    quietly(["1234567890123456789", "3"]),
  );
});

test("an integer of 128 bits fails only a query that reads it", async () => {
  const table = flechette.tableFromArrays({ big: [1n], x: [3] }, { types: { big: flechette.decimal128(38, 0) } });
  const fields = [{ ...table.schema.fields[0], type: { ...flechette.int64(), bitWidth: 128 } }, table.schema.fields[1]];
  for (const format of ["file", "stream"] as const) {
    const bytes = flechette.tableToIPC(new flechette.Table({ ...table.schema, fields }, table.children), { format });
    expect(await ask("SELECT x FROM (SELECT * FROM t)", bytes)).toEqual(quietly(["3"]));
    expect((await failureOf(ask("SELECT big FROM t", bytes))).code).toBe("UNSUPPORTED_FEATURE");
  }
});

test("an Arrow stream without its end marker is read, with a warning", async () => {
  const bytes = flechette.tableToIPC(flechette.tableFromArrays({ x: [1, 5] }), { format: "stream" }).subarray(0, -8);
  expect(await ask("SELECT sum(x) FROM t", bytes)).toEqual({ rows: [["6"]], warnings: ["MISSING_END_MARKER"] });
});

test("negative decimals of 32 bits, from apache-arrow", () => {
  const { schema, children } = flechette.tableFromArrays({ x: Int32Array.of(-150, 200) });
  const table = new flechette.Table({ ...schema, fields: [flechette.field("x", flechette.decimal32(5, 2))] }, children);
  const t = arrow.tableFromIPC(flechette.tableToIPC(table, {}));
  expect(sql("SELECT min(x), sum(x) FROM t", { tables: { t } }).toText()).toEqual([["-1.50", "0.50"]]);
});

test("arrays that are empty or hold only NULL are written as Arrow", async () => {
  const result = sql("SELECT array() AS a, array(NULL) AS b, array(array()) AS c, array(1, NULL) AS d");
  const bytes = Buffer.concat([...writeArrow(result.fields, result.parts)]);
  const row = arrow.tableFromIPC(bytes).toArray()[0];
  expect(["a", "b", "d"].map((name) => [...row[name]])).toEqual([[], [null], [1, null]]);
  expect(await ask("SELECT a, b, d FROM t", bytes)).toEqual(quietly(["[]", "[null]", "[1, null]"]));
});
