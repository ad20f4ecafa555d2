// Each .jsonl file here holds questions with Spark 4.3.0's answers. A table holds for the lines below it.
import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { difference } from "../spark/compare.js";
import { askSinter, ENGINES, loadTable } from "../spark/sinter.js";

const folder = new URL(".", import.meta.url);

describe.each(readdirSync(folder).filter((name) => name.endsWith(".jsonl")))("%s", (name) => {
  let table = {};
  for (const [index, text] of readFileSync(new URL(name, folder), "utf8").trimEnd().split("\n").entries()) {
    const line = JSON.parse(text);
    if (line.table) {
      table = { ...table, ...loadTable(line) };
      continue;
    }
    const tables = table;
    test(`${index + 1}: ${line.sql.slice(0, 100)}`, () => {
      for (const engine of ENGINES)
        expect(difference(line, line, askSinter(line, tables, engine)), engine).toBeUndefined();
    });
  }
});
