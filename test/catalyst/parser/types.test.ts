import { expect, test } from "vitest";
import { sql } from "../../../src/index.js";
import { errorOf, rowsOf } from "../../support/engines.js";

test.each(["array<array<int>>", "array<array<array<int>>>", "array<array<array<array<int> >>>"])(
  "%s is a type",
  (type) => {
    expect(sql(`SELECT CAST(NULL AS ${type})`).schema[0].type).toBe(type.replace(" ", ""));
  },
);

test.each(["array<int>>", "array<array<int>", "array<int"])("%s is none", (type) => {
  expect(errorOf(`SELECT CAST(NULL AS ${type})`).code).toBe("PARSE_SYNTAX_ERROR");
});

test("the least int is an int as a parameter too", () => {
  const { schema } = sql("SELECT ?, ?, ?", { params: [-(2 ** 31), -(2 ** 31) - 1, 2 ** 31] });
  expect(schema.map(({ type }) => type)).toEqual(["int", "bigint", "bigint"]);
});

test("a hexadecimal double may have a power of two that is itself out of range", () => {
  const query = "SELECT double('0x0p9999'), double('0x10p-1078'), double('0x.1p1027'), double('0x1p9999')";
  expect(rowsOf(query)).toEqual([["0.0", "4.9E-324", "8.98846567431158E307", "Infinity"]]);
});
