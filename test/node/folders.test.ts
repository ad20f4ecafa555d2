import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { readFile } from "../../src/node/index.js";
import { ask, failureOf, folderWith, quietly } from "../io/read.js";

describe("key=value folders", () => {
  const FILES = {
    "year=2024/month=01/city=a%2Fb/0.csv": "n\n1\n",
    "year=2024/month=02/city=__HIVE_DEFAULT_PARTITION__/0.csv": "n\n2\n",
    "year=2025/month=01/city=x/0.csv": "n,city\n4,own\n",
    "year=2025/_temporary/0.csv": "n\n8\n",
    "notes/0.csv": "n\n16\n",
  };

  test("are columns, after a file's own", async () => {
    expect(await ask("SELECT *, typeof(year) FROM t", readFile(folderWith(FILES)))).toEqual(
      quietly(["1", "a/b", "2024", "1", "int"], ["2", null, "2024", "2", "int"], ["4", "own", "2025", "1", "int"]),
    );
  });

  test("under a pattern resolve by name alone, and after an alias", async () => {
    const table = readFile(join(folderWith(FILES), "year=2024/*"));
    expect(await ask("SELECT * FROM t WHERE month = 2", table)).toEqual(quietly(["2"]));
    expect(await ask("SELECT -n AS month, year FROM t ORDER BY month", table)).toEqual(
      quietly(["-2", "2024"], ["-1", "2024"]),
    );
  });

  test.each(["year = 2024", "year < 2025 AND n > 0", "year IN (2023, 2024)", "city LIKE '%/%' OR city IS NULL"])(
    "let %s skip files",
    async (condition) => {
      const table = readFile(folderWith({ ...FILES, "year=2025/month=01/city=x/0.csv": "PAR1\x15 is damaged" }));
      expect(await ask(`SELECT sum(n) FROM t WHERE ${condition}`, table)).toEqual(quietly(["3"]));
      expect((await failureOf(ask("SELECT sum(n) FROM t", table))).code).toBe("DAMAGED_FILE");
    },
  );

  test("keep the zeros of a code", async () => {
    const table = readFile(folderWith({ "zip=02134/day=2024-01-31/0.csv": "n\n1\n" }));
    expect(await ask("SELECT zip, day + 1 FROM t", table)).toEqual(quietly(["02134", "2024-02-01"]));
  });
});

describe("patterns", () => {
  const FILES = {
    "a.csv": "n\n1\n",
    "b.csv/0.csv": "n\n2\n",
    "_c.csv": "n\n4\n",
    "_d/0.csv": "n\n8\n",
    ".e.csv": "n\n16\n",
  };

  test.each([
    ["*.csv", "3"],
    ["*", "3"],
    ["**", "3"],
    ["**/*.csv", "3"],
    ["_*.csv", "4"],
    ["_d/*", "8"],
    ["{a.csv,_d/0.csv}", "9"],
    ["[ab].cs?", "3"],
  ])("%s", async (pattern, sum) => {
    expect(await ask("SELECT sum(n) FROM t", readFile(join(folderWith(FILES), pattern)))).toEqual(quietly([sum]));
  });

  test("warn of a broken link, and survive a loop", async () => {
    const folder = folderWith(FILES);
    symlinkSync(join(folder, "gone"), join(folder, "f.csv"));
    symlinkSync(folder, join(folder, "b.csv/up"));
    for (const path of [folder, join(folder, "*.csv"), join(folder, "**/*.csv")])
      expect((await ask("SELECT count(*) FROM t", readFile(path))).warnings).toEqual(["BROKEN_LINK"]);
  });
});

test.each([
  ["Delta", "_delta_log/0.json"],
  ["Hudi", ".hoodie/hoodie.properties"],
  ["Iceberg", "metadata/v1.metadata.json"],
])("a table of %s is refused by name", async (format, marker) => {
  const folder = folderWith({ [`t/${marker}`]: '{"a":1}\n{"a":2}', "t/k=1/0.parquet": "number\n1\n" });
  for (const path of ["t", "t/k=1", "t/*/*.parquet", "*", "**/*.parquet"])
    expect((await failureOf(ask("SELECT 1 FROM t", readFile(join(folder, path))))).reason).toContain(format);
  expect((await ask("SELECT 1 FROM t", readFile(join(folder, "t/k=1/0.parquet")))).warnings).toEqual([
    "FILE_OF_VERSIONED_TABLE",
  ]);
  expect((await ask("SELECT sum(a) FROM t", readFile(join(folder, "t", marker)))).rows).toEqual([["3"]]);
});
