import * as flechette from "@uwdata/flechette";
import * as arrow from "apache-arrow";
import { describe, expect, test } from "vitest";
import { compile, sql, sqlAsync } from "../../../src/index.js";
import { errorOf, rowsOf, thrownBy } from "../../support/engines.js";

const all = (t, options) => rowsOf("SELECT * FROM t", { tables: { t }, ...options });
const typesOf = (t) => sql("SELECT * FROM t", { tables: { t } }).schema.map(({ type }) => type);
const refusal = (t, schema) => errorOf("SELECT * FROM t", { tables: { t }, schemas: schema && { t: schema } }).code;

describe("rows and columns", () => {
  test("types come from the values", () => {
    expect(typesOf([{ a: null, b: 1n, c: "x", d: true, e: new Date(0), f: null }, { a: 1 }])).toEqual([
      "double",
      "bigint",
      "string",
      "boolean",
      "timestamp",
      "void",
    ]);
    const arrays = [Int8Array, Uint8Array, Int32Array, Uint32Array, Float32Array, BigInt64Array, BigUint64Array].map(
      (Type) => [Type.name, new Type(1)],
    );
    expect(typesOf(Object.fromEntries(arrays))).toEqual([
      "tinyint",
      "smallint",
      "int",
      "bigint",
      "float",
      "bigint",
      "decimal(20,0)",
    ]);
  });

  test("null, undefined and a missing key are NULL, and NaN is a value", () => {
    expect(all([{ x: null }, { x: undefined }, {}, { x: Number.NaN }])).toEqual([[null], [null], [null], ["NaN"]]);
  });

  test("a key that appears late is a column", () => {
    const t = [...Array.from({ length: 5000 }, () => ({ a: 1 })), { a: 1, late: 7 }];
    expect(rowsOf("SELECT sum(late), count(a) FROM t", { tables: { t } })).toEqual([["7.0", "5001"]]);
  });

  test("an empty array has any column", () => {
    expect(rowsOf("SELECT count(*), regr_slope(y, x) FROM t", { tables: { t: [] } })).toEqual([["0", null]]);
  });

  test("a schema converts what fits and refuses what would change", () => {
    const schemas = { t: "d decimal(5,2), day date, l bigint" };
    expect(
      all({ D: [1.5, "2.25"], day: ["2024-02-29", new Date(0)], l: new Float64Array([1, -0]) }, { schemas }),
    ).toEqual([
      ["1.50", "2024-02-29", "1"],
      ["2.25", "1970-01-01", "0"],
    ]);
    for (const [x, type] of [
      [1.5, "int"],
      [300, "tinyint"],
      [2 ** 60, "bigint"],
      [2n ** 60n + 1n, "double"],
      [1.005, "decimal(5,2)"],
      [new Date(1), "date"],
      ["1 kg", "double"],
      ["1.5", "bigint"],
      ["9223372036854775808", "bigint"],
      [true, "string"],
      [1e12, "timestamp"],
    ]) {
      expect(refusal([{ x }], `x ${type}`)).toBe("COLUMN_TYPE_MISMATCH");
      expect(refusal({ x: [x] }, `x ${type}`)).toBe("COLUMN_TYPE_MISMATCH");
    }
  });

  test("a value of another type names its column and index", () => {
    expect(errorOf("SELECT sum(x) FROM t", { tables: { t: [{ x: 1 }, { x: "2" }] } }).reason).toMatch(
      /'x'.*index 1.*'2'/,
    );
  });

  test.each([
    [42],
    [null],
    [[1, 2]],
    [[[1, 2]]],
    [[{ x: 1 }, null]],
    [{ x: [1], y: [1, 2] }],
    [{ x: 1 }],
    [{ x: { values: new Int32Array(9), validity: new Uint8Array(1) } }],
    [Promise.resolve([])],
  ])("%o is no table", (t) => expect(refusal(t)).toBe("INVALID_TABLE"));

  test("a column that cannot be read does harm only if it is used", () => {
    const t = [{ x: 1, nested: { a: 1 } }];
    expect(rowsOf("SELECT sum(x), count(*) FROM t", { tables: { t } })).toEqual([["1.0", "1"]]);
    expect(refusal(t)).toBe("UNSUPPORTED_FEATURE");
  });

  test("inputs are never changed, and a result does not follow later changes", () => {
    const x = new Float64Array([3, 1, 2]);
    const results = ["x FROM t", "x FROM t ORDER BY x", "median(x) FROM t"].map((query) =>
      sql(`SELECT ${query}`, { tables: { t: { x } } }),
    );
    expect([...x]).toEqual([3, 1, 2]);
    x.fill(0);
    expect(results.map((result) => result.toText().join())).toEqual(["3.0,1.0,2.0", "1.0,2.0,3.0", "2.0"]);
  });
});

describe("batches", () => {
  function* refilled() {
    const x = new Int32Array(2);
    for (const value of [2, 1, 3]) yield { x: x.fill(value) };
  }

  test("a generator may fill one array again and again", () => {
    expect(sql("SELECT x FROM t ORDER BY x", { tables: { t: refilled() } }).toColumns()).toEqual({
      x: [1, 1, 2, 2, 3, 3],
    });
  });

  test("batches may differ in form, and the first may tell no type", () => {
    const t = [
      [],
      [{ x: null }],
      { x: [1.5] },
      sql("SELECT 2D AS x"),
      flechette.tableFromArrays({ x: new Int32Array([4]) }),
    ];
    expect(rowsOf("SELECT sum(x), count(*) FROM t", { tables: { t } })).toEqual([["7.5", "4"]]);
  });

  test("an async iterable needs sqlAsync", async () => {
    async function* t() {
      yield* refilled();
    }
    expect(thrownBy(() => sql("SELECT sum(x) FROM t", { tables: { t: t() } })).code).toBe("ASYNC_TABLE");
    expect((await sqlAsync("SELECT sum(x) AS s FROM t", { tables: { t: t() } })).toRows()).toEqual([{ s: 12 }]);
  });
});

