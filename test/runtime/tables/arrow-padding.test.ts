// apache-arrow's arrays are longer than their chunks.
import { Dictionary, Float64, Int32, makeData, Table, Utf8, Vector, vectorFromArray } from "apache-arrow";
import { expect, test } from "vitest";
import { rowsOf } from "../../support/engines.js";

test.each([new Float64(), new Int32()])("the padding of %s is no row", (type) => {
  const t = new Table({ x: vectorFromArray([5, 6, 7], type) });
  expect(rowsOf("SELECT int(x) FROM (SELECT x FROM t ORDER BY x LIMIT 1)", { tables: { t } })).toEqual([["5"]]);
});

test("nor is that of a dictionary's codes", () => {
  const t = new Table({ s: vectorFromArray(["a", "b", "c"], new Dictionary(new Utf8(), new Int32())) });
  expect(rowsOf("SELECT s FROM t ORDER BY s LIMIT 2", { tables: { t } })).toEqual([["a"], ["b"]]);
});

test("nor an entry of a dictionary in several chunks", () => {
  const dictionary = vectorFromArray([1.5], new Float64()).concat(vectorFromArray([2.5], new Float64()));
  const type = new Dictionary(new Float64(), new Int32());
  const t = new Table({ x: new Vector([makeData({ type, length: 2, data: Int32Array.of(1, 0), dictionary })]) });
  expect(rowsOf("SELECT x FROM t", { tables: { t } })).toEqual([["2.5"], ["1.5"]]);
});
