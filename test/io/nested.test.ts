// Nested fields and lists, in each format that has them. fixtures/exports/make.py wrote the same rows to Parquet.
import { readFileSync } from "node:fs";
import * as flechette from "@uwdata/flechette";
import * as arrow from "apache-arrow";
import { describe, expect, test } from "vitest";
import { sql } from "../../src/index.js";
import { memorySource } from "../../src/io/bytes/memory-source.js";
import { FileTable } from "../../src/io/file-table.js";
import { ask, bytesOf, failureOf, lines, quietly } from "./read.js";

const ROWS = Array.from({ length: 300 }, (_, id) => {
  const geo = id % 5 === 0 ? null : { city: id % 7 === 0 ? null : `c${id % 3}` };
  const req = id % 11 === 0 ? null : { geo, ms: id, codes: Array(id % 3).fill(id) };
  const tags = id % 4 === 0 ? null : Array.from({ length: id % 6 }, (_, at) => (at === 2 ? null : `t${at}`));
  return { id, req, tags };
});
const QUERY = `SELECT req.geo.city, int(t.REQ.ms), int(try_element_at(req.codes, -1)), size(tags), try_element_at(tags, 3),
  if(size(tags) > 1, tags[1], '') FROM (SELECT * FROM t) t`;
const text = (value) => (value == null ? null : String(value));
const EXPECTED = ROWS.map(({ req, tags }) =>
  [req?.geo?.city, req?.ms, req?.codes.at(-1), tags?.length, tags?.[2], tags?.[1] ?? ""].map(text),
);

const { field, float64, list, struct, utf8 } = flechette;
const TYPES = {
  id: float64(),
  req: struct([field("geo", struct({ city: utf8() })), field("ms", float64()), field("codes", list(float64()))]),
  tags: list(utf8()),
};
const columns = Object.fromEntries(Object.keys(TYPES).map((name) => [name, ROWS.map((row) => row[name])]));
const IPC = flechette.tableToIPC(flechette.tableFromArrays(columns, { types: TYPES, maxBatchRows: 70 }), {});
const fixture = (name) => readFileSync(new URL(`fixtures/exports/${name}.parquet`, import.meta.url));

test.each(
  Object.entries({
    "JSON Lines": bytesOf(lines(300, (id) => JSON.stringify(ROWS[id]))),
    Arrow: IPC,
    "Parquet 1": fixture("nested-v1"),
    "Parquet 2": fixture("nested-v2"),
  }),
)("in %s, with WebAssembly and without", async (_, bytes) => {
  for (const fastPaths of [true, false]) {
    const table = FileTable.over(async () => [{ source: memorySource("t", bytes) }], { fastPaths }, false);
    expect(await ask(QUERY, table)).toEqual(quietly(...EXPECTED));
    expect(await ask("SELECT count(*) FROM t WHERE req.ms > 290", table)).toEqual(quietly(["8"]));
    expect((await failureOf(ask("SELECT req.geo.cty FROM t", table))).message).toContain("'req.geo.city'");
  }
});

test.each(
  Object.entries({
    rows: ROWS,
    columns,
    flechette: flechette.tableFromIPC(IPC),
    "apache-arrow": arrow.tableFromIPC(IPC),
  }),
)("in %s", (_, t) => expect(sql(QUERY, { tables: { t } }).toText()).toEqual(EXPECTED));

test("in a slice of apache-arrow's", () => {
  const t = arrow.tableFromIPC(IPC).slice(13, 150);
  expect(sql(QUERY, { tables: { t } }).toText()).toEqual(EXPECTED.slice(13, 150));
});

test("a struct or a list of structs fails only a query that reads it", async () => {
  for (const name of ["req", "pairs", "*"])
    expect((await failureOf(ask(`SELECT ${name} FROM t`, fixture("nested-v1")))).code).toBe("UNSUPPORTED_FEATURE");
});

describe("in JSON", () => {
  const TWO = '{"a":{"b":1},"l":[1,2],"t":{"a":5}}\n{"a":"x","l":[]}\n';

  test("a nested value stays text, and a name that resolves keeps its meaning", async () => {
    expect((await ask("SELECT * FROM t LIMIT 1", TWO)).rows).toEqual([['{"b":1}', "[1,2]", '{"a":5}']]);
    expect((await ask("SELECT t.a, a.b, a['b'], length(l), l[1] + 1 FROM t LIMIT 1", TWO)).rows).toEqual([
      ['{"b":1}', "1", "1", "5", "3"],
    ]);
  });

  test("a field may appear, or widen, after the sample", async () => {
    const many = `${lines(30_000, () => '{"a":{"b":1},"l":[1]}')}{"a":{"b":0.5,"c":{"d":7}},"l":[0.5]}\n`;
    expect(await ask("SELECT sum(a.b), sum(a.c.d), sum(l[0]) FROM t", many)).toEqual(
      quietly(["30000.5", "7", "30000.5"]),
    );
    expect((await failureOf(ask("SELECT a.x FROM t", many))).code).toBe("UNRESOLVED_COLUMN");
  });

  const ENVELOPE = '{"note":"[{\\"","result":{"data":[{"n":1,"data":[]},\n{"n":2}]},"page":1}\n';

  test("rows may be under a key, of one object or of several", async () => {
    expect(await ask("SELECT sum(n) FROM t", ENVELOPE, { records: "result.data" })).toEqual(quietly(["3"]));
    expect(await ask("SELECT sum(n) FROM t", ENVELOPE + ENVELOPE, { records: "result.data" })).toEqual(quietly(["6"]));
    expect((await failureOf(ask("SELECT 1 FROM t", ENVELOPE, { records: "data" }))).code).toBe("RECORDS_NOT_FOUND");
    expect((await failureOf(ask("SELECT 1 FROM t", ENVELOPE.slice(0, -5), { records: "result.data" }))).code).toBe(
      "MALFORMED_JSON",
    );
  });

  test("without the option, such a file says so", async () => {
    expect((await ask("SELECT count(*) FROM t", ENVELOPE)).warnings).toEqual(["RECORDS_UNDER_KEY"]);
    expect((await failureOf(ask("SELECT sum(n) FROM t", ENVELOPE))).message).toMatch(/'result.data'.*--records/);
    expect(await ask("SELECT count(*) FROM t", ENVELOPE + ENVELOPE)).toEqual(quietly(["2"]));
  });
});
