import { expect, test } from "vitest";
import { sql, sqlAsync } from "../../../src/index.js";
import { readTable } from "../../../src/io/index.js";
import { EVERY_TYPE } from "./every-type.js";
import { writtenBytes } from "./written.js";

const written = ({ fields, parts }) => writtenBytes("parquet", fields, parts);
const ask = (query, t, options) => sqlAsync(query, { tables: { t: readTable(t, options) } });

test.each([0, 1, 1000])("%i rows of every type read back the same", async (rows) => {
  const result = sql(EVERY_TYPE, { params: { rows } });
  // The reader takes neither lists of lists nor Parquet's type of NULLs; bench/check-parquet-output.ts covers those.
  const names = result.schema.map(({ name }) => name).filter((name) => name !== "lists" && name !== "nothing");
  const query = `SELECT ${names} FROM t`;
  const expected = sql(query, { tables: { t: result } });
  const read = await ask(query, await written(result), { types: { wall: "timestamp_ntz" } });
  expect(read.schema.map(({ type }) => type)).toEqual(expected.schema.map(({ type }) => type));
  expect(read.toText()).toEqual(expected.toText());
});

test("a long result has several row groups, whose statistics lose no row", async () => {
  const bytes = await written(sql("SELECT id, string(id) AS text FROM range(300000)"));
  const query = "SELECT count(*), sum(id) FROM t WHERE id BETWEEN 131070 AND 131073 AND text >= '131071'";
  expect((await ask(query, bytes)).toText()).toEqual([["3", "393216"]]);
});

test("names that repeat get numbers, and any name is kept as it is", async () => {
  const bytes = await written(sql("SELECT 1 AS n, 2 AS n, 3 AS `a.b`, 4 AS __proto__, array(5) AS list"));
  const read = await ask("SELECT * FROM t", bytes);
  expect(read.schema.map(({ name }) => name)).toEqual(["n", "n_2", "a.b", "__proto__", "list"]);
  expect(read.toText()).toEqual([["1", "2", "3", "4", "[5]"]]);
});
