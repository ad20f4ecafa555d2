import fc from "fast-check";
import { expect, test } from "vitest";
import { readTable } from "../../../src/io/index.js";
import { contentsOf, failureOf, lines, read, streamOf } from "../read.js";

const OBJECTS = [
  '{"id":1234567890123456789,"k":"a\\u00e9\\n","x":1}',
  '{"x":2.5,"K":"","id":null,"more":{"a":[1,"}"]}}',
];

test.each([
  OBJECTS.join("\n"),
  `\ufeff${OBJECTS.join("\r\n\r\n")}\r\n`,
  `[${OBJECTS}]`,
  `// A note\n[\n  ${OBJECTS.join(",\n  ")},\n]\n`,
])("reads %j", async (text) => {
  expect(await read(text)).toEqual({
    schema: "id bigint, k string, x double, more string",
    rows: [
      [1234567890123456789n, "aé\n", 1, null],
      [null, "", 2.5, '{"a":[1,"}"]}'],
    ],
  });
});

test("keeps strings of digits as text, unless they stand among numbers", async () => {
  expect(await read('{"a":"1","b":"NaN","d":"2024-01-02"}\n{"a":"2","b":1.5,"d":null}')).toEqual({
    schema: "a string, b double, d date",
    rows: [
      ["1", Number.NaN, "2024-01-02"],
      ["2", 1.5, null],
    ],
  });
});

test("widens late, and finds a late key that is declared", async () => {
  const text = `${lines(40_000, () => '{"x":1}')}{"x":0.5,"late":3}\n`;
  const { schema, rows } = await read(text, { types: { late: "int" } });
  expect([schema, rows[0], rows[40_000]]).toEqual(["x double, late int", [1, null], [0.5, 3]]);
});

test.each([
  ['{"a":1}\n{"a":2', 2],
  ['[{"a":1},\n{"a":2}', 2],
  ['{"a":1}\r\n{"a":1.2.3}', 2],
  ['{"a":1}\n{"a":"x\n{"a":"y"}', 2],
  ['{"a":1}\n\n5', 3],
  ['{"a":1 "b":2}', 1],
  ['{"a":[1}}', 1],
  ['{"a":"\\x"}', 1],
  ['{"a":1,"A":2}', 1],
])("refuses %j", async (text, line) => {
  expect(await failureOf(read(text))).toMatchObject({ code: "MALFORMED_JSON", line });
});

test("agrees with JSON.parse, wherever chunks end", async () => {
  const record = fc.record({
    s: fc.option(fc.string({ unit: "binary" })),
    x: fc.option(fc.double({ noNaN: true, noDefaultInfinity: true })),
    skipped: fc.jsonValue({ maxDepth: 2 }),
  });
  const options = { types: { s: "string", x: "double", skipped: "string" }, verbatim: true };
  const property = fc.asyncProperty(
    fc.array(record, { minLength: 1 }),
    fc.nat(2),
    fc.integer({ min: 1, max: 50 }),
    async (records, indent, size) => {
      const text = JSON.stringify(records, null, indent);
      const { rows } = await contentsOf(readTable(streamOf(text, size), options));
      expect(rows.map((row) => row.slice(0, 2))).toEqual(JSON.parse(text).map(({ s, x }) => [s, x]));
    },
  );
  await fc.assert(property, { seed: 6, numRuns: 200 });
});
