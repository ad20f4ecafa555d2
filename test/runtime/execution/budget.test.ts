import { expect, test } from "vitest";
import { compile, sql, sqlStream } from "../../../src/index.js";

const MIB = 2 ** 20;
/** A column of these takes 2 MiB. */
const ROWS = `range(${MIB / 4})`;

async function streamedRows(query, memoryLimit) {
  let rows = 0;
  for await (const { numRows } of sqlStream(query, { memoryLimit })) rows += numRows;
  return rows;
}

test("rows that only pass through take nothing, unless they are collected", async () => {
  const query = `SELECT id + 1 FROM ${ROWS}`;
  expect(await streamedRows(query, MIB)).toBe(MIB / 4);
  expect(() => sql(query, { memoryLimit: MIB })).toThrow(/MEMORY_LIMIT_EXCEEDED.*memoryLimit/);
});

test("a sort and its result share one budget", async () => {
  const query = `SELECT id FROM ${ROWS} ORDER BY id DESC`;
  expect(await streamedRows(query, 3 * MIB)).toBe(MIB / 4);
  expect(() => sql(query, { memoryLimit: 3 * MIB })).toThrow("MEMORY_LIMIT_EXCEEDED");
  expect(sql(query, { memoryLimit: 5 * MIB }).numRows).toBe(MIB / 4);
});

test("two operators share it, and each gives its part back when it is done", async () => {
  const reversed = (from) => `SELECT -id AS id FROM (SELECT id FROM ${from} ORDER BY id DESC OFFSET 1)`;
  const twice = reversed(`(${reversed(ROWS)})`);
  await expect(streamedRows(twice, 3 * MIB)).rejects.toThrow("MEMORY_LIMIT_EXCEEDED");
  expect(await streamedRows(reversed(`(${reversed(`(${twice})`)})`), 5 * MIB)).toBe(MIB / 4 - 4);
});

test.each([
  `SELECT id, count(*) FROM ${ROWS} GROUP BY id`,
  `SELECT count(DISTINCT id) FROM ${ROWS}`,
  `SELECT size(collect_list(id)) FROM ${ROWS}`,
  `SELECT median(id) FROM ${ROWS}`,
  `SELECT lag(id) OVER (ORDER BY id) FROM ${ROWS}`,
  `SELECT id, count(*) OVER () FROM ${ROWS}`,
  "SELECT rpad(string(id), 5000, 'x') AS s FROM range(1000) ORDER BY s",
])("%s counts against it", async (query) => {
  await expect(streamedRows(query, MIB)).rejects.toThrow("MEMORY_LIMIT_EXCEEDED");
});

test("the results of a state do not add up", () => {
  const t = { k: Int32Array.from({ length: 20_000 }, (_, row) => row) };
  const state = compile("SELECT k, count(*) FROM t GROUP BY k", { tables: { t }, memoryLimit: 4 * MIB }).createState();
  for (let round = 0; round < 30; round++) expect(state.update(t).result().numRows).toBe(20_000);
});
