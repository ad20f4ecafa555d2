// The caller's arrays are only lent: an iterator may refill them, and they may change once the query is over.
import * as arrow from "@uwdata/flechette";
import { describe, expect, test } from "vitest";
import { compile, sql, sqlAsync, sqlStream } from "../../../src/index.js";
import { validityOf } from "../../support/random.js";

const [BATCHES, ROWS] = [4, 50];
const schemas = { t: "k int, x double, l bigint, s string" };

const rowAt = (n) => ({ k: n % 7, x: n % 5 === 0 ? null : (n * 37) % 101, l: BigInt(n) << 55n, s: `s${n % 11}` });
const rowsOf = (batch) => Array.from({ length: ROWS }, (_, row) => rowAt(batch * ROWS + row));
const ALL = Array.from({ length: BATCHES }, (_, batch) => rowsOf(batch)).flat();

function columnsOf(rows) {
  const x = rows.map((row) => row.x);
  return {
    k: Int32Array.from(rows, ({ k }) => k),
    x: { values: Float64Array.from(x), validity: validityOf(x) },
    l: BigInt64Array.from(rows, ({ l }) => l),
    s: rows.map(({ s }) => s),
  };
}

const arraysOf = ({ k, x, l, s }) => [k, x.values, x.validity, l, s];
const spoil = (columns) => arraysOf(columns).map((array) => array.fill(array[1]));

function* refilled() {
  const columns = columnsOf(rowsOf(0));
  try {
    for (let batch = 0; batch < BATCHES; batch++) {
      const next = arraysOf(columnsOf(rowsOf(batch)));
      for (const [at, array] of arraysOf(columns).entries()) Object.assign(array, next[at]);
      yield columns;
    }
  } finally {
    spoil(columns);
  }
}

async function* refilledLater() {
  yield* refilled();
}

describe.each([
  "SELECT * FROM t",
  "SELECT *, k + 1 FROM t",
  "SELECT * FROM t WHERE k < 9",
  "SELECT * FROM t WHERE k < 3",
  "SELECT * FROM t LIMIT 80 OFFSET 16",
  "SELECT * FROM t ORDER BY x, l",
  "SELECT * FROM t ORDER BY s DESC, l",
  "SELECT * FROM t ORDER BY x DESC, l LIMIT 9",
  "SELECT *, sum(x) OVER (PARTITION BY s) FROM t",
  "SELECT *, lag(s) OVER (PARTITION BY k ORDER BY l) FROM t",
  "SELECT s, k, first(l), max(s), collect_list(x) FROM t GROUP BY s, k",
  "SELECT DISTINCT s, l FROM t",
  "SELECT * FROM t JOIN range(5) ON id = k",
  "SELECT * FROM range(5) LEFT JOIN t ON id = k ORDER BY l",
  "SELECT * FROM t a JOIN t b USING (l) ORDER BY l",
  "SELECT * FROM t WHERE x > (SELECT avg(x) FROM t)",
  "SELECT * FROM t UNION ALL SELECT * FROM t",
  "WITH RECURSIVE r AS (SELECT k, s, l FROM t UNION ALL SELECT k + 3, s, l FROM r WHERE k < 4) SELECT * FROM r",
])("%s", (query) => {
  const expected = sql(query, { tables: { t: ALL }, schemas }).toText();

  test("reads a generator that refills its arrays", async () => {
    expect(sql(query, { tables: { t: refilled() } }).toText()).toEqual(expected);
    expect(compile(query, { schemas }).run({ t: refilled() }).toText()).toEqual(expected);
    expect((await sqlAsync(query, { tables: { t: refilledLater() } })).toText()).toEqual(expected);
    const results = [];
    for await (const result of sqlStream(query, { tables: { t: refilledLater() } })) results.push(result);
    expect(results.flatMap((result) => result.toText())).toEqual(expected);
  });

  test("gives a result that does not view the caller's arrays", () => {
    const t = columnsOf(ALL);
    const result = sql(query, { tables: { t } });
    spoil(t);
    expect(result.toText()).toEqual(expected);
  });

  test.each([
    ["text", arrow.utf8()],
    ["a dictionary", arrow.dictionary(arrow.utf8())],
  ])("gives a result that does not view Arrow's bytes, with %s", (_, s) => {
    const columns = Object.fromEntries(["k", "x", "l", "s"].map((name) => [name, ALL.map((row) => row[name])]));
    const types = { k: arrow.int32(), x: arrow.float64(), l: arrow.int64(), s };
    const bytes = arrow.tableToIPC(arrow.tableFromArrays(columns, { types, maxBatchRows: 64 }), {});
    const result = sql(query, { tables: { t: arrow.tableFromIPC(bytes) } });
    bytes.fill(0);
    expect(result.toText()).toEqual(expected);
  });
});