describe("Arrow", () => {
  const cycle = (values) => Array.from({ length: 21 }, (_, row) => values[row % values.length]);
  const COLUMNS = {
    s: [flechette.utf8(), ["żółw", null, "", "\ufeffx"], ["żółw", null, "", "\ufeffx"]],
    g: [flechette.dictionary(flechette.utf8()), ["a", "b", null], ["a", "b", null]],
    b: [flechette.bool(), [true, false, null, true, true], ["true", "false", null, "true", "true"]],
    l: [flechette.int64(), [-(2n ** 63n), null, -1n], ["-9223372036854775808", null, "-1"]],
    u: [flechette.uint64(), [2n ** 64n - 1n, 0n], ["18446744073709551615", "0"]],
    d: [flechette.decimal(9, 2), [-1.25, null, 3], ["-1.25", null, "3.00"]],
    w: [
      flechette.decimal(38, 0),
      [-(10n ** 30n), 2n ** 63n, -5n],
      [`-1${"0".repeat(30)}`, "9223372036854775808", "-5"],
    ],
    day: [flechette.dateDay(), [new Date(-86_400_000), null], ["1969-12-31", null]],
    at: [flechette.timestamp(flechette.TimeUnit.MILLISECOND), [new Date(1500), null], ["1970-01-01 00:00:01.5", null]],
  };
  const pick = (part) => Object.fromEntries(Object.entries(COLUMNS).map(([name, column]) => [name, part(column)]));
  const table = flechette.tableFromArrays(
    pick((column) => cycle(column[1])),
    { types: pick((column) => column[0]), maxBatchRows: 13 },
  );
  const expected = cycle([0]).map((_, row) => Object.values(COLUMNS).map((column) => cycle(column[2])[row]));

  test("flechette and apache-arrow, whole and sliced", () => {
    const other = arrow.tableFromIPC(flechette.tableToIPC(table, {}));
    expect(all(table)).toEqual(expected);
    expect(all(other)).toEqual(expected);
    expect(all(other.slice(3, 18))).toEqual(expected.slice(3, 18));
  });

  test.each(Object.keys(COLUMNS))("%s groups and compares in place", (name) => {
    const [cells, groups] = [
      cycle(COLUMNS[name][2]),
      rowsOf(`SELECT ${name}, count(*), count_if(${name} >= ${name}) FROM t GROUP BY 1`, { tables: { t: table } }),
    ];
    const count = (key) => String(cells.filter((cell) => cell === key).length);
    expect(groups).toEqual([...new Set(cells)].map((key) => [key, count(key), key === null ? "0" : count(key)]));
  });

  test("dictionaries may change between batches", () => {
    const batch = (g) => flechette.tableFromArrays({ g }, { types: { g: flechette.dictionary(flechette.utf8()) } });
    const t = [batch(["a", "b"]), batch(["c", "b", "b"]), { g: ["a"] }];
    expect(rowsOf("SELECT g, count(*) FROM t GROUP BY g", { tables: { t } })).toEqual([
      ["a", "2"],
      ["b", "3"],
      ["c", "1"],
    ]);
  });
});

describe("results", () => {
  test("values come back exact", () => {
    const query =
      "SELECT 1L AS n, 0.10 AS d, DATE '2024-02-29' AS day, TIMESTAMP '1969-12-31 23:59:59.000123' AS at, array(1L, NULL) AS list";
    const rows = sql(query).toRows();
    expect(JSON.stringify(rows)).toBe(
      '[{"n":1,"d":"0.10","day":"2024-02-29T00:00:00.000Z","at":"1969-12-31T23:59:59.000123Z","list":[1,null]}]',
    );
    expect(rowsOf("SELECT at FROM t", { tables: { t: rows } })).toEqual([["1969-12-31 23:59:59.000123"]]);
  });

  test("a bigint that a number cannot hold names the option", () => {
    expect(thrownBy(() => sql("SELECT 9007199254740993").toRows()).message).toContain("bigint: true");
    expect(sql("SELECT 9007199254740993 AS a, 1L AS b", { bigint: true }).toRows()).toEqual([
      { a: 9007199254740993n, b: 1n },
    ]);
  });

  test("a repeated name loses no column", () => {
    expect(sql("SELECT 1 AS a, 2 AS a, 3 AS a_2").toRows()).toEqual([{ a: 1, a_3: 2, a_2: 3 }]);
  });

  test("a table says when it leaves rows out", () => {
    expect(sql("SELECT id, '日本' AS s FROM range(9, 12)").toString(2)).toBe(
      "+----+------+\n| id | s    |\n+----+------+\n|  9 | 日本 |\n| 10 | 日本 |\n+----+------+\nshowing 2 of 3 rows",
    );
  });

  test("a plan's source follows the layouts that it has run on", () => {
    const plan = compile("SELECT sum(x) FROM t", { schemas: { t: "x double" } });
    expect(plan.source).toContain("xValidity");
    plan.run({ t: { x: new Float32Array(1) } });
    expect(plan.source).toContain("// x: Float32Array\n");
    expect(plan.source).not.toContain("xValidity");
  });
});
