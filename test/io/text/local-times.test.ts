import { expect, test } from "vitest";
import { sql, sqlAsync } from "../../../src/index.js";
import { readTable } from "../../../src/io/index.js";
import { writeArrow } from "../../../src/io/write/arrow.js";
import { readFile } from "../../../src/node/index.js";
import { bytesOf, folderWith, lines } from "../read.js";

const timeZone = "Europe/Berlin";
const textOf = async (query, t, more = {}) => (await sqlAsync(query, { tables: { t }, timeZone, ...more })).toText();

/** Each spelling, its instant as Berlin's clocks show it, and the time that it has as timestamp_ntz. */
const SPELLINGS = [
  ["2024-07-01 12:00:00", "2024-07-01 12:00:00", "2024-07-01 12:00:00"],
  ["2024-07-01T12:00:00.5Z", "2024-07-01 14:00:00.5", "2024-07-01 12:00:00.5"],
  ["2024-07-01 12:00-03:00", "2024-07-01 17:00:00", "2024-07-01 12:00:00"],
  ["2024-03-31 02:30:00", "2024-03-31 03:30:00", "2024-03-31 02:30:00"],
  ["2024-01-02", "2024-01-02 00:00:00", "2024-01-02 00:00:00"],
  ["13 Jan 2024 3:05 PM", "2024-01-13 15:05:00", "2024-01-13 15:05:00"],
];

test.for([1, 20_000])("a time without a zone is local, in text of %i rounds", async (rounds) => {
  const cell = (index) => SPELLINGS[index % SPELLINGS.length][0];
  const count = rounds * SPELLINGS.length;
  const files = [
    `id,at\n${lines(count, (id) => `${id},${cell(id)}`)}`,
    lines(count, (id) => JSON.stringify({ id, at: cell(id) })),
  ];
  const query = `SELECT DISTINCT id % ${SPELLINGS.length}, at FROM t ORDER BY 1`;
  for (const data of files) {
    for (const [types, column] of [
      [{}, 1],
      [{ at: "timestamp_ntz" }, 2],
    ] as const) {
      const rows = await textOf(query, readTable(bytesOf(data), { types }));
      expect(rows.map(([, at]) => at)).toEqual(SPELLINGS.map((row) => row[column]));
    }
  }
});

test("Parquet says which of its timestamps are local, and a filter on those skips nothing wrongly", async () => {
  const path = new URL("../fixtures/exports/local-times.parquet", import.meta.url).pathname;
  const query = "SELECT wall, at, walls FROM t WHERE wall < '2024-07-01 11:00:00Z'";
  expect(await textOf(query, readFile(path))).toEqual([
    ["2024-07-01 12:00:00", "2024-07-01 14:00:00", "[2024-07-01 12:00:00]"],
  ]);
  const declared = readFile(path, { types: { wall: "timestamp_ntz", at: "timestamp_ntz" } });
  expect(await textOf("SELECT wall, at, typeof(at) FROM t", declared)).toEqual([
    ["2024-07-01 12:00:00", "2024-07-01 14:00:00", "timestamp_ntz"],
  ]);
});

test("Arrow output keeps both kinds apart", async () => {
  const result = sql("SELECT TIMESTAMP '2024-07-01 12:00:00' AS at, TIMESTAMP_NTZ '2024-07-01 12:00:00' AS wall", {
    timeZone,
  });
  const bytes = Buffer.concat([...writeArrow(result.fields, result.parts)]);
  expect(await textOf("SELECT * FROM t", readTable(bytes), { timeZone: "+09:00" })).toEqual([
    ["2024-07-01 19:00:00", "2024-07-01 12:00:00"],
  ]);
});

test("the names of folders and spelled columns are local too", async () => {
  const folder = folderWith({ "at=2024-07-01 12%3A00%3A00/a.csv": "seen\n1/20/25 10:00\n" });
  const query = "SELECT at, max(seen), min(unix_seconds(at) % 86400) FROM t GROUP BY at";
  expect(await textOf(query, readFile(folder))).toEqual([["2024-07-01 12:00:00", "2025-01-20 10:00:00", "36000"]]);
});
