import { expect, test } from "vitest";
import { compile, compileModule, sql } from "../../src/index.js";
import { toArrow } from "../../src/io/index.js";
import { ENGINES, errorOf, rowsOf, thrownBy } from "../support/engines.js";
import { loadModule } from "../support/modules.js";

test("a result is iterable, and still a table", () => {
  const result = sql("SELECT id FROM range(3)");
  expect([...result]).toEqual([{ id: 0 }, { id: 1 }, { id: 2 }]);
  for (const t of [result, [result], new Set([result])])
    expect(rowsOf("SELECT sum(id) FROM t", { tables: { t } })).toEqual([["3"]]);
});

test("JSON has its rows, with the digits of what no number holds", () => {
  const query =
    "SELECT 1L AS small, 9007199254740993L AS large, array(2L) AS list, DATE '2024-01-02' AS day, 1.50 AS d";
  const rest = { large: "9007199254740993", day: "2024-01-02T00:00:00.000Z", d: "1.50" };
  expect(JSON.parse(JSON.stringify(sql(query)))).toEqual([{ small: 1, list: [2], ...rest }]);
  expect(JSON.parse(JSON.stringify(sql(query, { bigint: true })))).toEqual([{ small: "1", list: ["2"], ...rest }]);
});

test("an Arrow table has its values and types", () => {
  const result = sql("SELECT id, concat('k', id) AS k, DATE '2024-01-02' AS day, array(id, NULL) AS a FROM range(2)");
  const table = toArrow(result, { useDate: true });
  expect(table.toArray().map((row) => ({ ...row, a: [...row.a] }))).toEqual(result.toRows());
  expect(sql("SELECT * FROM t", { tables: { t: table } }).toText()).toEqual(result.toText());
  expect(thrownBy(() => toArrow([])).code).toBe("INVALID_ARGUMENT");
});

test("decimals may be numbers", () => {
  const query = "SELECT 1.50 AS d, array(0.25, NULL) AS a, CAST(NULL AS decimal(3,1)) AS none, '1.5' AS text";
  const rows = [{ d: 1.5, a: [0.25, null], none: null, text: "1.5" }];
  const { code, types } = compileModule(query, { decimals: "number" });
  expect(sql(query).toRows()[0].d).toBe("1.50");
  expect(sql(query, { decimals: "number" }).toRows()).toEqual(rows);
  expect(loadModule(code).run().toRows()).toEqual(rows);
  expect(types).toContain('"d": number');
  expect(errorOf(query, { decimals: "float" }).code).toBe("INVALID_OPTION");
});

test.each([
  ["id IN (:keys)", [1, 3], "2"],
  ["id IN (:keys)", [4], "1"],
  ["id IN (:keys)", ["4"], "1"],
  ["id IN (:keys, 0)", new Set([1, 3]), "3"],
  ["id IN (:keys)", Int32Array.of(1, 2, 9), "2"],
  ["id IN (:keys)", [], "0"],
  ["id NOT IN (:keys)", [], "5"],
  ["id NOT IN (:keys)", [1, null], "0"],
  ["array_contains(:keys, id)", [0, 1, 2], "3"],
])("%s with %j", (condition, keys, count) => {
  expect(rowsOf(`SELECT count(*) FROM range(5) WHERE ${condition}`, { params: { keys } })).toEqual([[count]]);
});

test.each(ENGINES)("an array may have 200,000 elements: %s", (engine) => {
  const keys = Array.from({ length: 200_000 }, (_, at) => 2 * at);
  expect(sql("SELECT count(*) FROM range(9) WHERE id IN (?)", { params: [keys], engine }).toText()).toEqual([["5"]]);
});

test("an array is copied, is part of a state's identity, and holds only plain values", () => {
  const keys = [1];
  const planFor = () =>
    compile("SELECT count(*) FROM t WHERE x IN (:keys)", { params: { keys }, schemas: { t: "x int" } });
  const plan = planFor();
  keys.push(2);
  const state = plan.createState().update([{ x: 1 }, { x: 2 }]);
  expect(state.result().toText()).toEqual([["1"]]);
  expect(thrownBy(() => planFor().createState().merge(state)).code).toBe("STATE_PLAN_MISMATCH");
  for (const odd of [[[1]], [{}], [undefined], new Map([[1, 2]])])
    expect(errorOf("SELECT 1 IN (:odd)", { params: { odd } }).code).toBe("INVALID_SQL_ARG");
});

test.each([
  ["SELECT salse FROM t", "There is no column 'salse'. Did you mean 'sales'?"],
  ["SELECT price FROM t", "There is no column 'price'. Did you mean 'unit_price'?"],
  ["SELECT profit FROM t", "There is no column 'profit'. The columns are 'sales', 'unit_price'."],
  ["SELECT frobnicate(1)", "There is no function 'frobnicate'."],
])("only near names are offered: %s", (query, reason) => {
  expect(errorOf(query, { tables: { t: [{ sales: 1, unit_price: 2 }] } }).reason).toBe(reason);
});
