import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readTable } from "../../../src/io/index.js";
import { caseCount } from "../../support/effort.js";
import { contentsOf, resultOrRefusal, rowsOf, streamOf } from "../read.js";

const textOf = (pieces: string[], maxLength: number) =>
  fc.array(fc.constantFrom(...pieces), { maxLength }).map((parts) => parts.join(""));
const chunkSize = fc.integer({ min: 1, max: 40 });
const LITERAL = {
  delimiter: ",",
  quoting: "double",
  header: true,
  skip: 0,
  units: "keep",
  verbatim: true,
  nulls: [],
  types: { a: "string", b: "string" },
} as const;

async function bothReadings(body: string, size: number) {
  const text = `a,b\n${body}`;
  const rows = await resultOrRefusal(rowsOf(readTable(streamOf(text, size), LITERAL)));
  const ours = rows?.map((row) => row.map((cell) => cell ?? ""));
  try {
    return { ours, theirs: parse(text, { from: 2, skip_empty_lines: true, record_delimiter: ["\r\n", "\n", "\r"] }) };
  } catch {
    return { ours, theirs: undefined };
  }
}

test("agrees with csv-parse on well-formed files, wherever chunks end", async () => {
  const cell = fc.tuple(
    textOf(["x", "word", "1", " ", "\t", ",", '"', "\n", "\r", "\r\n", "é", "😀", "\\"], 6),
    fc.boolean(),
  );
  const written = cell.map(([text, isQuoted]) =>
    isQuoted || /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text,
  );
  const row = fc
    .tuple(written, written, fc.constantFrom("\n", "\r\n", "\r", "\n\n"))
    .map(([a, b, end]) => `${a},${b}${end}`);
  const property = fc.asyncProperty(fc.array(row), fc.boolean(), chunkSize, async (rows, isOpen, size) => {
    const { ours, theirs } = await bothReadings(rows.join("").replace(isOpen ? /[\r\n]+$/ : /^$/, ""), size);
    expect(theirs).toHaveLength(rows.length);
    expect(ours).toEqual(theirs);
  });
  await fc.assert(property, { seed: 3, numRuns: caseCount(250, 1000) });
});

test("agrees with csv-parse on any text that it accepts", async () => {
  let accepted = 0;
  const property = fc.asyncProperty(
    textOf(["x", ",", ",", '"', '""', "\n", "\r", " ", "é"], 9),
    chunkSize,
    async (body, size) => {
      const { ours, theirs } = await bothReadings(body, size);
      if (theirs === undefined) return;
      accepted++;
      expect(ours).toEqual(theirs);
    },
  );
  await fc.assert(property, { seed: 4, numRuns: caseCount(1000, 2000) });
  expect(accepted).toBeGreaterThan(200);
});

test("gives one result or one coded error for any text, wherever chunks end", async () => {
  const pieces = [
    ...'a1.,,;\t"\n\n\r -e0\\{}[]:é\0\ufeff',
    "NA",
    "Total",
    "2024-01-02",
    "1/2/2024",
    "sep=",
    '{"a":',
    "```",
  ];
  const outcome = (text: string, size: number) =>
    contentsOf(readTable(streamOf(text, size))).catch((error) =>
      error.name === "SinterError" ? error.message : Promise.reject(error),
    );
  const property = fc.asyncProperty(fc.array(textOf(pieces, 10)), chunkSize, async (parts, size) => {
    expect(await outcome(parts.join(""), size)).toEqual(await outcome(parts.join(""), 1000));
  });
  await fc.assert(property, { seed: 5, numRuns: caseCount(400, 1500) });
});
