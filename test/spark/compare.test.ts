import { expect, test } from "vitest";
import { difference } from "./compare.js";

const question = { sql: "", ansi: true };
const answer = (type: string, cells: (string | null)[], name = "a") => ({
  columns: [[name, type] as const],
  rows: cells.map((cell) => [cell]),
});

test.each([
  ["a type", answer("int", ["1"]), answer("bigint", ["1"])],
  ["a plain name", answer("int", ["1"], "ACOS(x)"), answer("int", ["1"], "acos(x)")],
  ["the last bit", answer("double", ["0.3"]), answer("double", ["0.30000000000000004"])],
  ["the sign of zero", answer("double", ["0.0"]), answer("double", ["-0.0"])],
  ["NaN from NULL", answer("double", ["NaN"]), answer("double", [null])],
  [
    "a decimal's last digit",
    answer("decimal(20,0)", ["9007199254740993"]),
    answer("decimal(20,0)", ["9007199254740992"]),
  ],
  ["how often a row occurs", answer("int", ["1", "1", "2"]), answer("int", ["1", "2", "2"])],
  ["an element", answer("array<double>", ["[1.0, null]"]), answer("array<double>", ["[1.0, 2.0]"])],
  ["an error class", { error: "CAST_OVERFLOW" }, { error: "ARITHMETIC_OVERFLOW" }],
  ["rows from an unnamed error", { error: "ANY" }, answer("int", [])],
])("tells apart %s", (_, expected, actual) => {
  expect(difference(question, expected, expected)).toBeUndefined();
  expect(difference(question, expected, actual)).toBeDefined();
});

test("row order counts only if the query sets it", () => {
  const [expected, actual] = [answer("int", ["1", "2"]), answer("int", ["2", "1"])];
  expect(difference(question, expected, actual)).toBeUndefined();
  expect(difference({ ...question, ordered: true }, expected, actual)).toBeDefined();
});

test("inexact doubles agree to nine digits", () => {
  const inexact = { ...question, inexact: true };
  expect(difference(inexact, answer("double", ["1.0"]), answer("double", ["1.0000000001"]))).toBeUndefined();
  expect(difference(inexact, answer("double", ["1.0"]), answer("double", ["1.00000001"]))).toBeDefined();
});
