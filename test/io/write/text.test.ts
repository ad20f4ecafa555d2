// The writers of text work on bytes. They must give what each format's definition gives for the values, a cell at a time.
import fc from "fast-check";
import { expect, test } from "vitest";
import { csvStyle } from "../../../src/io/write/text/csv.js";
import { jsonStyle } from "../../../src/io/write/text/json.js";
import { STRING, typeName } from "../../../src/runtime/types.js";
import { ALL_TYPES, encodingsOf, type RandomTable, SCALAR_TYPES, tablesOf, valuesOf } from "./random-tables.js";
import { writtenBytes } from "./written.js";

const SEED = 20;
const FORMATS = [["csv"], ["csv", { raw: true }], ["csv", { terminal: true }], ["json"], ["jsonl"]] as const;

function defined(format: string, { fields, rows }: RandomTable, options = {}): string {
  const { cell } = format === "csv" ? csvStyle(fields, options) : jsonStyle(fields);
  const cells = rows.map((row) => row.map((value, at) => cell(value, fields[at].type)));
  const names = fields.map(({ name }) => name);
  if (format === "csv") return [names, ...cells].map((row) => `${row.join(",")}\n`).join("");
  const objects = cells.map((row) => `{${row.map((text, at) => `"${names[at]}":${text}`).join(",")}}`);
  if (format === "jsonl") return objects.map((object) => `${object}\n`).join("");
  return objects.length === 0 ? "[]\n" : `[\n  ${objects.join(",\n  ")}\n]\n`;
}

async function check(table: RandomTable): Promise<void> {
  for (const [format, options] of FORMATS) {
    const bytes = await writtenBytes(format, table.fields, table.batches, options);
    // As Latin-1, so that bytes which are not UTF-8 show.
    expect(bytes.toString("latin1")).toBe(Buffer.from(defined(format, table, options)).toString("latin1"));
  }
}

test("tables of any types are written as defined", () =>
  fc.assert(fc.asyncProperty(tablesOf(ALL_TYPES), check), { seed: SEED, numRuns: 150 }));

test.each(SCALAR_TYPES.map((type) => [typeName(type), type] as const))(
  "%s is written as defined, in each encoding",
  async (_, type) => {
    const values = fc.sample(fc.option(valuesOf(type)), {
      seed: SEED,
      numRuns: type.kind === STRING.kind ? 8000 : 1500,
    });
    const fields = [{ name: "a", type, nullable: true }];
    const rows = values.map((value) => [value]);
    for (const column of encodingsOf(type, values))
      await check({ fields, rows, batches: [{ length: values.length, columns: [column] }] });
  },
);
