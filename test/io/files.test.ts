import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { openFiles, readFile } from "../../src/node/read-file.js";
import { contentsOf, failureOf, folderWith, inParts, lines, rowsOf } from "./read.js";

const tableOf = (name: string, data: string | Uint8Array) => openFiles(join(folderWith({ [name]: data }), name));

test("joins files by column name, whatever their formats", async () => {
  const folder = folderWith({
    "1 (copy).csv": "k,x\na,1\n",
    "2.csv": "X;extra;K\n2,5;true;b\n",
    "3.jsonl.gz": gzipSync('{"k":"c"}'),
    "4.csv": "",
    _SUCCESS: "done",
  });
  const expected = {
    schema: "k string, x double, extra boolean",
    rows: [
      ["a", 1, null],
      ["b", 2.5, true],
      ["c", null, null],
    ],
  };
  expect(await contentsOf(readFile(folder))).toEqual(expected);
  expect(await contentsOf(readFile([join(folder, "*(copy).csv"), join(folder, "[2-4].*")]))).toEqual(expected);
});

test("lets one file settle the date order of another", async () => {
  const folder = folderWith({ "1.csv": "d\n01/02/2024\n", "2.csv": "d\n13/02/2024\n" });
  expect((await contentsOf(readFile(folder))).rows).toEqual([["2024-02-01"], ["2024-02-13"]]);
});

test.each(["missing.csv", "*.csv"])("says that %s is not there", async (name) => {
  const file = join(folderWith({}), name);
  expect(await failureOf(readFile(file).fields())).toMatchObject({ code: "PATH_NOT_FOUND", file });
});

test("describes what it detected", async () => {
  expect(await tableOf("a.csv", "Title\nk;x;d\na;1,5;13/01/2024\nb;2;14/01/2024\n").describe()).toMatchObject({
    columns: [
      { name: "k", type: "string" },
      { name: "x", type: "double" },
      { name: "d", type: "date" },
    ],
    files: [
      { format: "csv", encoding: "utf-8", delimiter: ";", header: true, skip: 1, decimal: ",", dateOrder: "dmy" },
    ],
  });
});

test.each([
  ["plain.csv", `\ufeffk,x\r\n${lines(3000, (index) => `é${index % 7},${index}\r`)}`],
  ["quoted.csv", `k,x\n${lines(3000, (index) => `"one\ntwo, ""2""\nthree",${index}`)}`],
  ["lines.jsonl", lines(3000, (index) => `{"x":${index}}`)],
])("splits %s into parts that add up to the whole", async (name, text) => {
  const table = tableOf(name, text);
  const whole = await rowsOf(table);
  expect(whole).toHaveLength(3000);
  for (const count of [2, 3, 7, 16]) {
    const parts = await inParts(table, count);
    expect(parts).toHaveLength(count);
    expect(parts.flat()).toEqual(whole);
  }
});

test("notices a cut inside a quoted field that looks like rows", async () => {
  const table = tableOf("a.csv", `k,x\na,1\n"${lines(5000, () => "b,2")}",3\n`);
  const error = await failureOf(inParts(table, 2));
  expect(error.code).toBe("SPLIT_INSIDE_RECORD");
  const revised = table.revised(structuredClone(error.change));
  expect(await revised.split(2, await revised.fields())).toBeUndefined();
  expect((await rowsOf(revised)).map(([, x]) => x)).toEqual([1, 3]);
});

test("gives the true line from a later part, and widens by its change", async () => {
  const table = tableOf("a.csv", `k,x\r\n${lines(40_000, () => '"a\nb",1\r')}c,0.5\r\n`);
  const error = await failureOf(inParts(table, 4));
  expect(error).toMatchObject({ code: "COLUMN_TYPE_CHANGED", line: 80_002, column: 2 });
  expect((await inParts(table.revised(structuredClone(error.change)), 4)).flat().at(-1)).toEqual(["c", 0.5]);
});

test("reads a large gzip file whole", async () => {
  const table = tableOf("a.gz", gzipSync(`x\n${lines(200_000, String)}`));
  expect(await table.split(2, await table.fields())).toBeUndefined();
  expect((await rowsOf(table)).filter(([x], index) => x === index)).toHaveLength(200_000);
});

test("reports progress and stops when aborted", async () => {
  const table = tableOf("a.csv", `x\n${"1234567\n".repeat(500_000)}`);
  const [controller, reason, seen] = [new AbortController(), new Error("Stop"), []];
  const onProgress = (progress) => seen.push(progress) === 2 && controller.abort(reason);
  const drain = async () => {
    for await (const _ of table.scan({ fields: await table.fields(), signal: controller.signal, onProgress }));
  };
  await expect(drain()).rejects.toBe(reason);
  expect(seen).toEqual([1, 2].map((mebibytes) => ({ done: mebibytes << 20, total: 4_000_002 })));
});
