import { expect, onTestFinished, test, vi } from "vitest";
import { readTable } from "../../../src/io/index.js";
import { Machine } from "../../../src/io/wasm/machine.js";
import { valueAt } from "../../../src/runtime/columns/column.js";
import { Dice, damaged, randomCsv, randomJson } from "../random-text.js";
import { bytesOf, lines } from "../read.js";
import { compare, type Trial } from "./both-paths.js";

const SEED = Number(process.env.SEED ?? 1);
const RUNS = Number(process.env.RUNS ?? 250);

async function search(make: (dice: Dice) => Trial) {
  const total = { rows: 0, fastRows: 0, refusals: 0 };
  for (let seed = SEED; seed < SEED + RUNS; seed++) {
    const { rows, fastRows, errors } = await compare(make(new Dice(Math.imul(seed, 0x9e3779b1)))).catch((error) => {
      error.message = `SEED=${seed} RUNS=1: ${error.message}`;
      throw error;
    });
    total.rows += rows;
    // Rows before an error are in no batch.
    total.fastRows += Math.min(rows, fastRows);
    total.refusals += Number(errors.length > 0);
  }
  return total;
}

test.for([
  ["CSV", randomCsv],
  ["JSON", randomJson],
] as const)("reads random %s the same either way, wherever chunks end", { timeout: 0 }, async ([, make]) => {
  const { rows, fastRows } = await search(make);
  if (RUNS < 100) return;
  expect(rows).toBeGreaterThan(10 * RUNS);
  expect(fastRows).toBeGreaterThan(0.7 * rows);
});

test.for([
  ["CSV", randomCsv],
  ["JSON", randomJson],
] as const)("reads or refuses damaged %s the same either way", { timeout: 0 }, async ([, make]) => {
  const { fastRows, refusals } = await search((dice) => damaged(dice, make(dice)));
  if (RUNS < 100) return;
  expect(fastRows).toBeGreaterThan(RUNS);
  expect(refusals).toBeGreaterThan(RUNS / 4);
});

const ROWS = 9000;
const csv = (header: string, line: (index: number) => string) => `${header}\n${lines(ROWS, line)}`;

test.each<[string, string]>([
  ["quoted fields", csv("a,b", (i) => `"x, ""y""\n${i}","${i}"`)],
  ["Windows line ends", csv("a,b\r", (i) => `k${i},-${i}.25\r`)],
  ["decimal commas", csv("a;b", (i) => `${i},5;${i}`)],
  ["spaces and short ends", csv("a, b,", (i) => `k , ${i},`)],
  ["NULL words and booleans", csv("a,b,c", (i) => (i % 3 ? `${i},true,k` : `${i % 2 ? "NA" : ""},FALSE,NULL`))],
  ["other scripts", csv("a,b", (i) => `Привет ${i},日本語😀`)],
  ["ids", csv("a,b", (i) => `${9_000_000_000_000_000_000n + BigInt(i)},-${2n ** 62n - BigInt(i)}`)],
  ["long doubles", csv("a,b", (i) => `${Math.sqrt(i + 0.5)},${(Math.PI * 1.05 ** (i - 4000)).toExponential()}`)],
  [
    "times",
    csv("a,b,c,d", (i) => `2024-02-29,2024-01-31T12:00:00.${i}Z,1999-12-31 23:59:59+00,13/0${1 + (i % 9)}/2024`),
  ],
  ["JSON", lines(ROWS, (i) => (i % 2 ? `{"a": ${i}, "b": "\\"\\u00e9\\n", "c": [{"d": 1}]}` : '{"b":null,"a":1.5}'))],
  [
    "a JSON array",
    JSON.stringify(
      Array.from({ length: ROWS }, (_, a) => ({ a, b: "x" })),
      null,
      2,
    ),
  ],
])("keeps to WebAssembly for %s", async (_, data) => {
  const { errors, rows, fastRows, generalCells } = await compare({ data });
  expect([errors, rows]).toEqual([[], ROWS]);
  expect(fastRows).toBeGreaterThan(ROWS - 10);
  // A word that is new to it is handed back for the rest of one block.
  expect(generalCells).toBeLessThan(1500);
});

test("raises the fault that comes first in the file, with its line", async () => {
  const sample = 'a,b,c\n"x\ny",1,1\n';
  const data = `${sample}${lines(2000, () => '"x\ny",1,1')}"x\ny",1,oops\nz,oops,1\n`;
  const { errors } = await compare({ data, sample, options: { types: { b: "int", c: "int" } } });
  expect(errors.map(({ message }) => message.split("\n").at(-1))).toEqual(["in file, line 4005, column 3"]);
});

test.each([
  ["CSV", (text: string) => `k,${text}`],
  ["JSON", (text: string) => `{"a":"${text}"}`],
])("ends batches of long %s rows at the same places either way", async (format, line) => {
  const sample = `${format === "CSV" ? "a,b\n" : ""}${line("x")}\n`;
  const data = sample + lines(20, (i) => line("x".repeat(i === 5 ? 2 << 20 : 1 << 20)));
  const { batches } = await compare({ data, sample, chunkSize: () => 777_777 });
  expect(batches.map(({ length }) => length)).toEqual([16, 5]);
});

test("reads JSON with more keys than the fast path keeps", async () => {
  const data = lines(20_000, (i) => `{"a":${i},"key ${i}":0}`).repeat(2);
  const { rows, fastRows } = await compare({ data, sample: '{"a":1}' });
  expect([rows, fastRows > 16_000]).toEqual([40_000, true]);
});

test.each([0, 4, 9, 12])("falls back if the machine is full after %i buffers", async (most) => {
  const { allocate } = Machine.prototype;
  let count = 0;
  const spy = vi.spyOn(Machine.prototype, "allocate").mockImplementation(function (this: Machine, length) {
    return count++ < most || length < 200 ? allocate.call(this, length) : -1;
  });
  onTestFinished(() => spy.mockRestore());
  expect((await compare({ data: csv("a,b", (i) => `k${i},${i}.5`) })).rows).toBe(ROWS);
});

test("reads on when work on a batch makes the machine move", async () => {
  const table = readTable(bytesOf(`a,b\n${lines(60_000, (i) => `k${i},${i}`)}`));
  const long = new Uint8Array(40 << 20);
  let rows = 0;
  for await (const { length, columns } of table.scan({ fields: await table.fields() })) {
    const spans = Int32Array.of(0, rows === 8192 ? long.length : 1);
    expect(columns[0].text.fast.measure({ kind: "length" }, long, spans, new Int32Array(1))).toBe(true);
    rows += length;
    expect(columns.map((column) => valueAt(column, length - 1))).toEqual([`k${rows - 1}`, rows - 1]);
  }
  expect(rows).toBe(60_000);
});
