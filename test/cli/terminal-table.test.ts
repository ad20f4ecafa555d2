import fc from "fast-check";
import { expect, test } from "vitest";
import { plainNumbers, terminalTable } from "../../src/cli/terminal-table.js";
import { sql } from "../../src/index.js";
import { displayWidth } from "../../src/runtime/results/text-table.js";

const linesOf = (query, lineWidth, wraps) => terminalTable(sql(query), lineWidth, wraps).join("\n").split("\n");
const WORDS = "one two three four five six seven eight nine ten";

test("numbers have no exponent unless they are very large or very small, and text stays", () => {
  const query = "SELECT 1.04e8 a, -1e-5 b, 1e-30 c, 1e21 d, array(1.5e7, 2e-4) e, float(1e10) f, '1.0E8' g";
  expect(linesOf(query, 200)[3]).toBe(
    "| 104000000.0 | -0.00001 | 1.0E-30 | 1.0E21 | [15000000.0, 0.0002] | 10000000000.0 | 1.0E8 |",
  );
});

test("a number without its exponent is the same number", () => {
  const scaled = fc.tuple(fc.double({ min: -10, max: 10, noNaN: true }), fc.integer({ min: -9, max: 23 }));
  fc.assert(
    fc.property(fc.array(scaled, { minLength: 50, maxLength: 50 }), (pairs) => {
      const x = Float64Array.from(pairs, ([digits, exponent]) => digits * 10 ** exponent);
      const texts = sql("SELECT x FROM t", { tables: { t: { x } } }).toText();
      expect(texts.map(([text]) => Number(plainNumbers(text)))).toEqual([...x]);
    }),
    { seed: 1 },
  );
});

test("text is cut to fit, and a last line says so", () => {
  expect(linesOf(`SELECT '${WORDS}' AS words, 12345678901234567890123 AS n`, 55)).toEqual([
    "+---------------------------+-------------------------+",
    "| words                     |                       n |",
    "+---------------------------+-------------------------+",
    "| one two three four five … | 12345678901234567890123 |",
    "+---------------------------+-------------------------+",
    "text is cut at …; pipe the output to see it all",
  ]);
});

test("a number is never cut: its column is left out, by name", () => {
  const lines = linesOf("SELECT 1 AS a, 12345678901234567890123456789 AS long, 2 AS b", 30);
  expect(lines.slice(3)).toEqual(["| 1 |", "+---+", "no room for 2 columns: long, b; pipe the output to see it all"]);
});

test("columns that wrap come again after the first", () => {
  const lines = linesOf("SELECT 'x' AS k, 1111111111 AS a, 2222222222 AS b", 25, true);
  expect(lines.filter((line) => line.includes("x"))).toEqual(["| x | 1111111111 |", "| x | 2222222222 |"]);
});

test.each([24, 31, 40, 79, 120])("wide characters fit in %i cells", (lineWidth) => {
  const lines = linesOf(`SELECT '${"漢字😀é".repeat(30)}' AS a, '${WORDS}' AS b, DATE '2024-01-01' AS c`, lineWidth);
  const widths = lines.slice(0, -1).map(displayWidth);
  expect(new Set(widths).size).toBe(1);
  expect(widths[0]).toBeLessThanOrEqual(lineWidth);
});
